#include "what_if/editing/adjust.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text_file.hpp"
#include "model/numbers/exact.hpp"

namespace ndcl {

Adjustment adjustment_of(ChangeKind kind) {
  const std::string_view name = to_string(kind);
  return name.starts_with("scale")   ? Adjustment::scale
         : name.starts_with("shift") ? Adjustment::shift
                                     : Adjustment::set;
}

std::string adjusted_field(const Change& change) {
  const std::string_view name = to_string(change.kind);
  return fmt::format("{}{}{}", name.substr(name.find('_') + 1), change.size.empty() ? "" : " of ", change.size);
}

void adjust(double& amount, const Change& change) {
  const double value = change.value.value_or(0);
  const Adjustment adjustment = adjustment_of(change.kind);
  if (adjustment == Adjustment::shift) {
    if (std::isfinite(amount)) amount = std::max(0.0, (Exact(amount) + Exact(value)).nearest());
  } else if (adjustment == Adjustment::set || value == 0) {
    amount = value;
  } else if (value != 1 && amount != 0) {
    amount = tidy(amount * value);
  }
}

std::int64_t whole_part(double amount) {
  return amount < static_cast<double>(unlimited_units) ? static_cast<std::int64_t>(amount) : unlimited_units;
}

double tidy(double value) { return std::isfinite(value) ? *parse_number(fmt::format("{:.12g}", value)) : value; }

}  // namespace ndcl
