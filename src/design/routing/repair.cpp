#include "design/routing/repair.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "graph/limits/feasible_path.hpp"
#include "runtime/invariants.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

constexpr double least_saving = 1e-5;  // Of a path's cost. The router adds up floats, and less may be their round-off.

}  // namespace

Repair::Repair(Routing& routing, Penalty& penalty, const Guide& guide, const RepairParameters& parameters,
               Random& random, const Deadline& deadline)
    : routing_(routing),
      penalty_(penalty.linear()),
      guide_(guide),
      parameters_(parameters),
      random_(random),
      deadline_(deadline),
      trial_(routing, penalty),
      router_(routing.network()) {
  ensure(penalty.augmented() == nullptr, "repair works under the linear penalty");
}

bool Repair::reroute(PieceId piece, double heuristic_weight) {
  const Path& old = routing_.path(piece);
  if (routing_.demand(piece) == 0) return false;  // It has joined another since it was listed.
  trial_.remove(piece, 0, static_cast<int>(old.size()));
  const float limit = old.empty() ? Router::no_limit : static_cast<float>(-trial_.change() * (1 - least_saving));
  // New routes are for coarse pieces. Relief moves just the copies that are too many.
  const double part = old.empty() ? 1 : 0;
  const InsertionRule rule{.all_links = true,
                           .heuristic_weight = static_cast<float>(heuristic_weight),
                           .most_parts = parameters_.most_parts,
                           .probe_share = part,
                           .least_part = part};
  if (!router_.fill(trial_, 0, guide_, rule, limit)) {
    // Under limits the router is a heuristic, and may miss the few paths that keep them.
    const CommodityId commodity = routing_.commodity_id(piece);
    const bool needs_any = old.empty() && routing_.network().is_limited(commodity);
    const Path path = needs_any ? feasible_path(routing_.network(), commodity) : Path();
    if (path.empty()) {
      trial_.roll_back();
      return false;
    }
    trial_.insert(0, path);
  }
  trial_.commit();
  return true;
}

std::vector<PieceId> Repair::missing_pieces() {
  std::vector<PieceId> missing;
  for (const PieceId piece : routing_.pieces().ids()) {
    if (routing_.demand(piece) > 0 && routing_.path(piece).empty()) missing.push_back(piece);
  }
  random_.shuffle(missing);
  std::ranges::stable_sort(missing, std::greater<>(), [&](PieceId piece) { return routing_.demand(piece); });
  return missing;
}

bool Repair::complete() {
  return std::ranges::all_of(missing_pieces(), [&](PieceId piece) {
    return !deadline_.passed() && reroute(piece, parameters_.first_heuristic_weight);
  });
}

void Repair::complete_together(std::span<Repair* const> replicas) {
  const std::vector<PieceId> missing = replicas.front()->missing_pieces();
  const auto size = static_cast<std::int64_t>(missing.size());
  const auto count = static_cast<int>(replicas.size());
  const int batches = replicas.front()->parameters_.shared_batches;
  std::vector<Path> paths(missing.size());
  for (int batch = 0; batch <= batches && !replicas.front()->deadline_.passed(); ++batch) {
    const auto edge = [&](int at) { return size * std::clamp(at, 0, batches) / batches; };
    run_tasks(count, [&](int worker) {
      Repair& own = *replicas[worker];
      for (std::int64_t at = edge(batch - 1); at < edge(batch); ++at) {
        if (at % count == worker || paths[at].empty()) continue;
        own.trial_.remove(missing[at], 0, 0);
        own.trial_.insert(0, paths[at]);
        own.trial_.commit();
      }
      for (std::int64_t at = edge(batch); at < edge(batch + 1); ++at) {
        if (at % count == worker && own.reroute(missing[at], own.parameters_.first_heuristic_weight))
          paths[at] = own.routing_.path(missing[at]);
      }
    });
  }
}

// The weights fade so that old conflicts are forgotten. Otherwise two links that pass a piece back and forth soon
// outweigh all others by more than a float resolves.
void Repair::fade_weights() {
  for (const auto& [link, first] : raised_)
    penalty_.set_weight(link, first * std::pow(penalty_.weight(link) / first, parameters_.weight_memory));
}

int Repair::relieve(LinkId link) {
  const double fineness = routing_.network().mean_piece / routing_.network().mean_demand;
  const double growth = (parameters_.weight_growth + parameters_.growth_spread * random_.unit()) *
                        std::pow(fineness, parameters_.fineness_power);
  raised_.emplace(link, penalty_.weight(link));
  penalty_.set_weight(link, penalty_.weight(link) * growth);
  users_ = routing_.users(link);
  random_.shuffle(users_);
  int reroutes = 0;
  for (; reroutes < std::ssize(users_) && routing_.usage(link).is_overloaded() && !deadline_.passed(); ++reroutes)
    reroute(users_[reroutes], 1);
  return reroutes;
}

bool Repair::remove_overload(const std::optional<Budget>& budget) {
  penalty_.set_surcharge(routing_.network(), parameters_.surcharge_share);
  const double patience =
      parameters_.most_idle_reroutes * static_cast<double>(routing_.pieces().size()) + parameters_.spare_reroutes;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  std::int64_t reroutes = 0;
  std::int64_t idle_since = 0;
  for (int idle = 0; !routing_.overloaded_links().empty() && !deadline_.passed(); ++idle) {
    std::vector<LinkId> links = routing_.overloaded_links();
    if (links.size() < fewest) {
      fewest = links.size();
      idle_since = reroutes;
      idle = 0;
    }
    const bool has_stalled =
        idle >= parameters_.most_idle_sweeps || static_cast<double>(reroutes - idle_since) > patience;
    if (budget ? budget->used(reroutes) >= 1 : has_stalled) break;
    fade_weights();
    random_.shuffle(links);
    for (const LinkId link : links) reroutes += routing_.usage(link).is_overloaded() ? relieve(link) : 0;
  }
  return routing_.overloaded_links().empty();
}

ByVariable<double> round_design(const Network& network, const ByVariable<double>& fractional,
                                const std::vector<std::shared_ptr<const Cut>>& cuts) {
  ByVariable<double> units(fractional.size());
  std::transform(fractional.begin(), fractional.end(), units.begin(), [](double value) { return std::round(value); });
  for (const auto& cut : cuts) {
    if (!cut->flow.empty()) continue;
    auto missing = static_cast<double>(cut->least);
    for (const DesignTerm& term : cut->design) missing -= static_cast<double>(term.coefficient) * units[term.variable];
    for (std::size_t added = 0; missing > 0.5 && added < cut->design.size(); ++added) {
      const DesignTerm* best = nullptr;
      const auto shortfall = [&](const DesignTerm& term) { return fractional[term.variable] - units[term.variable]; };
      for (const DesignTerm& term : cut->design) {
        if (!network.domain.allows(network, network.variables[term.variable].link) ||
            units[term.variable] >= static_cast<double>(network.variables[term.variable].max_units))
          continue;
        if (best == nullptr || shortfall(term) > shortfall(*best)) best = &term;
      }
      if (best == nullptr) break;
      ++units[best->variable];
      missing -= static_cast<double>(best->coefficient);
    }
  }
  for (const VariableId size : IndexRange<VariableId>{network.link_count(), static_cast<int>(units.size())}) {
    if (units[size] > 0) units[network.variables[size].link] = 1;
  }
  return units;
}

std::vector<Overload> overloads_of(const Routing& routing) {
  std::vector<Overload> overloads;
  for (const LinkId link : routing.overloaded_links()) {
    const Load excess = routing.usage(link).load - routing.network().stated_max_load(link);
    overloads.push_back(routing.network().rewriting->restore(
        Overload{link.number(), static_cast<double>(excess) / routing.network().instance.load_scale()}));
  }
  std::ranges::sort(overloads, {}, [](const Overload& one) { return std::tuple(-one.excess, one.arc, one.node); });
  return overloads;
}

}  // namespace ndcl
