#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formats/columns/column_choices.hpp"
#include "formats/columns/formula.hpp"

namespace ndcl {

/// Where the values of one field come from: a column as it stands, a text for all rows, or a formula.
struct FieldSource {
  static FieldSource computed(Formula formula, const ColumnChoice* choice = nullptr);
  /// Reads a choice's source against the headings of one table. If `is_measured`, a `length` that no column gives is
  /// the distance. Throws InputError with the cause alone.
  static FieldSource chosen(const ColumnChoice& choice, const std::vector<std::string>& titles, bool is_measured);

  [[nodiscard]] bool is_column() const { return columns.size() == 1 && !formula; }
  /// For a message: the option, or else the field.
  [[nodiscard]] std::string name(Table table, Field field) const;

  std::vector<std::size_t> columns{};
  std::shared_ptr<const Formula> formula{};
  std::string text{};
  const ColumnChoice* choice = nullptr;  ///< Null if the headings alone say so.
};

}  // namespace ndcl
