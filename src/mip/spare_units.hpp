#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "mip/prices.hpp"
#include "mip/start.hpp"

namespace ndcl {

/// The units that the user allows beyond the domain, which ends where the demand can fill no more. A full model has
/// them, since added constraints may ask for more units than the demand does.
struct SpareUnits {
  using Limits = std::vector<std::pair<VariableId, std::int64_t>>;

  Limits raised{};  ///< These variables simply have a higher limit.
  /// These get a second column, which costs money and stands in no other row. The limit is on both kinds together.
  Limits totals{};
};

/// Rows that come from `prices` hold only within the domain, so a variable that stands in one gets a total.
/// With `reduced`, only the sizes that vehicles rule keep theirs, as far as that domain and the start need them.
SpareUnits spare_units(const Network& network, const Prices* prices, const Domain* reduced, const Start& start);

}  // namespace ndcl
