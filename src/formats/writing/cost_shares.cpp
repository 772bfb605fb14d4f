// Each commodity's share of a design's cost. What is shared is divided in proportion to its use.
#include <algorithm>

#include "formats/writing/operating_tables.hpp"
#include "model/design_cost.hpp"
#include "ndcl/usage.hpp"
#include "rules/protection/model/walks.hpp"

namespace ndcl {
namespace {

struct CostShare {
  double amount = 0;
  double fixed = 0;
  double routing = 0;
  double hubs = 0;
  double unserved = 0;
};

/// By arc: the fixed cost of its loaded units, and how much of the measure that fills it they carry.
struct SharedArc {
  double cost = 0;
  bool by_second = false;
  double carried = 0;

  [[nodiscard]] double use_by(const Commodity& commodity, const Route& route) const {
    return (by_second ? commodity.second_demand : commodity.demand) * static_cast<double>(route.count);
  }
};

}  // namespace

WrittenTable cost_shares_table(const Instance& instance, const Design& design) {
  std::vector<SharedArc> arcs(instance.arcs().size());
  double idle_cost = 0;
  const std::vector<ArcUsage> usage = usage_of(instance, design);
  for (std::size_t at = 0; at < usage.size(); ++at) {
    const ArcUsage& used = usage[at];
    const double idle = used.load > 0 ? used.empty_cost : used.fixed_cost;
    arcs[design.open_arcs[at].arc] = {used.fixed_cost - idle, used.is_filled_by_second()};
    idle_cost += idle;
  }
  for_each_walk(design, [&](const Route& route) {
    for (const int arc : route.arcs)
      arcs[arc].carried += arcs[arc].use_by(instance.commodities()[route.commodity], route);
  });
  std::vector<double> hub_rates(instance.nodes().size());
  for (const HubUsage& hub : open_hubs(instance, design)) hub_rates[hub.node] = hub.load > 0 ? hub.cost / hub.load : 0;

  std::vector<CostShare> shares(instance.commodities().size());
  for (const Route& route : design.routes) {
    CostShare& share = shares[route.commodity];
    const double amount = amount_of(instance, route);
    share.amount += amount;
    for_each_walk(route, [&](const Route& walk) {
      bool is_first = true;
      for (const RouteStep& step : steps_of(instance, walk)) {
        const SharedArc& arc = arcs[step.arc];
        if (arc.carried > 0)
          share.fixed += arc.cost * arc.use_by(instance.commodities()[walk.commodity], walk) / arc.carried;
        share.routing += instance.arcs()[step.arc].unit_cost * amount;
        if (!std::exchange(is_first, false)) share.hubs += hub_rates[step.from] * amount;
      }
    });
  }
  for (const Unserved& left : unserved_of(instance, design)) shares[left.commodity].unserved = left.cost;

  // No load uses an idle unit. Its cost follows that of the loaded ones or, if those are free, the amounts.
  const auto weight = std::ranges::any_of(shares, &CostShare::fixed) ? &CostShare::fixed : &CostShare::amount;
  double all_weights = 0;
  for (const CostShare& share : shares) all_weights += share.*weight;

  WrittenTable table("cost_shares", {"commodity", "origin", "destination", "amount", "fixed_cost", "idle_cost",
                                     "routing_cost", "hub_cost", "unserved_cost", "cost"});
  for (std::size_t row = 0; row < shares.size(); ++row) {
    const Commodity& commodity = instance.commodities()[row];
    const CostShare& share = shares[row];
    const double idle = all_weights > 0 ? idle_cost * share.*weight / all_weights : 0;
    table.text(commodity.id)
        .text(instance.nodes()[commodity.origin].id)
        .text(instance.nodes()[commodity.destination].id);
    table.computed(share.amount).computed(share.fixed).computed(idle).computed(share.routing).computed(share.hubs);
    table.computed(share.unserved).computed(share.fixed + idle + share.routing + share.hubs + share.unserved);
  }
  return table;
}

}  // namespace ndcl
