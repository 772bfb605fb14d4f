#include <utility>

#include "cuts/cutset.hpp"
#include "cuts/families.hpp"

namespace ndcl {

// Tries the capacity of each fractional size as the divisor.
std::optional<Cut> separate_cover(const FractionalPoint& point, const Border& border, double& work) {
  double most = least_violation;
  Load best_divisor = 0;
  bool best_complement = false;
  Load tried = 0;
  const auto try_size = [&](Load capacity, double units) {
    const Load divisor = std::min(capacity, border.demand);
    if (FractionalPoint::is_whole(units) || std::exchange(tried, divisor) == divisor) return;
    for (const bool complement : {false, true}) {
      const double violation = estimate_violation(point, border.leaving, static_cast<double>(border.demand), 0,
                                                  static_cast<double>(divisor), complement);
      work += 30 + 10.0 * static_cast<double>(border.leaving.size());
      if (violation <= most + tied_violation) continue;
      most = violation;
      best_divisor = divisor;
      best_complement = complement;
    }
  };
  for (const ArcId arc : border.leaving) point.for_each_size(arc, try_size);
  if (best_divisor == 0) return std::nullopt;
  CutsetDerivation derivation{to_numbers(border.nodes), border.reversed, to_numbers(border.commodities), best_divisor};
  derivation.both_ways = border.both_ways;
  for (const ArcId arc : border.leaving) {
    if (best_complement && is_nearly_full(point, arc)) derivation.full_arcs.push_back(arc.number());
  }
  work += 1000 + 300.0 * static_cast<double>(border.nodes.size());
  return make_cut(point.network(), std::move(derivation));
}

}  // namespace ndcl
