#pragma once

#include <algorithm>
#include <cstdint>

#include "model/numbers/decimal.hpp"

namespace ndcl {

/// What a path uses of the two resources that a commodity may limit, or a limit on both: hops and scaled time.
///
/// Both lie in one integer, the time above the hops, so that a sum or a comparison is one operation. A difference in
/// which the hops fall below zero borrows from the bit between the two.
class Transit {
 public:
  /// A limit on hops, or on time, is none from this value on. No simple path comes near either.
  static constexpr std::int64_t many_hops = std::int64_t{1} << 24;
  static constexpr Wide long_time = Wide{1} << 98;

  constexpr Transit() = default;
  constexpr Transit(std::int64_t hops, Wide time) : bits_(time << hop_bits | hops) {}
  /// The limits of a commodity that has none. They stay none when a path's transit is taken off.
  static constexpr Transit unlimited() { return {2 * many_hops, 2 * long_time}; }

  [[nodiscard]] constexpr std::int64_t hops() const { return static_cast<std::int64_t>(bits_ & hop_mask); }
  [[nodiscard]] constexpr Wide time() const { return bits_ >> hop_bits; }
  [[nodiscard]] constexpr bool limits_hops() const { return hops() < many_hops; }
  [[nodiscard]] constexpr bool limits_time() const { return time() < long_time; }
  [[nodiscard]] constexpr bool limits_any() const { return limits_hops() || limits_time(); }

  /// For a difference: whether it has gone below zero in either resource.
  [[nodiscard]] constexpr bool is_overdrawn() const { return bits_ < 0 || (bits_ & borrow_bit) != 0; }
  [[nodiscard]] constexpr bool fits_in(Transit limits) const { return !(limits - *this).is_overdrawn(); }
  /// Without a resource that these limits leave free.
  [[nodiscard]] constexpr Transit counted_by(Transit limits) const {
    return Transit(bits_ & ((limits.limits_hops() ? hop_mask : 0) | (limits.limits_time() ? ~hop_mask : 0)));
  }

  constexpr Transit& operator+=(Transit other) { return *this = *this + other; }
  friend constexpr Transit operator+(Transit one, Transit other) { return Transit(one.bits_ + other.bits_); }
  friend constexpr Transit operator-(Transit one, Transit other) { return Transit(one.bits_ - other.bits_); }
  /// The less of each resource.
  friend constexpr Transit tighter(Transit one, Transit other) {
    return {std::min(one.hops(), other.hops()), std::min(one.time(), other.time())};
  }
  constexpr bool operator==(const Transit&) const = default;

 private:
  static constexpr int hop_bits = 27;
  static constexpr Wide hop_mask = (Wide{1} << hop_bits) - 1;
  static constexpr Wide borrow_bit = Wide{1} << (hop_bits - 1);

  constexpr explicit Transit(Wide bits) : bits_(bits) {}

  Wide bits_ = 0;
};

}  // namespace ndcl
