#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/column_choices.hpp"

namespace ndcl {

/// Where the values of one field come from: a column as it stands, a text for all rows, or a product.
struct FieldSource {
  [[nodiscard]] bool is_product() const { return columns.size() > 1 || !factors.empty() || by_distance; }
  [[nodiscard]] bool is_column() const { return columns.size() == 1 && !is_product(); }

  std::vector<std::size_t> columns{};
  std::vector<double> factors{};
  bool by_distance = false;  ///< The distance between the row's two nodes is a further factor.
  std::string text{};
  const ColumnChoice* choice = nullptr;  ///< Null if the heading alone says so.
};

/// What the headings of a table, or the attributes of a graph, stand for. The choices must outlive it.
struct ColumnMap {
  ColumnMap(Table table, std::vector<std::string> titles, std::span<const ColumnChoice> choices);

  /// For the files in which a name of a link field or a service rule may stand twice: neither column is read then.
  void drop_repeated_extensions();
  /// For arcs. A `length` is read only where a size may need it, and sizes stand in for `fixed_cost`.
  void settle_sizes(bool has_size_table, bool prices_by_length);

  [[nodiscard]] bool has(Field field) const { return sources[field].has_value(); }
  /// None if the field has no source, or another kind of source.
  [[nodiscard]] std::optional<std::size_t> column_of(Field field) const {
    return has(field) && sources[field]->is_column() ? std::optional(sources[field]->columns.front()) : std::nullopt;
  }
  [[nodiscard]] std::vector<bool> used() const;
  [[nodiscard]] std::vector<Field> missing() const;
  [[nodiscard]] bool is_complete() const { return fault.empty() && missing().empty(); }
  /// Of two rows that may be the header, the higher is.
  [[nodiscard]] int score() const;
  /// Whether the commodities' ends are zones, as in GMNS.
  [[nodiscard]] bool names_zones() const;
  /// Whether x and y are called longitude and latitude.
  [[nodiscard]] bool is_geographic() const;

  Table table;
  std::vector<std::string> titles;
  ByField<std::optional<FieldSource>> sources;
  /// Further columns whose headings name the field, the likeliest first.
  ByField<std::vector<std::size_t>> rivals;
  ByField<bool> repeated;  ///< Its first rival is as likely as its column.
  std::string fault;       ///< Why a choice cannot be followed.
  bool has_sizes = false;

 private:
  void match_titles();
  void follow(const ColumnChoice& choice);
};

/// The heading without a unit in brackets at its end, and that unit.
std::pair<std::string_view, std::string_view> split_unit(std::string_view title);

}  // namespace ndcl
