#include "certificate/tree/fixings.hpp"

#include <algorithm>
#include <map>

#include "certificate/distances.hpp"
#include "certificate/packing.hpp"

// Each link is taken in turn, with its own capacity and linking prices set to zero. A simple route crosses it once at
// most, so the rest of such a route is no shorter than the distances to and from the link at the stated prices.
namespace ndcl::proof {
namespace {

/// By commodity: what a copy saves against its shortest path by the best route over a link. A detour is negative.
using Savings = std::map<ArcUse, Ticks>;

struct Users {
  Savings gaining{};
  std::optional<Ticks> most{};  ///< None if no commodity can use the link.
};

std::vector<Users> find_users(const Problem& problem, const Lagrangian& lagrangian, const ByCommodity<Ticks>& shortest,
                              const std::vector<LinkId>& links) {
  std::vector<Users> users(links.size());
  Distances<Ticks> behind(problem, false, &lagrangian.closed());
  Distances<Ticks> ahead(problem, true, &lagrangian.closed());
  for (const CommodityId id : problem.commodities()) {
    const Problem::Demand& commodity = problem.commodity(id);
    if (!commodity.needs_route()) continue;
    const std::map<ArcId, Ticks>& own = lagrangian.own_lengths(id);
    const auto length = [&](ArcId arc) -> Ticks {
      const auto found = own.find(arc);
      return found != own.end() ? found->second : lagrangian.rate(arc) * commodity.demand;
    };
    behind.settle_all(commodity.origin, id, length);
    ahead.settle_all(commodity.destination, id, length);
    for (std::size_t at = 0; at < links.size(); ++at) {
      const ArcId forward(links[at].number());
      for (const ArcId arc : {forward, problem.backward(links[at])}) {
        if (!arc.exists() || !problem.fits(id, arc)) continue;
        const auto [tail, head, link] = problem.arc(arc);
        if (lagrangian.closed()[link] || !behind.is_settled(tail) || !ahead.is_settled(head)) continue;
        Ticks saving = shortest[id] - behind.distance(tail) - ahead.distance(head) - length(arc) +
                       (lagrangian.rate(arc) - problem.unit_cost(arc)) * commodity.demand;
        const std::map<ArcUse, Ticks>& prices = lagrangian.linking_prices(link);
        if (const auto price = prices.find({arc, id}); price != prices.end()) saving += price->second;
        if (!users[at].most || saving > *users[at].most) users[at].most = saving;
        if (saving > 0) users[at].gaining[{forward, id}] = std::max(users[at].gaining[{forward, id}], saving);
      }
    }
  }
  return users;
}

/// The most that one or more copies on the link save together.
Ticks most_saved(const Problem& problem, LinkId link, const Users& users) {
  if (users.gaining.empty()) return users.most.value();
  Ticks all;
  Wide weight = 0;
  for (const auto& [use, saving] : users.gaining) {
    all += saving * problem.commodity(use.commodity).count;
    weight += Wide{problem.demand(use.commodity)} * problem.commodity(use.commodity).count;
  }
  const bool packs = problem.is_plain(link) && problem.units(link) == 1 && weight > problem.capacity(link);
  return packs ? best_packing(problem, link, users.gaining) : all;
}

/// The least that the link costs with any unit built, less what the cuts pay. The link must not be closed.
Ticks least_net_cost(const Problem& problem, const Lagrangian& lagrangian, const ByVariable<Units>& units,
                     LinkId link) {
  std::optional<Ticks> cheapest;
  Ticks paid_for;
  for (const VariableId size : problem.sizes(link)) {
    if (units[size].most == 0) continue;
    const Ticks cost = lagrangian.net_cost(size) + lagrangian.earned(link) * problem.capacity(size);
    if (!cheapest || cost < *cheapest) cheapest = cost;
    if (cost < 0) paid_for += cost * units[size].most;
  }
  const Ticks sizes = paid_for < 0 ? paid_for : cheapest.value();
  return problem.is_plain(link) ? sizes : sizes + lagrangian.net_cost(link);
}

}  // namespace

std::optional<Ticks> bound_on_users(const Problem& problem, const Lagrangian& lagrangian,
                                    const ByVariable<Units>& units, const std::vector<LinkId>& links,
                                    std::int64_t labels) {
  const std::optional<ByCommodity<Ticks>> shortest = lagrangian.shortest_paths(labels);
  if (!shortest) return std::nullopt;
  Ticks value = lagrangian.constant();
  for (const CommodityId id : problem.commodities()) value += (*shortest)[id] * problem.commodity(id).count;
  const std::vector<Users> users = find_users(problem, lagrangian, *shortest, links);
  std::optional<Ticks> least;
  for (std::size_t at = 0; at < links.size(); ++at) {
    if (!users[at].most) continue;
    const Ticks bound = value - lagrangian.own_term(links[at]) + least_net_cost(problem, lagrangian, units, links[at]) -
                        most_saved(problem, links[at], users[at]);
    if (!least || bound < *least) least = bound;
  }
  return least;
}

}  // namespace ndcl::proof
