#pragma once

#include <algorithm>

#include "model/numbers/decimal.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {

/// A scaled load or capacity in both measures.
struct Cargo {
  /// Above every load, and low enough that two of them can be added.
  static constexpr Load ample = 4 * limits::total_load;

  Load first = 0;
  Load second = 0;

  [[nodiscard]] bool fits_in(Cargo room) const { return first <= room.first && second <= room.second; }
  Cargo& operator+=(Cargo more) { return *this = *this + more; }
  friend Cargo operator+(Cargo one, Cargo other) { return {one.first + other.first, one.second + other.second}; }
  friend Cargo operator-(Cargo one) { return {-one.first, -one.second}; }
  friend Cargo operator*(std::int64_t times, Cargo one) { return {times * one.first, times * one.second}; }
  friend bool operator==(const Cargo&, const Cargo&) = default;
};

/// The larger in each measure.
inline Cargo larger(Cargo one, Cargo other) {
  return {std::max(one.first, other.first), std::max(one.second, other.second)};
}

/// The room with so many more units of a capacity, but no more than is ample.
inline Cargo with_units(Cargo room, std::int64_t units, Cargo capacity) {
  const auto sum = [&](Load base, Load each) {
    return static_cast<Load>(std::min<Wide>(Cargo::ample, base + Wide{units} * each));
  };
  return {sum(room.first, capacity.first), sum(room.second, capacity.second)};
}

}  // namespace ndcl
