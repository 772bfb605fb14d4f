#pragma once

#include <cstdint>
#include <iterator>
#include <utility>

#include "model/numbers/decimal.hpp"

namespace ndcl {

/// SplitMix64. The standard distributions are slower, and differ between libraries for one seed.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  static constexpr std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::uint64_t bits() { return mix(state_ += 0x9e3779b97f4a7c15); }
  /// From 0 to count - 1.
  int below(std::int64_t count) { return static_cast<int>((static_cast<Wide>(bits()) * count) >> 64); }
  /// In (0, 1).
  double unit() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }
  bool chance(double probability) { return unit() < probability; }

  template <class Items>
  auto pick(const Items& items) {
    return items[below(std::ssize(items))];
  }

  template <class Items>
  void shuffle(Items& items) {
    for (auto left = std::ssize(items); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace ndcl
