#include "cuts/cutset.hpp"
#include "cuts/families.hpp"

namespace ndcl {

// Tries the capacity of each fractional arc as the divisor.
std::optional<Cut> separate_cover(const FractionalPoint& point, const Border& border, double& work) {
  const Network& network = point.network();
  double most = least_violation;
  Load best_divisor = 0;
  bool best_complement = false;
  Load tried = 0;
  for (const int arc : border.leaving) {
    const Load divisor = std::min(network.arcs[arc].capacity, border.demand);
    if (!point.is_fractional(arc) || std::exchange(tried, divisor) == divisor) continue;
    for (const bool complement : {false, true}) {
      const double violation = estimate_violation(point, border.leaving, static_cast<double>(border.demand), 0,
                                                  static_cast<double>(divisor), complement);
      work += 30 + 10.0 * static_cast<double>(border.leaving.size());
      if (violation <= most + 1e-9) continue;
      most = violation;
      best_divisor = divisor;
      best_complement = complement;
    }
  }
  if (best_divisor == 0) return std::nullopt;
  CutsetDerivation derivation{
      {border.nodes.begin(), border.nodes.end()}, border.reversed, border.commodities, best_divisor};
  for (const int arc : border.leaving) {
    if (best_complement && is_nearly_full(point, arc)) derivation.full_arcs.push_back(arc);
  }
  work += 1000 + 300.0 * static_cast<double>(border.nodes.size());
  return make_cut(network, std::move(derivation));
}

}  // namespace ndcl
