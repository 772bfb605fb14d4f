#include "rules/layout/cuts/layout_cuts.hpp"

#include "rules/layout/graph/layout_limits.hpp"

namespace ndcl {
namespace {

// The rewriting has given each of these links a variable of its own that is 0 or 1.
Cut row_of(const Network& network, const Limit& limit) {
  Cut cut{.family = CutFamily::rule, .derivation = limit.derivation, .least = -limit.most};
  for (const LinkId link : limit.links) cut.add_units(link, network.variables[link].max_units == 1 ? -1 : 0);
  return cut;
}

}  // namespace

void separate_layout(const FractionalPoint& point, double least_excess, std::vector<Cut>& cuts) {
  const Network& network = point.network();
  const auto test = [&](const Limit& limit) {
    double built = 0;
    for (const LinkId link : limit.links) built += point.units(link);
    if (built > static_cast<double>(limit.most) + least_excess) cuts.push_back(row_of(network, limit));
  };
  std::ranges::for_each(network.layout->listed(), test);
  if (network.layout->lines() == nullptr) return;
  // Each link gets the row of its most built rival alone: an early point may have rows by the ten thousand.
  LineIndex index(*network.layout->lines());
  for (const LinkId link : IndexRange<LinkId>{0, network.stated_links}) {
    if (point.units(link) <= least_excess) continue;
    LinkId rival;
    index.for_each_crossing(link, [&](LinkId other) {
      if (!rival.exists() || point.units(other) > point.units(rival)) rival = other;
    });
    if (rival.exists()) test(Limit::of_crossing(link, rival));
    index.insert(link);
  }
}

std::optional<Cut> derive_limit(const Network& network, const LayoutDerivation& derivation) {
  const std::optional<Limit> limit = network.layout ? network.layout->find(derivation) : std::nullopt;
  return limit ? std::optional(row_of(network, *limit)) : std::nullopt;
}

}  // namespace ndcl
