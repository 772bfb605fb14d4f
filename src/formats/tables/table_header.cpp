#include "formats/tables/table_header.hpp"

#include <algorithm>
#include <utility>

#include "io/text_file.hpp"

namespace ndcl {

std::string_view separators_of(const Source& source) { return source.is_sheet ? "," : ",;\t|"; }

std::optional<Header> find_header(const Source& source, Table table, std::span<const ColumnChoice> choices) {
  std::optional<Header> best;
  const auto is_word = [](std::string_view cell) { return !cell.empty() && !parse_number(cell); };
  // Where no heading is known, the row with the most words is the one to show the user.
  std::pair<int, std::ptrdiff_t> best_merit;
  for (const char separator : separators_of(source)) {
    CsvReader reader(source, separator);
    for (int row = 0; row < most_title_rows && reader.next(); ++row) {
      const std::vector<std::string_view>& cells = reader.cells();
      ColumnMap columns(table, {cells.begin(), cells.end()}, choices);
      const int score = columns.score();
      const bool is_complete = columns.is_complete() && score > 0;
      const std::pair merit(score, score > 0 ? 0 : std::ranges::count_if(cells, is_word));
      if (!best || merit > best_merit) {
        best = Header{std::move(columns), reader.rest(), reader.offset()};
        best_merit = merit;
      }
      // One heading is all that nodes need, and a title may happen to be one.
      const bool is_alone = std::ssize(cells) - std::ranges::count(cells, std::string_view()) == 1;
      if (is_complete && (table != Table::nodes || !is_alone)) break;
    }
  }
  return best;
}

}  // namespace ndcl
