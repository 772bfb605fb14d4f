#pragma once

#include <optional>
#include <string>

#include "formats/records/record.hpp"

namespace ndcl {

/// What becomes of a link field or a service rule with a value that does not fit it. Version 0.1 ignored these fields,
/// so a file may use their names for something else.
enum class Misfit {
  refused,                ///< The file says that it means them.
  refused_if_others_fit,  ///< Otherwise the field is ignored on all rows, with a warning.
  ignored                 ///< The file says that it is from before them.
};

/// What the rows of a table have shown of one such field.
struct FieldUse {
  /// Once all rows are read: whether the values stand. If not, it warns or throws.
  [[nodiscard]] bool stands(Table table, Field field, Misfit misfit, const ReadOptions& options) const;

  std::optional<Place> first;
  std::string fault;  ///< Of the first value that does not fit, with its file and line.
  bool is_meant = false;
  /// Among the values that do not fit. Numbers alone, such as a negative cost, are slips and no other meaning.
  bool has_number = false;
  bool has_text = false;
};

}  // namespace ndcl
