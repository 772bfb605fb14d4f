#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/tables/table_numbers.hpp"

namespace ndcl {

/// What a column of a design's table can hold.
enum class GivenColumn : std::uint8_t {
  commodity,
  origin,
  destination,
  route,
  count,
  amount,
  role,
  step,
  arc,
  from,
  to,
  nodes,
  via,
  backup,
  units,
  sizes,
  other
};

/// The rows of a table of routes or of open arcs, as ndcl writes it or as a planner types it.
class GivenTable {
 public:
  enum class Kind : std::uint8_t { routes, open_arcs };

  /// Whether one of its first rows is the header of such a table.
  static bool is_in(const Source& source, Kind kind);
  /// Throws InputError, which names the columns that it needs, if there is no header. Both must outlive it.
  GivenTable(const Source& source, Kind kind, const ReadOptions& options);
  GivenTable(const GivenTable&) = delete;
  GivenTable& operator=(const GivenTable&) = delete;

  /// Goes on to the next row that is no total. False at the end.
  bool next();

  [[nodiscard]] const std::vector<std::string>& headings() const { return header_.headings; }
  [[nodiscard]] bool has(GivenColumn column) const { return header_.has(column); }
  /// Empty if the table lacks the column.
  [[nodiscard]] std::string_view text(GivenColumn column) const { return text_at(header_.first(column)); }
  /// The filled cells of a list: those of its numbered columns, and of any without a heading that follow them.
  [[nodiscard]] std::vector<std::string_view> list(GivenColumn column) const;
  /// None for a blank cell. They throw for a number below 0, and for text.
  std::optional<double> amount(GivenColumn column) { return amount_at(header_.first(column)); }
  std::optional<std::int64_t> whole(GivenColumn column) { return whole_at(header_.first(column)); }
  std::optional<std::int64_t> whole_at(std::size_t column);

  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] std::size_t offset() const { return header_.rows.offset(); }
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset(), cause); }

 private:
  struct Header {
    [[nodiscard]] std::size_t first(GivenColumn column) const;
    [[nodiscard]] bool has(GivenColumn column) const { return first(column) < columns.size(); }

    CsvReader rows;
    std::vector<std::string> headings{};
    std::vector<GivenColumn> columns{};
  };

  static std::optional<Header> find_header(const Source& source, Kind kind);
  static Header require_header(const Source& source, Kind kind);
  [[nodiscard]] std::string_view text_at(std::size_t column) const;
  std::optional<double> amount_at(std::size_t column);

  const Source& source_;
  Header header_;
  TableNumbers numbers_;
};

}  // namespace ndcl
