#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/columns/field_source.hpp"

namespace ndcl {

/// What the headings of a table, or the attributes of a graph, stand for. The choices must outlive it.
struct ColumnMap {
  /// Arcs that `are_straight` run directly between their nodes, so the distance is their length.
  ColumnMap(Table table, std::vector<std::string> titles, std::span<const ColumnChoice> choices,
            bool are_straight = false);

  /// For the files in which a name of a link field or a service rule may stand twice: neither column is read then.
  void drop_repeated_extensions();
  /// For arcs. A `length` has a source only where a size may need it, and sizes stand in for `fixed_cost`. Without that
  /// heading, it is the only column in a unit of length, or else the length of the arc's line.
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
  /// The column of a `length` that no price needs. It is only shown, so nothing in it may refuse or change the table.
  std::optional<std::size_t> shown_length;

 private:
  void match_titles();
  void follow(const ColumnChoice& choice);
  [[nodiscard]] std::optional<std::size_t> column_of_lengths() const;
  void multiply_rates();

  bool is_measured_;  ///< The distance is each arc's length.
};

}  // namespace ndcl
