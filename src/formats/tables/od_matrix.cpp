#include "formats/tables/od_matrix.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "formats/columns/column_advice.hpp"
#include "formats/tables/cell_text.hpp"
#include "formats/tables/table_header.hpp"
#include "formats/tables/table_numbers.hpp"
#include "formats/tables/written_number.hpp"

namespace ndcl {
namespace {

/// Enough to tell a matrix from a list. A fault further down is an error at its own line.
constexpr int sampled_rows = 10;

bool is_no_demand(std::string_view cell) { return is_blank(cell) || cell == "x" || cell == "X"; }

bool could_be_demand(std::string_view cell) {
  const WrittenNumber number(cell);
  return number.by_point || number.by_comma || is_no_demand(cell) || cell.starts_with(unusable_mark);
}

std::size_t first_filled(const std::vector<std::string_view>& cells) {
  return std::ranges::find_if_not(cells, &std::string_view::empty) - cells.begin();
}

bool is_corner_title(std::string_view title) {
  const std::string letters = squeezed(title);
  return title.empty() ||
         is_among(letters, " od fromto tofrom origindestination destinationorigin origindest vonnach rowlabels ");
}

/// All cells of a matrix have one unit.
bool is_row_of_units(const std::vector<std::string_view>& cells) {
  const auto is_same = [&](std::string_view cell) { return cell == cells.back(); };
  return cells.size() > 2 && std::all_of(cells.begin() + 1, cells.end(), is_same) &&
         (is_known_unit(cells.back()) || !split_unit(cells.back()).second.empty());
}

/// `from` or `to`, if the title names that end of a commodity.
std::optional<Field> end_named(std::string_view title) {
  if (is_among(squeezed(title), " tofrom destinations destinationorigin destorigin ")) return Field::to;
  const std::optional<Heading> heading = match_heading(Table::commodities, title);
  return heading && (heading->field == Field::from || heading->field == Field::to) ? std::optional(heading->field)
                                                                                   : std::nullopt;
}

/// A title above the header leaves figures without a name over them. One last column may do so, for the reader to
/// refuse.
bool heads_row(const OdMatrix& matrix, const std::vector<std::string_view>& cells) {
  const auto has_name = [&](std::size_t column) {
    return column < matrix.titles.size() && !matrix.titles[column].empty();
  };
  std::size_t fitting = 0;
  for (std::size_t column = matrix.side + 1; column < cells.size(); ++column) {
    if (!could_be_demand(cells[column])) continue;
    const bool is_last = column + 1 == cells.size() && column > matrix.side + 2 && has_name(column - 1);
    if (!is_no_demand(cells[column]) && !has_name(column) && !is_last) return false;
    ++fitting;
  }
  return has_name(matrix.side + 1) && 2 * fitting >= cells.size() - matrix.side - 1;
}

/// The matrix under the reader's row, if the rows there look like one.
std::optional<OdMatrix> matrix_under(const CsvReader& header) {
  CsvReader rows = header.rest();
  if (!rows.next() || (is_row_of_units(rows.cells()) && !rows.next())) return std::nullopt;
  OdMatrix matrix{OdMatrix::Evidence::numbers,
                  header.rest(),
                  header.offset(),
                  first_filled(rows.cells()),
                  {header.cells().begin(), header.cells().end()}};
  std::vector<std::string>& titles = matrix.titles;
  // R's write.table leaves the corner out.
  if (matrix.side == 0 && titles.size() > 1 && rows.cells().size() == titles.size() + 1 &&
      !rows.cells().back().empty() && !titles[0].empty())
    titles.emplace(titles.begin());
  if (!heads_row(matrix, rows.cells())) return std::nullopt;
  std::unordered_set<std::string> names;
  for (std::size_t column = matrix.side + 1; column < titles.size(); ++column)
    names.insert(folded_name(canonical_name(titles[column])));
  int count = 0;
  int named_alike = 0;
  std::ptrdiff_t balance = 0;  // The cells that could be demands, less the others.
  do {
    const std::vector<std::string_view>& cells = rows.cells();
    if (cells.size() <= matrix.side || cells[matrix.side].empty()) continue;
    const auto values = std::span(cells).subspan(matrix.side + 1);
    balance += 2 * std::ranges::count_if(values, could_be_demand) - std::ssize(values);
    named_alike += names.contains(folded_name(canonical_name(cells[matrix.side]))) ? 1 : 0;
    ++count;
  } while (count < sampled_rows && rows.next());
  // pandas writes the name of the values over each column, above the header.
  const bool is_upper_level = names.size() == 1 && titles.size() > matrix.side + 2 && named_alike == 0;
  if (balance <= 0 || is_upper_level) return std::nullopt;
  if (is_corner_title(titles[matrix.side])) matrix.evidence = OdMatrix::Evidence::corner;
  if (2 * named_alike > count) matrix.evidence = OdMatrix::Evidence::names;
  return matrix;
}

class MatrixReader {
 public:
  MatrixReader(const Source& source, const OdMatrix& matrix, InstanceBuilder& builder)
      : source_(source),
        matrix_(matrix),
        builder_(builder),
        options_(builder.options()),
        nodes_(builder.node_names()),
        rows_(matrix.rest.rest()),
        numbers_(source, rows_, options_, [&matrix](std::size_t column) { return column > matrix.side; }),
        records_(source, columns(), RecordMaker::Shape::table, options_,
                 [this](std::string_view text) { return numbers_.read(text); }) {}

  void read() {
    read_header();
    std::unordered_set<std::string> names;
    for (bool is_first = true; rows_.next(); is_first = false) {
      const std::string_view name = matrix_.side < rows_.cells().size() ? rows_.cells()[matrix_.side] : "";
      if (rows_.has_stray_quote()) fail("a cell opens a quote that does not close it; write a quote inside one as two");
      if (is_first && is_row_of_units(rows_.cells())) {
        records_.set_units(std::array<std::string_view, 4>{"", "", "", rows_.cells().back()});
        warn("this row is skipped as a row of units");
      } else if (is_first && names_side(rows_.cells())) {
        continue;
      } else if (source_.is_declared_total(rows_.offset(), matrix_.side)) {
        warn("this row is skipped as a total");
      } else if (name.empty()) {
        if (rows_.rest().next()) fail("this row of the matrix has no name");
        warn("this last row has no name, and is skipped as a total");
      } else if (admit(name, "row", rows_.offset(), names)) {
        read_row(name);
      }
    }
    if (totals_ > most_skip_warnings)
      source_.warn(options_, matrix_.offset,
                   fmt::format("{} more totals are skipped likewise", totals_ - most_skip_warnings));
    if (!has_demand_) source_.warn(options_, matrix_.offset, "the matrix holds no demand");
    source_.warn_if_stale(options_,
                          [&](std::size_t column) { return column < is_skipped_.size() && !is_skipped_[column]; });
    records_.warn_of_ignored(matrix_.offset);
    builder_.notes().add(records_, matrix_.offset);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(rows_.offset(), cause); }

  void warn(const std::string& cause) const { source_.warn(options_, rows_.offset(), cause); }

  /// Under a header of several levels, pandas gives the name of the rows a row of its own. The corner then names the
  /// columns.
  [[nodiscard]] bool names_side(const std::vector<std::string_view>& cells) const {
    if (first_filled(cells) != matrix_.side || std::ranges::count(cells, "") + 1 != std::ssize(cells)) return false;
    const std::string_view label = cells[matrix_.side];
    return !nodes_.contains(canonical_name(label)) && (end_named(label) || end_named(matrix_.titles[matrix_.side]));
  }

  void read_header() {
    const std::string& corner = matrix_.titles[matrix_.side];
    // Programs that write only numbers fill the corner with 0.
    if (nodes_.contains(canonical_name(corner)) && corner != "0") {
      source_.fail(matrix_.offset,
                   fmt::format("the corner of the matrix holds the node {}; the first row must name the "
                               "destinations, and the first column the origins",
                               excerpt(corner)));
    }
    records_.set_units(std::array<std::string_view, 4>{"", "", "", split_unit(corner).second});
    CsvReader below = rows_.rest();
    if (below.next() && names_side(below.cells())) {
      is_transposed_ = end_named(below.cells()[matrix_.side]) == Field::to || end_named(corner) == Field::from;
    } else if (end_named(corner) == Field::to) {
      is_transposed_ = true;
      source_.warn(options_, matrix_.offset,
                   fmt::format("the corner says {}, so the rows are read as destinations; empty it if they are origins",
                               excerpt(corner)));
    }
    std::unordered_set<std::string> names;
    for (std::size_t column = 0; column < matrix_.titles.size(); ++column)
      is_skipped_.push_back(column > matrix_.side && !admit(matrix_.titles[column], "column", matrix_.offset, names));
  }

  /// To the options, a matrix is a table with these headings.
  [[nodiscard]] ColumnMap columns() const {
    ColumnMap columns(Table::commodities, {"id", "origin", "destination", "demand"}, builder_.notes().choices());
    if (!columns.is_complete())
      source_.fail(matrix_.offset,
                   "this is an origin-destination matrix, so " + describe_incomplete(columns, "column"));
    return columns;
  }

  /// False for a total.
  bool admit(std::string_view name, const char* kind, std::size_t offset, std::unordered_set<std::string>& names) {
    if (name.empty()) return true;
    if (source_.is_unusable(name)) source_.fail(offset, unusable_cause(name));
    std::string canonical = canonical_name(name);
    if (is_total_label(name) && !nodes_.contains(canonical)) {
      if (++totals_ <= most_skip_warnings)
        source_.warn(options_, offset, fmt::format("the {} {} is skipped as a total", kind, excerpt(name)));
      return false;
    }
    if (!names.insert(std::move(canonical)).second)
      source_.fail(offset, fmt::format("the matrix has two {}s for {}", kind, excerpt(name)));
    return true;
  }

  void read_row(std::string_view name) {
    const std::vector<std::string_view>& cells = rows_.cells();
    const std::vector<std::string>& titles = matrix_.titles;
    if (cells.size() < titles.size() && !titles[cells.size()].empty())
      fail(fmt::format("this row has {} cells, but the header has {}", cells.size(), titles.size()));
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::string_view cell = cells[column];
      if (column == matrix_.side || (column < titles.size() && is_skipped_[column])) continue;
      if (source_.is_unusable(cell) && column < titles.size() && nodes_.contains(canonical_name(titles[column])))
        fail(unusable_cause(cell));
      if (is_missing(cell) && !std::exchange(warned_of_missing_, true))
        warn(fmt::format("{} is read as no demand, here and below", excerpt(cell)));
      if (is_no_demand(cell)) continue;
      if (column < matrix_.side || column >= titles.size() || titles[column].empty()) {
        if (column > matrix_.side && could_be_demand(cell))
          fail(fmt::format("{} stands in column {} of the matrix, which has no name", excerpt(cell), column + 1));
        if (!std::exchange(warned_of_margin_, true))
          warn(fmt::format("{} and any other cells beside the matrix are ignored", excerpt(cell)));
        continue;
      }
      const std::optional<double> demand = numbers_.read(cell);
      if (!demand && !has_number_[column] && !nodes_.contains(canonical_name(titles[column]))) {
        is_skipped_[column] = true;
        warn(fmt::format("the column {} holds text and names no node, so it is ignored", excerpt(titles[column])));
        continue;
      }
      has_number_[column] = true;
      if (demand == 0) continue;
      const std::string_view origin = is_transposed_ ? titles[column] : name;
      const std::string_view destination = is_transposed_ ? name : titles[column];
      const std::string id = ids_.of(origin, destination);
      has_demand_ = true;
      const std::array row = {std::string_view(id), origin, destination, cell};
      builder_.add(Table::commodities, records_.make(row, rows_.offset()));
    }
  }

  const Source& source_;
  const OdMatrix& matrix_;
  InstanceBuilder& builder_;
  const ReadOptions& options_;
  std::unordered_set<std::string> nodes_;
  CsvReader rows_;
  TableNumbers numbers_;
  RecordMaker records_;
  std::vector<bool> is_skipped_;  ///< By column.
  std::vector<bool> has_number_ = std::vector<bool>(matrix_.titles.size());
  PairIds ids_;
  int totals_ = 0;
  bool has_demand_ = false;
  bool is_transposed_ = false;
  bool warned_of_margin_ = false;
  bool warned_of_missing_ = false;
};

}  // namespace

std::optional<OdMatrix> find_matrix(const Source& source) {
  std::optional<OdMatrix> best;
  for (const char separator : separators_of(source)) {
    CsvReader reader(source, separator);
    for (int row = 0; row < most_title_rows && reader.next(); ++row) {
      std::optional<OdMatrix> matrix = matrix_under(reader);
      if (!matrix) continue;
      if (!best || std::pair(matrix->evidence, matrix->titles.size()) > std::pair(best->evidence, best->titles.size()))
        best = std::move(matrix);
      break;  // Below the header, each row of figures could pass for one.
    }
  }
  return best;
}

bool names_nodes(const OdMatrix& matrix, const InstanceBuilder& builder) {
  std::unordered_set<std::string> nodes;
  for (const std::string& name : builder.node_names()) nodes.insert(lookalike_key(name));
  return std::ranges::any_of(std::span(matrix.titles).subspan(matrix.side + 1),
                             [&](const std::string& title) { return nodes.contains(lookalike_key(title)); });
}

void read_matrix(const Source& source, const OdMatrix& matrix, InstanceBuilder& builder) {
  MatrixReader(source, matrix, builder).read();
}

}  // namespace ndcl
