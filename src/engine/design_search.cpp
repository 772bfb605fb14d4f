#include "engine/design_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "design/dive.hpp"
#include "design/pressure.hpp"
#include "design/repair.hpp"

namespace ndcl {
namespace {

constexpr double diving_share = 0.35;     // Of a chain's time.
constexpr double following_share = 0.08;  // Likewise: for the dive to follow the chain,
constexpr double most_followings = 8;     // at most so many times.
constexpr double cost_noise = 0.11;
constexpr double diving_child_chance = 0.7;  // Otherwise the child is made from its parents' arcs directly.
constexpr double parent_tilt = 0.7;
constexpr double diving_child_heat = 0.65;
constexpr double hot = 0.1;  // Temperatures, as shares of the mean cost per open arc.
constexpr double cold = 0.012;
constexpr double parent_weight = 0.3;   // Of each parent's arcs in a child's guide.
constexpr double rebuild_chance = 0.5;  // Otherwise the child starts as its first parent.
constexpr double child_heat = 0.6;
constexpr double fresh_share = 0.35;     // The generations that start from dives.
constexpr double shortest_chain = 1000;  // Moves for each open arc.
constexpr double shortest_fine_chain = 2500;
constexpr double wide_gap = 0.06;    // Below it, designs differ by less, and the temperatures are lower.
constexpr double ample_moves = 250;  // For each open arc. With fewer, a chain has no time to cool from far.
constexpr double least_heat = 0.5;
constexpr int counted_lanes = 4;  // Fixed, so that a run by iterations does not depend on the threads.
constexpr std::size_t most_elite = 6;
constexpr double moves_per_dive_round = 1000;
constexpr double elastic_chance = 0.75;
constexpr double least_moves = 6;       // For each copy. With fewer, a new design could not be routed and mended.
constexpr double least_last_moves = 2;  // In the last stage, a failed attempt holds up no later one.
constexpr int many_copies = 1000;
constexpr double polishing_share = 0.06;
constexpr double far_gap = 0.05;            // A gap this much above the origin's calls for a new design.
constexpr double least_rework_heat = 0.22;  // Shares of `hot`: at the origin's gap,
constexpr double most_rework_heat = 0.9;    // and far from it.

/// Whether loads come in like pieces, or in many. Only then does elastic capacity pay.
bool is_fine(const Network& network) { return network.equal_demands || network.copies >= many_copies; }

/// 1 for each arc that the plan uses.
std::vector<double> used_arcs(const Network& network, const Plan& plan) {
  std::vector<double> used(network.arcs.size());
  for (const Path& path : plan.paths) {
    for (const int arc : path) used[arc] = 1;
  }
  return used;
}

}  // namespace

DesignSearch::DesignSearch(const Network& network, const Digraphs& graphs, const Relaxation& relaxation,
                           Incumbent& incumbent, const Options& options, const Deadline& deadline)
    : network_(network),
      relaxation_(relaxation),
      incumbent_(incumbent),
      deadline_(deadline),
      counted_(options.iterations.has_value()),
      lanes_(counted_ ? counted_lanes : thread_count()),
      random_(Random::mix(options.seed)),
      bounds_(graphs, network, deadline),
      moves_per_second_(20'000.0 * lanes_) {}

Allowance DesignSearch::allow(double size) const {
  return counted_ ? Allowance::of_steps(deadline_, size) : Allowance::of_seconds(deadline_, size);
}

Guide DesignSearch::guide_to(std::vector<double> design) const {
  return {relaxation_.point(std::move(design)), relaxation_.rents(), bounds_};
}

void DesignSearch::repair_paths(Paths paths) {
  if (paths.empty()) paths = for_each_copy(network_, relaxation_.paths());
  if (deadline_.passed()) return;
  Routing routing(network_, paths, overload_price(network_));
  // Every arc is charged half: the Lagrangian paths are scattered, and the search will gather them.
  const Guide guide = guide_to(std::vector<double>(network_.arcs.size(), 0.5));
  if (!complete(routing, guide, random_, deadline_)) return;
  if (!repair(routing, guide, random_, deadline_)) return note(overloads_of(routing));
  Plan plan;
  routing.save_to(plan);
  incumbent_.offer(plan);
}

Paths DesignSearch::construct(const std::vector<double>& design, Random& random) const {
  Routing routing(network_, {}, overload_price(network_));
  const Guide guide = guide_to(design);
  price_overload(1, guide, overload_price(network_), routing);
  complete(routing, guide, random, deadline_);
  return routing.paths();
}

Annealed DesignSearch::from_dive(const Descent& descent, double size, Random& random) const {
  const Allowance allowance = allow(size);
  std::vector<double> factors(network_.arcs.size());
  for (std::size_t arc = 0; arc < factors.size(); ++arc) {
    const double noise = 1 + cost_noise * (2 * random.unit() - 1);  // It makes one dive differ from the next.
    factors[arc] = descent.tilts.empty() ? noise : noise * std::exp(descent.tilts[arc]);
  }
  Dive dive(network_, relaxation_, bounds_);
  const Allowance diving = allow(counted_ ? size / moves_per_dive_round : diving_share * size);
  const double round_share = diving_share * dive.descend(factors, diving);
  if (deadline_.passed()) return {};
  std::vector<double> design = round_design(network_, dive.design(), relaxation_.pool().cuts());
  for (std::size_t arc = 0; arc < design.size(); ++arc) design[arc] = std::max(design[arc], dive.design()[arc]);
  const Paths start = construct(design, random);
  const bool elastic = is_fine(network_) && (descent.alone || random.chance(elastic_chance));
  const Style style = elastic ? Style::elastic : Style::rigid;
  std::function<void(const Plan&)> report;
  if (!counted_) report = [&](const Plan& plan) { incumbent_.offer(plan); };
  const double followings = std::min(most_followings, following_share / (Dive::rounds_to_follow * round_share));
  const auto follow = [&](const Routing& routing) -> const Guide& {
    dive.follow(routing, deadline_);
    return dive.guide();
  };
  const Cooling cooling{heat_ * hot * descent.heat, heat_ * cold, descent.alone ? lanes_ : 1, random.bits(), style};
  return anneal(dive.guide(), start, cooling, allowance.rest(), report, {static_cast<int>(followings), follow});
}

// Crosses two elite designs. Either a dive finds the child, with the arcs of both cheaper and those of neither dearer,
// or it is built on their arcs, which the guide then favours.
Annealed DesignSearch::from_elite(double size, Random& random) const {
  const Allowance allowance = allow(size);
  const int count = static_cast<int>(elite_.size());
  const int first = std::min(random.below(count), random.below(count));
  const int second = (first + 1 + random.below(count - 1)) % count;
  std::vector<double> both = used_arcs(network_, elite_[first]);
  const std::vector<double> other = used_arcs(network_, elite_[second]);
  if (random.chance(diving_child_chance)) {
    std::vector<double> tilts(both.size());
    for (std::size_t arc = 0; arc < both.size(); ++arc) tilts[arc] = parent_tilt * (1 - both[arc] - other[arc]);
    return from_dive({.tilts = std::move(tilts), .heat = diving_child_heat}, size, random);
  }
  std::vector<double> favoured(both.size());
  for (std::size_t arc = 0; arc < both.size(); ++arc) {
    favoured[arc] =
        parent_weight * (both[arc] + other[arc]) + (1 - 2 * parent_weight) * std::min(1.0, relaxation_.design()[arc]);
    both[arc] = both[arc] == other[arc] ? both[arc] : random.unit();
  }
  const Paths start = random.chance(rebuild_chance) ? construct(both, random) : elite_[first].paths;
  const double temperature = hot * child_heat * (0.5 + random.unit());
  return anneal(guide_to(std::move(favoured)), start, {heat_ * temperature, heat_ * cold, 1, random.bits()},
                allowance.rest());
}

// The further the gap is above the origin's, the more of the design is melted.
Annealed DesignSearch::from_origin(const Guide& guide, double size, Random& random) const {
  const double distance = elite_.empty() ? 0 : std::clamp((incumbent_.gap() - origin_->gap) / far_gap, 0.0, 1.0);
  const double temperature = hot * std::lerp(least_rework_heat, most_rework_heat, distance);
  return anneal(guide, elite_.empty() ? origin_->paths : incumbent_.plan().paths,
                {heat_ * temperature, heat_ * cold, lanes_, random.bits()}, allow(size));
}

void DesignSearch::note(std::vector<Overload> overloads) {
  const auto total = [](const std::vector<Overload>& list) {
    return std::accumulate(list.begin(), list.end(), 0.0,
                           [](double sum, const Overload& one) { return sum + one.excess; });
  };
  if (overloads_.empty() || (!overloads.empty() && total(overloads) < total(overloads_)))
    overloads_ = std::move(overloads);
}

void DesignSearch::keep(Annealed result) {
  moves_ += result.moves;
  lane_seconds_ += result.seconds * result.workers;
  if (!result.best.exists()) return note(std::move(result.overloads));
  incumbent_.offer(result.best);
  // Of two plans on the same arcs, only the cheaper stays.
  const std::vector<double> arcs = used_arcs(network_, result.best);
  const auto twin =
      std::find_if(elite_.begin(), elite_.end(), [&](const Plan& plan) { return used_arcs(network_, plan) == arcs; });
  if (twin == elite_.end()) {
    elite_.push_back(std::move(result.best));
  } else if (result.best.cost < twin->cost) {
    *twin = std::move(result.best);
  }
  std::stable_sort(elite_.begin(), elite_.end(),
                   [](const Plan& one, const Plan& other) { return one.cost < other.cost; });
  elite_.resize(std::min(elite_.size(), std::max<std::size_t>(most_elite, lanes_)));
}

void DesignSearch::breed(double size, int generations) {
  const Allowance whole = allow(size);
  const std::int64_t before = moves_;
  const double each = size / generations / (counted_ ? lanes_ : 1);
  std::vector<Annealed> results(lanes_);
  for (int generation = 0; generation < generations && !incumbent_.done(); ++generation) {
    if (whole.used(moves_ - before) >= 1) break;
    const std::uint64_t seed = random_.bits();
    run_tasks(lanes_, [&](int lane) {
      Random random(seed + Random::mix(lane));
      const bool fresh = elite_.size() < 2 || generation < fresh_share * generations || random.chance(0.15);
      results[lane] = fresh ? from_dive({}, each, random) : from_elite(each, random);
    });
    for (Annealed& result : results) keep(std::move(result));
  }
}

// With few moves for each open arc, all threads drive one chain. With many, short chains breed.
void DesignSearch::improve(double size) {
  if (size <= 0 || deadline_.passed()) return;
  lane_seconds_ = 0;
  const std::int64_t before = moves_;
  const Allowance whole = allow(size);
  const double moves = counted_ ? size : size * moves_per_second_;
  const std::vector<double>& design = relaxation_.design();
  const double open = 4 + relaxation_.open_arcs();
  const Guide guide = guide_to(design);
  const double chains = moves / ((is_fine(network_) ? shortest_fine_chain : shortest_chain) * open);
  heat_ = std::clamp(std::min(std::sqrt(incumbent_.gap() / wide_gap), std::cbrt(moves / (ample_moves * open))),
                     least_heat, 1.0);
  const bool last = !counted_ && deadline_.seconds() + 1.5 * size > deadline_.limit();
  const double main_size = (1 - polishing_share) * size;
  // The gap says little before the last stage, since the bound is still catching up.
  const bool far = origin_ && (last || counted_ || !incumbent_.has_plan()) && moves_ > 0 &&
                   incumbent_.gap() > origin_->gap + far_gap;
  if (origin_ && !far && (moves_ == 0 || moves < static_cast<double>(origin_->moves))) {
    keep(from_origin(guide, main_size, random_));
  } else if (chains >= 2 * lanes_) {
    breed(main_size, static_cast<int>(std::min(1e6, std::pow(chains / lanes_, 0.85) + 0.5)));
  } else if (moves > (last ? least_last_moves : least_moves) * static_cast<double>(network_.copies) ||
             !incumbent_.has_plan()) {
    keep(from_dive({.alone = true}, main_size, random_));
  }

  const Plan best = incumbent_.plan();
  if (best.exists() && !incumbent_.done() && !deadline_.passed()) {
    const Allowance rest = counted_ ? allow(polishing_share * size) : whole.rest();
    keep(anneal(guide, best.paths, {heat_ * cold, 0.1 * heat_ * cold, lanes_, random_.bits(), Style::polishing}, rest));
  }
  if (moves_ > before) {
    moves_per_second_ =
        (1 - diving_share) * lanes_ * static_cast<double>(moves_ - before) / std::max(1e-4, lane_seconds_);
  }
}

}  // namespace ndcl
