#include "rules/layout/bound/short_limit.hpp"

#include <fmt/format.h>

#include "model/numbers/tolerances.hpp"
#include "rules/layout/graph/layout_limits.hpp"

namespace ndcl {
namespace {

/// The directions at a node that count.
struct Ways {
  bool out = false;
  bool in = false;
};

Wide largest_installation(const Network& network, LinkId link) {
  Wide built = 0;
  for (const VariableId size : network.sizes_of(link)) {
    const Wide own = Wide{network.variables[size].capacity} * network.variables[size].max_units;
    built = network.links[link].mixes_sizes() ? built + own : std::max(built, own);
  }
  return built;
}

// Each unit of load pays a price to cross the node's arcs. The limit's multiplier takes that income from all links but
// the largest that it allows.
std::optional<Infeasibility> test_node(const Network& network, const Limit& limit, Ways ways, Wide demand) {
  const int node = limit.derivation.index;
  std::vector<ArcId> priced;
  std::vector<Wide> gains;
  Wide capacity = 0;
  for (const LinkId link : limit.links) {
    const Arc& row = network.stated().arcs()[link.number()];
    int capacities = 0;
    for (const ArcId arc : network.arcs_over[link]) {
      const bool leaves = (arc == forward_arc(link) ? row.tail : row.head) == node;
      if (row.tail == row.head || !(network.links[link].is_shared() || (leaves ? ways.out : ways.in))) continue;
      priced.push_back(arc);
      capacities = network.links[link].is_duplex() ? capacities + 1 : 1;
    }
    capacity += Wide{capacities} * network.links[link].existing();
    gains.push_back(capacities * largest_installation(network, link));
  }
  std::ranges::sort(gains, std::greater<>());
  for (std::int64_t at = 0; at < limit.most; ++at) capacity += gains[at];
  const auto shortfall = static_cast<double>(demand - capacity);
  const auto largest = static_cast<double>(std::max(demand, gains.front()));
  if (shortfall <= 0 || shortfall < tolerance::least_shortfall * largest) return std::nullopt;

  const double price = 2 * (network.instance.cost_ceiling() + 1) / shortfall;
  ByArc<double> alpha(network.arcs.size());
  for (const ArcId arc : priced) alpha[arc] = price * static_cast<double>(network.link_of(arc).capacity);
  const auto amount = [&](Wide load) { return static_cast<double>(load) / network.instance.load_scale(); };
  return Infeasibility{
      fmt::format("a demand of {} must {} node {}, but with its max_arcs of {}, its largest arcs carry only {}",
                  amount(demand),
                  !ways.in    ? "leave"
                  : !ways.out ? "enter"
                              : "enter or leave",
                  network.stated().nodes()[node].id, limit.most, amount(capacity)),
      {.capacity_prices = stated_alpha(network, alpha),
       .cuts = {{limit.derivation, price * static_cast<double>(gains[limit.most])}}}};
}

}  // namespace

std::optional<Infeasibility> find_short_limit(const Network& network) {
  std::vector<Wide> leaving(network.stated().nodes().size());
  std::vector<Wide> entering(leaving.size());
  for (const CommodityId id : network.starting.all()) {
    const Commodity& stated = network.stated().commodities()[id.number()];
    if (stated.is_optional()) continue;
    leaving[stated.origin] += network.commodities[id].total_demand();
    entering[stated.destination] += network.commodities[id].total_demand();
  }
  for (const Limit& limit : network.layout->listed()) {
    if (limit.derivation.kind != LayoutDerivation::Kind::max_arcs) break;
    for (const Ways ways : {Ways{true, false}, Ways{false, true}, Ways{true, true}}) {
      const Wide demand =
          (ways.out ? leaving[limit.derivation.index] : 0) + (ways.in ? entering[limit.derivation.index] : 0);
      if (std::optional<Infeasibility> found = test_node(network, limit, ways, demand)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace ndcl
