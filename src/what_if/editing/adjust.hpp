#pragma once

#include "ndcl/scenario.hpp"

namespace ndcl {

/// What a change does with its value.
enum class Adjustment { set, scale, shift };

Adjustment adjustment_of(ChangeKind kind);

/// The number that the change is to, such as "max_time" or "capacity of van".
std::string adjusted_field(const Change& change);

/// Sets, scales or shifts the number, as the change says. A shift adds exactly, and stops at 0.
void adjust(double& amount, const Change& change);

/// Of a number of 0 or more. One that is too large to count is `unlimited_units`.
std::int64_t whole_part(double amount);

/// Makes the change to a declared field of the row. An optional one that the row lacks counts as 0.
template <class Declared, class Row>
void adjust(const Declared& field, Row& row, const Change& change) {
  auto amount = static_cast<double>(field.of(row).value_or(0));
  adjust(amount, change);
  if constexpr (Declared::is_whole) {
    field.assign(row, whole_part(amount));
  } else {
    field.assign(row, amount);
  }
}

/// To 12 significant digits, so that 3 times 1.1 is 3.3.
double tidy(double value);

}  // namespace ndcl
