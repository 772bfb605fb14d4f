#pragma once

#include <algorithm>
#include <cstdint>

namespace ndcl {

__extension__ using Wide = __int128;

/// digits * 10^exponent: the shortest decimal that reads back as a given finite, non-negative double.
struct Decimal {
  explicit Decimal(double value) {
    const std::int64_t whole = value < 1e15 ? static_cast<std::int64_t>(value) : 0;
    if (static_cast<double>(whole) == value) {
      digits = whole;
    } else {
      read_shortest(value);
    }
  }

  /// The number of digits after the point.
  [[nodiscard]] int places() const { return std::max(0, -exponent); }
  /// min(most, floor(value * 10^shift)), exactly.
  [[nodiscard]] Wide widely_scaled(int shift, Wide most) const;
  [[nodiscard]] std::int64_t scaled(int shift, std::int64_t most) const {
    return static_cast<std::int64_t>(widely_scaled(shift, most));
  }

  std::int64_t digits = 0;
  int exponent = 0;

 private:
  void read_shortest(double value);
};

/// Rounds towards minus infinity; the divisor is positive.
template <class Integer>
constexpr Integer floor_divide(Integer value, Integer divisor) {
  return value / divisor - (value % divisor < 0 ? 1 : 0);
}

template <class Integer>
constexpr Integer ceil_divide(Integer value, Integer divisor) {
  return -floor_divide<Integer>(-value, divisor);
}

}  // namespace ndcl
