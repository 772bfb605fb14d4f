#pragma once

#include <optional>
#include <string_view>

namespace ndcl {

/// A number as people write it, read both ways. `1,234` has two values, `1,5` and `1.234,5` one, and `12` the same
/// twice. A currency may stand before or after it.
struct WrittenNumber {
  explicit WrittenNumber(std::string_view text);

  [[nodiscard]] std::optional<double> with(char decimal_mark) const {
    return decimal_mark == '.' ? by_point : by_comma;
  }
  /// The decimal mark that it shows its writer to use; 0 if it shows none.
  [[nodiscard]] char mark() const { return by_point.has_value() == by_comma.has_value() ? '\0' : by_point ? '.' : ','; }
  [[nodiscard]] bool is_ambiguous() const { return by_point && by_comma && *by_point != *by_comma; }

  std::optional<double> by_point;
  std::optional<double> by_comma;

 private:
  void read_price(std::string_view text);
};

}  // namespace ndcl
