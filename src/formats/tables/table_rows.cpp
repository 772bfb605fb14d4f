#include "formats/tables/table_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "formats/tables/cell_text.hpp"
#include "formats/tables/duration.hpp"
#include "formats/tables/table_numbers.hpp"
#include "formats/tables/written_number.hpp"

namespace ndcl {
namespace {

class RowReader {
 public:
  RowReader(const Source& source, const ReadOptions& options, Header header)
      : source_(source),
        options_(options),
        table_(header.columns.table),
        header_(header.offset),
        rows_(header.rest.rest()),
        numbers_(source, rows_, options, [this](std::size_t column) { return role(column) >= Role::rule; }),
        records_(source, std::move(header.columns), RecordMaker::Shape::table, options,
                 [this](std::string_view text) { return numbers_.read(text); }),
        roles_(records_.columns().titles.size()) {
    for (const FieldName& known : columns_of(table_)) note_columns(known);
    if (rows_.separator() != ',') records_.doubt_points();
  }

  void read(const std::function<void(const Record&)>& take, ColumnNotes* notes) {
    // A rule's column may hold something else, such as the hour 8.30, so the others have the first word on the mark.
    if (std::ranges::count(roles_, Role::rule) > 0)
      numbers_.settle_by([this](std::size_t column) { return role(column) == Role::number; });
    std::size_t count = 0;
    for (bool is_first = true; rows_.next(); is_first = false) {
      if (skips_row(is_first)) continue;
      check_row();
      Record& record = records_.make(rows_.cells(), rows_.offset());
      // The way back of an undirected edge must not shift the numbers of the rows below.
      const std::string number = records_.columns().has(Field::directed) ? std::to_string(count + 1) : "";
      if (record.cells[Field::id].empty()) record.cells[Field::id] = number;
      take(record);
      ++count;
    }
    const std::vector<bool> used = records_.columns().used();
    source_.warn_if_stale(options_, [&](std::size_t column) { return column < used.size() && used[column]; });
    records_.warn_of_ignored(header_);
    if (!source_.omits_defaults) records_.warn_of_empty_cells();
    if (skipped_ > most_skip_warnings)
      source_.warn(options_, header_, fmt::format("{} more rows are skipped likewise", skipped_ - most_skip_warnings));
    if (count == 0 && !is_optional(table_))
      source_.warn(options_, header_, fmt::format("the table lists no {}", name_of(table_)));
    if (notes != nullptr) notes->add(records_, header_);
  }

 private:
  enum class Role { other, rule, number };

  [[nodiscard]] Role role(std::size_t column) const { return column < roles_.size() ? roles_[column] : Role::other; }
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < rows_.cells().size() ? rows_.cells()[column] : "";
  }

  void note_columns(const FieldName& known) {
    const ColumnMap& columns = records_.columns();
    if (!columns.has(known.field)) return;
    if (columns.repeated[known.field]) {
      source_.fail(header_, fmt::format("two columns stand for '{}'; rename one of them{}", known.name,
                                        table_ == Table::changes
                                            ? ""
                                            : ", or choose it with " +
                                                  column_option(table_, known.field,
                                                                columns.titles[*columns.column_of(known.field)])));
    }
    for (const std::size_t column : columns.sources[known.field]->columns) {
      if (known.field > Field::to)
        roles_[column] = std::max(roles_[column], is_service_field(known.field) ? Role::rule : Role::number);
      if (known.required && known.field <= Field::to) keys_.push_back(column);
      first_used_ = std::min(first_used_, column);
      if (!is_newer(known.field)) width_ = std::max(width_, column + 1);
    }
  }

  /// As a heading does that is merged with the cell below.
  [[nodiscard]] bool repeats_title(std::size_t column) const {
    return cell(column) == records_.columns().titles[column] && !parse_number(cell(column));
  }

  /// Under the header: a row with units where the numbers belong, and no names of nodes to make it a slip.
  [[nodiscard]] bool is_row_of_units() const {
    bool has_text = false;
    bool are_known = true;
    for (std::size_t column = 0; column < roles_.size(); ++column) {
      const std::string_view text = cell(column);
      if (roles_[column] == Role::other || is_blank(text)) continue;
      if (source_.is_unusable(text)) return false;
      if (const WrittenNumber number(text);
          number.by_point || number.by_comma || is_unlimited(text) || parse_duration(text))
        return false;
      has_text = true;
      are_known = are_known && (is_known_unit(text) || split_unit(text).first.empty());
    }
    const auto is_no_name = [&](std::size_t key) {
      return cell(key).empty() || cell(key) == "-" || repeats_title(key) || split_unit(cell(key)).first.empty() ||
             is_among(folded_name(cell(key)), " unit units name id text node ");
    };
    return has_text && (are_known || std::ranges::any_of(keys_, is_no_name));
  }

  /// A node may be called Total. So a row with all its names is one only without an id, and if it says Total twice
  /// at the end of the table, or has a dash for its second node.
  [[nodiscard]] bool is_total_row() const {
    if (source_.is_declared_total(rows_.offset(), first_used_)) return true;
    if (keys_.empty() || table_ == Table::changes) return false;
    const std::string_view first = cell(keys_.front());
    const std::string_view last = cell(keys_.back());
    const bool lacks_name = first.empty() || last.empty();
    if (!lacks_name && (table_ == Table::nodes || (first != last && last != "-"))) return false;
    const std::optional<std::size_t> id_column = records_.columns().column_of(Field::id);
    const std::string_view id = id_column ? cell(*id_column) : "";
    const auto is_last_row = [&] { return !rows_.rest().next(); };
    if (first.empty() && last.empty())
      return std::ranges::any_of(rows_.cells(), is_total_label) || (id.empty() && is_last_row());
    if (lacks_name) return is_total_label(first) || is_total_label(last);
    return id.empty() && is_total_label(first) && (last == "-" || is_last_row());
  }

  /// R writes an empty row as NA, and a sheet may have remarks beside and below its table.
  [[nodiscard]] bool is_empty_row() const {
    if (keys_.size() == 1 ? !cell(keys_[0]).empty() : keys_.empty() || cell(keys_[0]) != cell(keys_[1])) return false;
    const std::vector<bool> used = records_.columns().used();
    for (std::size_t column = 0; column < used.size(); ++column) {
      if (used[column] && !is_blank(cell(column))) return false;
    }
    return true;
  }

  [[nodiscard]] bool is_footnote() const {
    return follows_total_ && keys_.size() > 1 && std::ranges::count(rows_.cells(), "") + 1 == std::ssize(rows_.cells());
  }

  bool skips_row(bool is_first) {
    const char* kind = nullptr;
    if (is_first && table_ != Table::changes && is_row_of_units()) {
      records_.set_units(rows_.cells());
      kind = "a row of units";
    } else if (is_total_row()) {
      kind = "a total";
      follows_total_ = true;
    } else if (is_empty_row() || is_footnote()) {
      kind = "empty or a remark";
    } else {
      follows_total_ = false;
      return false;
    }
    if (++skipped_ <= most_skip_warnings)
      source_.warn(options_, rows_.offset(), fmt::format("this row is skipped as {}", kind));
    return true;
  }

  void check_row() const {
    const std::vector<std::string_view>& cells = rows_.cells();
    if (rows_.has_stray_quote()) {
      source_.fail(rows_.offset(), "a cell opens a quote that does not close it; write a quote inside one as two");
    }
    const std::size_t titles = roles_.size();
    const bool is_wide = cells.size() > titles &&
                         !std::all_of(cells.begin() + titles, cells.end(), std::mem_fn(&std::string_view::empty));
    if (!is_wide && (table_ == Table::changes || cells.size() >= width_)) return;
    source_.fail(
        rows_.offset(),
        fmt::format("this row has {} cells, but the header has {}{}", cells.size(), titles,
                    is_wide ? "; put quotes around a cell that holds the separator, such as a decimal comma" : ""));
  }

  const Source& source_;
  const ReadOptions& options_;
  Table table_;
  std::size_t header_;
  CsvReader rows_;
  TableNumbers numbers_;
  RecordMaker records_;
  std::vector<Role> roles_;        ///< By column.
  std::vector<std::size_t> keys_;  ///< The columns with the names that each row needs.
  std::size_t width_ = 0;          ///< The cells that each row needs.
  std::size_t first_used_ = std::numeric_limits<std::size_t>::max();  ///< A column.
  int skipped_ = 0;
  bool follows_total_ = false;
};

}  // namespace

void read_rows(const Source& source, Header header, const ReadOptions& options,
               const std::function<void(const Record&)>& take, ColumnNotes* notes) {
  RowReader(source, options, std::move(header)).read(take, notes);
}

}  // namespace ndcl
