#include "design/repair.hpp"

#include <algorithm>
#include <cmath>

#include "design/router.hpp"

namespace ndcl {
namespace {

constexpr double first_haste = 1.4;  // The search mends what a hasty first route misses.

bool reroute(Routing& routing, const Guide& guide, Router& router, int copy, float haste = 1) {
  routing.lift(copy, 0, static_cast<int>(routing.path(copy).size()));
  if (!router.find(routing, guide, routing.gaps().front(), {.all_arcs = true, .haste = haste}, Router::no_limit)) {
    routing.roll_back();
    return false;
  }
  routing.lay(0, router.path());
  routing.commit();
  return true;
}

}  // namespace

double overload_price(const Network& network) {
  double logarithms = 0;
  int count = 0;
  for (const NetworkArc& arc : network.arcs) {
    if (!arc.useful || arc.full_rate() == 0) continue;
    logarithms += std::log(arc.full_rate());
    ++count;
  }
  return count > 0 ? std::exp(logarithms / count) : 1;
}

std::vector<double> round_design(const Network& network, const std::vector<double>& fractional,
                                 const std::vector<std::shared_ptr<const Cut>>& cuts) {
  std::vector<double> units(fractional.size());
  std::transform(fractional.begin(), fractional.end(), units.begin(), [](double value) { return std::round(value); });
  for (const auto& cut : cuts) {
    if (!cut->flow.empty()) continue;
    auto missing = static_cast<double>(cut->least);
    for (const DesignTerm& term : cut->design) missing -= static_cast<double>(term.coefficient) * units[term.arc];
    for (std::size_t added = 0; missing > 0.5 && added < cut->design.size(); ++added) {
      const DesignTerm* best = nullptr;
      const auto shortfall = [&](const DesignTerm& term) { return fractional[term.arc] - units[term.arc]; };
      for (const DesignTerm& term : cut->design) {
        const NetworkArc& arc = network.arcs[term.arc];
        if (!arc.useful || units[term.arc] >= static_cast<double>(arc.units)) continue;
        if (best == nullptr || shortfall(term) > shortfall(*best)) best = &term;
      }
      if (best == nullptr) break;
      ++units[best->arc];
      missing -= static_cast<double>(best->coefficient);
    }
  }
  return units;
}

bool complete(Routing& routing, const Guide& guide, Random& random, const Deadline& deadline) {
  std::vector<int> missing;
  for (int copy = 0; copy < routing.copies(); ++copy) {
    if (routing.path(copy).empty()) missing.push_back(copy);
  }
  random.shuffle(missing);
  std::stable_sort(missing.begin(), missing.end(),
                   [&](int one, int other) { return routing.demand(one) > routing.demand(other); });
  Router router(routing.network());
  return std::all_of(missing.begin(), missing.end(), [&](int copy) {
    return !deadline.passed() && reroute(routing, guide, router, copy, first_haste);
  });
}

bool repair(Routing& routing, const Guide& guide, Random& random, const Deadline& deadline) {
  Router router(routing.network());
  std::vector<int> arcs;
  std::vector<int> users;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  for (int idle_rounds = 0; idle_rounds < 20 && !routing.overloaded_arcs().empty(); ++idle_rounds) {
    arcs = routing.overloaded_arcs();
    if (arcs.size() < fewest) idle_rounds = 0;
    fewest = std::min(fewest, arcs.size());
    random.shuffle(arcs);
    for (const int arc : arcs) {
      const Lane& lane = routing.lane(arc);
      if (lane.load <= lane.width) continue;
      routing.set_price(arc, std::min(1e18, lane.price * (1.2 + 0.6 * random.unit())));
      users = routing.users(arc);
      random.shuffle(users);
      for (auto user = users.begin(); user != users.end() && lane.load > lane.width; ++user) {
        if (deadline.passed()) return false;
        reroute(routing, guide, router, *user);
      }
    }
  }
  return routing.overloaded_arcs().empty();
}

std::vector<Overload> overloads_of(const Routing& routing) {
  std::vector<Overload> overloads;
  for (const int arc : routing.overloaded_arcs()) {
    const Load excess = routing.lane(arc).load - routing.network().stated_width(arc);
    overloads.push_back({arc, static_cast<double>(excess) / routing.network().instance.load_scale()});
  }
  std::ranges::sort(overloads, {}, [](const Overload& one) { return std::pair(-one.excess, one.arc); });
  return overloads;
}

}  // namespace ndcl
