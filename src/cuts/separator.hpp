#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "cuts/cut.hpp"
#include "cuts/parameters.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// One value for each cut family.
template <class Value>
struct ByFamily {
  Value& operator[](CutFamily family) { return values[static_cast<std::size_t>(family)]; }
  const Value& operator[](CutFamily family) const { return values[static_cast<std::size_t>(family)]; }
  std::array<Value, cut_families.size()> values{};
};

inline constexpr std::array separated_families = {CutFamily::cover, CutFamily::flow_cover, CutFamily::three_partition,
                                                  CutFamily::incompatible, CutFamily::partition};

/// Violated cuts, the deepest first. Each family may spend its `effort`, in rough nanoseconds, so the result
/// depends on the seed and not on the clock. The search also starts from the node sets of `promising` cuts.
std::vector<Cut> separate(const FractionalPoint& point, const ByFamily<double>& effort,
                          const std::vector<const Cut*>& promising, const SeparationParameters& parameters,
                          std::uint64_t seed, const Deadline& deadline);

}  // namespace ndcl
