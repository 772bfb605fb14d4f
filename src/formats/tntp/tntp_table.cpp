#include "formats/tntp/tntp_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace ndcl::tntp {
namespace {

constexpr std::size_t absent = std::numeric_limits<std::size_t>::max();  // The place of a column that a file lacks.

/// Two tabs in a row either hold an empty cell or align the next one, so a row has two readings.
struct Row {
  [[nodiscard]] bool has_width(std::size_t width) const {
    return cells.size() <= width && width <= cells.size() + tail;
  }

  std::vector<std::string_view> words;  ///< If such tabs align.
  std::vector<std::string_view> cells;  ///< If they hold empty cells; from the first word to the last.
  std::size_t indent = 0;               ///< The tabs before the first word.
  std::size_t tail = 0;                 ///< The tabs after the last.
};

/// Takes the row that begins at `word`, and returns the word after it.
std::size_t split_row(const Lines& lines, std::size_t word, Row& row) {
  const std::span<const std::string_view> words = lines.words();
  // What follows the first word is a separator for certain, since a node has no decimals.
  const std::string_view first_gap = lines.gap(word + 1);
  const char separator = has(first_gap, ',') ? ',' : has(first_gap, ';') && word + 1 < words.size() ? ';' : '\t';
  const auto separators = [&](std::string_view gap) -> std::size_t {
    return std::ranges::count(separator == ';' ? gap : gap.substr(0, gap.find(';')), separator);
  };
  const std::string_view before = lines.gap(word);
  row.indent = separators(before.substr(before.rfind(';') + 1));
  row.words.assign(1, words[word]);
  row.cells = row.words;
  for (++word; word < words.size(); ++word) {
    const std::string_view gap = lines.gap(word);
    if (separator != ';' && has(gap, ';')) break;
    if (separator == ',' ? !has(gap, ',') : gap == ",") {
      // Such as 2,5: it stays one cell, to be refused as a number.
      row.words.back() = row.cells.back() = joined(row.cells.back(), words[word]);
      continue;
    }
    row.cells.resize(row.cells.size() + std::max<std::size_t>(separators(gap), 1) - 1);
    row.cells.push_back(words[word]);
    row.words.push_back(words[word]);
  }
  row.tail = separators(lines.gap(word));
  if (separator != '\t') row.words = row.cells;  // Nothing is aligned with these.
  return word;
}

/// Visits the rows of the current line. What follows a row's semicolon is a remark, unless it begins as a row does.
template <class Visit>
void visit_rows(const Lines& lines, Row& row, const Visit& visit) {
  const std::span<const std::string_view> words = lines.words();
  std::size_t word = 0;
  do {
    word = split_row(lines, word, row);
    visit(row);
  } while (word + 1 < words.size() && parse_number(words[word]) && parse_number(words[word + 1]));
}

class TableReader {
 public:
  TableReader(const Source& source, const Layout& layout, const ReadOptions& options)
      : source_(source), layout_(layout), options_(options), places_(layout.columns.size()), width_(layout.width) {
    std::iota(places_.begin(), places_.end(), 0);
    survey();
    if (header_ && !fullest_.words.empty()) follow(*header_);
    for (std::size_t column = 0; column < places_.size(); ++column) {
      if (layout.columns[column].need != Need::optional) reach_ = std::max(reach_, places_[column] + 1);
    }
  }

  [[nodiscard]] Lines read(const TakeRow& take) {
    Lines lines(source_);
    if (has_header_row_) lines.next();
    Row buffer;
    std::vector<std::string_view> chosen;
    while (lines.next()) {
      visit_rows(lines, buffer, [&](Row& row) {
        const Place place = place_in(source_, row.words.front());
        const std::vector<std::string_view>& cells = reading_of(row, place);
        if (cells.size() + (&cells == &row.cells ? row.tail : 0) < reach_)
          place.fail(fmt::format("expected {}", layout_.row));
        chosen.clear();
        for (const Column& column : layout_.columns) {
          const std::size_t at = places_[chosen.size()];
          chosen.push_back(at < cells.size() ? cells[at] : std::string_view());
          if (column.need == Need::node && chosen.back().empty())
            place.fail(fmt::format("the {} is empty", column.name));
        }
        take(place, chosen);
      });
    }
    return lines;
  }

 private:
  /// Finds the header and the fullest row.
  void survey() {
    Lines lines(source_);
    Row buffer;
    for (bool first = true; lines.next(); first = false) {
      const std::span<const std::string_view> words = lines.words();
      if (is_origin(words.front()) && words.size() > 1 && parse_number(words[1]))
        place_in(source_, words.front()).fail("this is a trip table; are the files swapped?");
      if (first) {
        for (const std::string_view comment : lines.opening_comments()) consider(comment);
        // Node files head their columns without a `~`, and in any words.
        has_header_row_ =
            !parse_number(words.front()) && (consider(joined(words.front(), words.back())) || !layout_.is_of_links);
        if (has_header_row_) continue;
      }
      visit_rows(lines, buffer, [&](const Row& row) {
        const auto rank = [](const Row& one) { return std::pair(std::ssize(one.words), -std::ssize(one.cells)); };
        if (rank(row) > rank(fullest_)) fullest_ = row;
      });
    }
  }

  bool consider(std::string_view line) {
    std::optional<Header> header = read_header(line, layout_);
    if (!header) return false;
    header_ = std::move(header);
    return true;
  }

  void follow(const Header& header) {
    const Place place = place_in(source_, header.line);
    const std::size_t count = header.headings.size();
    std::vector<std::size_t> named = places_;
    for (std::size_t column = 0; column < named.size(); ++column)
      named[column] = header.places[column].value_or(column);
    if (named != places_ && fullest_.words.size() != count && !fullest_.has_width(count)) {
      place.warn(options_, fmt::format("these {} headings do not fit rows of {} columns, so a row is read as {}", count,
                                       fullest_.words.size(), layout_.row));
      return;
    }
    width_ = count;
    places_ = named;
    for (std::size_t column = 0; column < named.size(); ++column) {
      if (header.places[column]) continue;
      const Column& unnamed = layout_.columns[column];
      const bool is_taken = std::ranges::count(named, column) > 1;
      if (unnamed.need == Need::optional) {
        if (is_taken) places_[column] = absent;
      } else if (is_taken) {
        place.fail(fmt::format("no heading names the {}; expected {}", unnamed.name, layout_.row));
      } else if (column < count && unnamed.need == Need::value) {
        place.warn(options_, fmt::format("no heading names the {}, so it is taken from column {}, {}", unnamed.name,
                                         column + 1, excerpt(header.headings[column])));
      }
    }
  }

  /// Whether the two readings differ in a column that is read.
  [[nodiscard]] bool has_gap(const Row& row) const {
    const auto read = std::span(row.cells).first(std::min(reach_, row.cells.size()));
    return row.words.size() < row.cells.size() && std::ranges::count(read, std::string_view()) > 0;
  }

  /// For a row that is as full as any. Then only the number of columns can show that a cell is empty.
  [[nodiscard]] bool leaves_cells_empty(const Row& row) const {
    if (row.words.size() >= width_ || !row.has_width(width_)) return false;
    for (std::size_t column = 0; column < places_.size(); ++column) {
      const std::size_t at = places_[column];
      if (layout_.columns[column].need == Need::node && (at >= row.cells.size() || row.cells[at].empty())) return false;
    }
    return true;
  }

  /// Whether the words that are needed stand after as many tabs as in the fullest row.
  [[nodiscard]] bool is_aligned_as_fullest(const Row& row) const {
    std::size_t words = 0;
    for (std::size_t cell = 0; words < reach_ && cell < std::min(row.cells.size(), fullest_.cells.size()); ++cell) {
      if (row.cells[cell].empty() != fullest_.cells[cell].empty()) return false;
      words += row.cells[cell].empty() ? 0 : 1;
    }
    return words == reach_;
  }

  const std::vector<std::string_view>& reading_of(Row& row, const Place& place) {
    if (row.words.size() >= fullest_.words.size()) return leaves_cells_empty(row) ? row.cells : row.words;
    const auto lines_up = [&] { return row.has_width(fullest_.cells.size()) || row.has_width(width_); };
    if (row.indent > fullest_.indent && row.cells.size() + row.indent == fullest_.cells.size() + fullest_.indent)
      row.cells.insert(row.cells.begin(), row.indent - fullest_.indent, std::string_view());
    const bool aligns = has_gap(fullest_) && !leaves_cells_empty(fullest_);
    if (lines_up() && !(aligns && has_gap(row))) return row.cells;
    const std::string cause =
        fmt::format("this row has {} values where others have {}", row.words.size(), fullest_.words.size());
    if (has_gap(row) && !(aligns && is_aligned_as_fullest(row)))
      place.fail(cause + ", and its tabs do not show which is missing");
    if (row.words.size() >= reach_ && !std::exchange(warned_of_short_row_, true))
      place.warn(options_, cause + "; the last ones are taken to be missing, here and below");
    return row.words;
  }

  const Source& source_;
  const Layout& layout_;
  const ReadOptions& options_;
  std::optional<Header> header_;
  bool has_header_row_ = false;
  bool warned_of_short_row_ = false;
  Row fullest_;                      ///< The row with the most words, and of those with the fewest cells.
  std::vector<std::size_t> places_;  ///< Of the layout's columns.
  std::size_t width_;                ///< The number of columns, by the header or else the standard.
  std::size_t reach_ = 0;            ///< The number up to the last that is needed.
};

}  // namespace

Lines read_rows(const Source& source, const Layout& layout, const ReadOptions& options, const TakeRow& take) {
  return TableReader(source, layout, options).read(take);
}

}  // namespace ndcl::tntp
