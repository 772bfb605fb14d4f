#include "certificate/loading.hpp"

#include <algorithm>

#include "certificate/knapsacks.hpp"

namespace ndcl::proof {
namespace {

// Beyond this many, the bound of the rest counts. It is part of what a certificate means, and far above the
// optimiser's.
constexpr int most_unit_counts = 512;

}  // namespace

// With split batches the value is convex in the units, and least next to the units that the paying load fills. So the
// units are tried outwards from there, until that value rules out the rest.
Ticks least_loading(const Problem& problem, LinkId link, const std::map<ArcUse, Ticks>& prices, const Ticks& cost,
                    Units units) {
  const Load capacity = problem.capacity(link);
  const Knapsacks knapsacks(problem, prices, capacity * units.most);
  const auto relaxed = [&](std::int64_t count) { return cost * count - knapsacks.relaxed(capacity * count); };
  std::int64_t below =
      cost < 0 ? units.most : std::clamp(knapsacks.paying_load(cost, capacity) / capacity, units.least, units.most);
  std::int64_t above = below + 1;
  Ticks least = cost * units.least;
  for (int tried = 0; below >= units.least || above <= units.most; ++tried) {
    const bool down = above > units.most || (below >= units.least && relaxed(below) <= relaxed(above));
    const std::int64_t count = down ? below-- : above++;
    if (relaxed(count) >= least || tried == most_unit_counts) return std::min(least, relaxed(count));
    least = cost * count - knapsacks.most(capacity * count, cost * count - least);
  }
  return least;
}

}  // namespace ndcl::proof
