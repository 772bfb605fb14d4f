#include "engine/design_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bound/relaxation/readings.hpp"
#include "design/beliefs/belief_propagation.hpp"
#include "design/dive.hpp"
#include "design/routing/repair.hpp"

namespace ndcl {
namespace {

constexpr int counted_workers = 4;                 // Fixed, so that a run by iterations does not depend on the threads.
constexpr double first_moves_per_second = 20'000;  // Of one worker: a low guess, until a round has measured it.
constexpr double spare_links = 4;           // Added to the open ones, so that a tiny design still gets some moves.
constexpr double prohibitive_weight = 1e6;  // In base weights.
constexpr double most_generations = 1e6;    // Only so that the count fits an int.
// An iteration of belief propagation takes about this long for each passage, and as long as a move for this many.
constexpr double seconds_per_passage = 7e-8;
constexpr double passages_per_move = 100;
constexpr double most_passages = 4e6;  // Of all chains that run at a time: 160 MB.

/// Whether each link is plain, and pays for one unit at most.
bool has_hard_capacities(const Network& network) {
  const Load total = total_demand(network);
  return total > 0 && network.is_plain() && std::ranges::all_of(network.links, [&](const Link& link) {
           return link.max_units <= 1 || link.fixed_cost == 0 || link.capacity >= total;
         });
}

}  // namespace

DesignSearch::DesignSearch(const Digraphs& graphs, const Relaxation& relaxation, Incumbent& incumbent,
                           const Options& options, const Parameters& parameters, const Deadline& deadline)
    : graphs_(graphs),
      searched_(relaxation.state().network, graphs, deadline),
      network_(searched_.network()),
      relaxation_(relaxation),
      incumbent_(incumbent),
      parameters_(parameters.search),
      design_parameters_(parameters.design),
      deadline_(deadline),
      workers_(options.iterations ? counted_workers : thread_count()),
      random_(Random::mix(options.seed)),
      elite_(network_, std::max(parameters_.elite_size, workers_)),
      race_(parameters_),
      moves_per_second_(first_moves_per_second * workers_) {}

// It pays only where loads come in like pieces, in many, or in many for each site.
bool DesignSearch::suits_augmented_lagrangian() const {
  return network_.equal_demands || network_.copies >= parameters_.many_copies || profile_.packs_sites();
}

bool DesignSearch::suits_rerouting(double moves_per_link) const {
  return suits_augmented_lagrangian() && !profile_.packs_sites() &&
         moves_per_link >= parameters_.least_rerouting_moves &&
         profile_.routing_ratio >= parameters_.least_rerouting_ratio && has_hard_capacities(network_);
}

double DesignSearch::belief_passages() const {
  return design_parameters_.beliefs.passages_per_hop * BeliefPropagation::mean_hops(relaxation_.state()) *
         static_cast<double>(network_.copies);
}

bool DesignSearch::suits_beliefs(const Budget& budget, int workers) const {
  if (!has_hard_capacities(network_) || network_.has_limits() || profile_.packs_sites() ||
      profile_.idle_share > parameters_.most_belief_idle_share ||
      BeliefPropagation::mean_hops(relaxation_.state()) > parameters_.most_belief_hops ||
      BeliefPropagation::cost_variation(relaxation_.state()) > parameters_.most_belief_variation)
    return false;
  const double passages = belief_passages();
  const double moves = budget.work(workers / seconds_per_passage / passages_per_move);
  return passages * workers_ / workers <= most_passages &&
         parameters_.belief_share * moves * passages_per_move / passages >= parameters_.fewest_belief_iterations;
}

Guide DesignSearch::guide_to(ByVariable<double> design) const {
  const DualState& state = relaxation_.state();
  return {fractional_point(state, std::move(design)), shadow_prices(state), searched_, design_parameters_.guide};
}

ChainSetup DesignSearch::chain_setup(double temperature_factor, int workers, Random& random) const {
  return {temperature_scale_ * parameters_.first_temperature * temperature_factor,
          temperature_scale_ * parameters_.last_temperature,
          workers,
          random.bits(),
          PenaltyMode::linear,
          extra_smoothing_};
}

// In a repeatable run, designs must reach the gate in a fixed order.
std::function<void(const Plan&)> DesignSearch::reporter(const Budget& budget) const {
  if (budget.is_counted()) return {};
  return [this](const Plan& plan) { incumbent_.offer(searched_.turned(plan)); };
}

bool DesignSearch::draws_ramps(bool alone, Random& random) const {
  return !network_.is_plain() && (alone || random.chance(parameters_.ramp_chance));
}

void DesignSearch::repair_paths(Paths paths, const std::optional<Budget>& budget) {
  if (paths.empty()) paths = for_each_copy(network_, relaxation_.paths());
  if (deadline_.passed()) return;
  Routing routing(network_, searched_.turned(std::move(paths)));
  Penalty penalty(network_, design_parameters_.penalty);
  // Every link is charged half: the Lagrangian paths are scattered, and the search will gather them.
  const Guide guide = guide_to(ByVariable<double>(network_.links.size(), 0.5));
  if (budget) penalty.set_weights(1, guide);  // By then, the shadow prices say which links are scarce.
  Repair repair(routing, penalty, guide, design_parameters_.repair, random_, deadline_);
  if (!repair.complete()) return;
  if (!repair.remove_overload(budget)) return note(overloads_of(routing));
  Plan plan;
  routing.save_to(plan);
  incumbent_.offer(searched_.turned(plan));
  if (profile_of(routing).idle_share <= parameters_.greedy_idle_share) return;
  Routing greedy(network_, {});
  // A weight near the links' rates would make overload cheaper than opening any link.
  if (!route_greedily(greedy, ByVariable<double>(network_.links.size(), 0), prohibitive_weight, random_) ||
      !greedy.overloaded_links().empty())
    return;
  greedy.save_to(plan);
  incumbent_.offer(searched_.turned(plan));
}

bool DesignSearch::route_greedily(Routing& routing, ByVariable<double> design, double weight, Random& random) const {
  Penalty penalty(network_, design_parameters_.penalty);
  const Guide guide = guide_to(std::move(design));
  penalty.set_weights(weight, guide);
  return Repair(routing, penalty, guide, design_parameters_.repair, random, deadline_).complete();
}

Paths DesignSearch::construct(ByVariable<double> design, Random& random) const {
  Routing routing(network_, {});
  route_greedily(routing, std::move(design), 1, random);
  return routing.paths();
}

ChainResult DesignSearch::from_start(const StartSetup& setup, const Budget& budget, Random& random) const {
  return setup.start == StartKind::dive ? from_dive(setup, budget, random) : from_beliefs(setup, budget, random);
}

ChainResult DesignSearch::from_dive(const StartSetup& setup, const Budget& budget, Random& random) const {
  ByLink<double> factors = setup.cost_factors;
  factors.resize(network_.links.size(), 1);
  for (double& factor : factors) factor *= 1 + parameters_.cost_noise * (2 * random.unit() - 1);
  Dive dive(relaxation_, searched_, design_parameters_, deadline_);
  const bool is_hurried =
      budget.work(moves_per_second_) < parameters_.hurried_moves * static_cast<double>(network_.copies);
  const double diving_share = is_hurried ? parameters_.hurried_diving_share : parameters_.diving_share;
  const Budget diving = budget.part(diving_share, parameters_.moves_per_dive_round);
  const double share_to_follow = diving_share * dive.descend(factors, diving);
  if (deadline_.passed()) return {};
  ByVariable<double> design = round_design(network_, dive.design(), relaxation_.pool().cuts());
  for (const VariableId variable : design.ids()) design[variable] = std::max(design[variable], dive.design()[variable]);
  const Paths start = construct(std::move(design), random);

  ChainSetup chain = chain_setup(setup.temperature_factor, setup.alone ? workers_ : 1, random);
  chain.mode = suits_augmented_lagrangian() ? PenaltyMode::augmented : PenaltyMode::linear;
  chain.ramps = draws_ramps(setup.alone, random);
  chain.report = reporter(budget);
  chain.new_guides =
      static_cast<int>(std::min(parameters_.most_followings, parameters_.following_share / share_to_follow));
  chain.next_guide = [&](const Routing& routing) -> const Guide& {
    dive.follow(routing);
    return dive.guide();
  };
  return anneal(dive.guide(), start, chain, design_parameters_, budget.rest());
}

ChainResult DesignSearch::from_beliefs(const StartSetup& setup, const Budget& budget, Random& random) const {
  const DualState& state = relaxation_.state();
  ByLink<double> factors = setup.cost_factors;
  factors.resize(network_.links.size(), 1);
  for (double& factor : factors) factor = std::pow(factor, parameters_.belief_perturbation);
  BeliefPropagation beliefs(network_, relaxation_, graphs_, factors, design_parameters_.beliefs, random.bits());
  const double moves_per_iteration = belief_passages() / passages_per_move / parameters_.belief_share;
  const Paths start = beliefs.run(budget.part(parameters_.belief_share, moves_per_iteration));
  if (deadline_.passed()) return {};

  ByVariable<double> design = state.design;
  ByLink<double> prices = shadow_prices(state);
  for (const LinkId link : prices.ids()) {
    design[link] = std::lerp(design[link], beliefs.open(link), parameters_.belief_guide_weight);
    prices[link] = std::lerp(prices[link],
                             parameters_.congestion_weight * beliefs.congestion_price(link) +
                                 prices[link] * parameters_.belief_shadow_weight,
                             beliefs.open(link));
  }
  const Guide guide(fractional_point(state, std::move(design)), std::move(prices), searched_, design_parameters_.guide);
  ChainSetup chain = chain_setup(1, setup.alone ? workers_ : 1, random);
  chain.first_temperature *= parameters_.belief_temperature;
  chain.last_temperature *= parameters_.belief_temperature;
  chain.mode = PenaltyMode::firm;
  chain.report = reporter(budget);
  return anneal(guide, start, chain, design_parameters_, budget.rest(1 - parameters_.belief_share));
}

// Recombination: a start in which the links of both parents are cheaper, and those of neither dearer.
ChainResult DesignSearch::from_parents(StartKind start, const Budget& budget, Random& random) const {
  const auto [first, second] = elite_.choose_parents(random);
  if (!random.chance(parameters_.diving_child_chance)) return from_crossover(first, second, budget, random);
  StartSetup setup{.start = start, .temperature_factor = parameters_.child_temperature};
  for (const LinkId link : network_.links.ids()) {
    const int parents = (first.is_open[link] ? 1 : 0) + (second.is_open[link] ? 1 : 0);
    setup.cost_factors.push_back(std::exp(parameters_.parent_perturbation * (1 - parents)));
  }
  return from_start(setup, budget, random);
}

// A child without a dive, which leaves all of the budget to its moves. Its guide leans towards the parents' links.
ChainResult DesignSearch::from_crossover(const ElitePool::Member& first, const ElitePool::Member& second,
                                         const Budget& budget, Random& random) const {
  ByVariable<double> inherited(network_.links.size());
  ByVariable<double> favoured(network_.links.size());
  for (const LinkId link : network_.links.ids()) {
    const double share = std::midpoint<double>(first.is_open[link], second.is_open[link]);
    favoured[link] = std::lerp(std::min(1.0, relaxation_.state().design[link]), share, parameters_.parents_weight);
    inherited[link] = first.is_open[link] == second.is_open[link] ? share : random.unit();
  }
  const Paths start =
      random.chance(parameters_.rebuild_chance) ? construct(std::move(inherited), random) : first.plan.paths;
  ChainSetup chain = chain_setup(parameters_.child_temperature, 1, random);
  chain.ramps = draws_ramps(false, random);
  return anneal(guide_to(std::move(favoured)), start, chain, design_parameters_, budget.rest());
}

// A warm run anneals the earlier design until it has more moves than the earlier run had, or a far wider gap.
bool DesignSearch::keeps_earlier_design(double moves, bool gap_is_known) const {
  if (!earlier_) return false;
  const bool far = gap_is_known && incumbent_.gap() > earlier_->gap + parameters_.far_gap;
  return moves_ == 0 || (!far && moves < static_cast<double>(earlier_->moves));
}

ChainResult DesignSearch::from_earlier_design(const Guide& guide, const Budget& budget) {
  const bool first = elite_.size() == 0;
  const double distance = first ? 0 : std::clamp((incumbent_.gap() - earlier_->gap) / parameters_.far_gap, 0.0, 1.0);
  const double factor = std::lerp(parameters_.near_temperature, parameters_.far_temperature, distance);
  return anneal(guide, first ? earlier_->paths : searched_.turned(incumbent_.plan().paths),
                chain_setup(factor, workers_, random_), design_parameters_, budget);
}

void DesignSearch::note(std::vector<Overload> overloads) {
  const auto total = [](const std::vector<Overload>& list) {
    return std::accumulate(list.begin(), list.end(), 0.0,
                           [](double sum, const Overload& one) { return sum + one.excess; });
  };
  if (overloads_.empty() || (!overloads.empty() && total(overloads) < total(overloads_)))
    overloads_ = std::move(overloads);
}

void DesignSearch::keep(ChainResult result) {
  moves_ += result.moves;
  worker_seconds_ += result.worker_seconds;
  if (!result.best.exists()) return note(std::move(result.overloads));
  incumbent_.offer(searched_.turned(result.best));
  elite_.add(std::move(result.best));
}

// Before the last round, the two kinds of start share the budget. The last round is the winner's alone.
double DesignSearch::drive_one_chain(const Guide& guide, const Budget& budget, double moves_per_link,
                                     bool is_last_round) {
  const double main_share = 1 - parameters_.polishing_share;
  if (!is_last_round && suits_beliefs(budget.part(main_share / 2), workers_)) {
    for (const StartKind start : {StartKind::beliefs, StartKind::dive}) {
      if (incumbent_.done()) break;
      ChainResult result = from_start({.start = start, .alone = true}, budget.part(main_share / 2), random_);
      race_.note(start, result.best.cost);
      keep(std::move(result));
    }
    return parameters_.polishing_share;
  }
  const StartKind start = suits_beliefs(budget.part(main_share), workers_) ? race_.leader() : StartKind::dive;
  if (start == StartKind::beliefs || !suits_rerouting(moves_per_link)) {
    keep(from_start({.start = start, .alone = true}, budget.part(main_share), random_));
    return parameters_.polishing_share;
  }
  const double after = parameters_.rerouting_share + parameters_.rerouted_polishing_share;
  keep(from_dive({.alone = true}, budget.part(1 - after), random_));
  polish(PenaltyMode::rerouting, guide, budget.part(parameters_.rerouting_share));
  return parameters_.rerouted_polishing_share;
}

// In each generation, every worker runs a chain of its own.
void DesignSearch::evolve(const Budget& budget, int generations) {
  const std::int64_t before = moves_;
  const auto own_budget = [&] { return budget.part(1.0 / generations).for_each_of(workers_); };
  const bool has_beliefs = suits_beliefs(own_budget(), 1);
  std::vector<ChainResult> results(workers_);
  std::vector<StartKind> starts(workers_, StartKind::dive);
  for (int generation = 0; generation < generations && !incumbent_.done(); ++generation) {
    if (budget.used(moves_ - before) >= 1) break;
    const std::uint64_t seed = random_.bits();
    const bool fresh = elite_.size() < 2 || generation < parameters_.fresh_share * generations;
    for (int worker = 0; has_beliefs && worker < workers_; ++worker)
      starts[worker] = random_.chance(race_.belief_chance()) ? StartKind::beliefs : StartKind::dive;
    run_tasks(workers_, [&](int worker) {
      Random random(seed + Random::mix(worker));
      results[worker] = fresh ? from_start({.start = starts[worker]}, own_budget(), random)
                              : from_parents(starts[worker], own_budget(), random);
    });
    for (int worker = 0; worker < workers_; ++worker) {
      if (fresh) race_.note(starts[worker], results[worker].best.cost);
      keep(std::move(results[worker]));
    }
  }
}

void DesignSearch::polish(PenaltyMode mode, const Guide& guide, const Budget& budget) {
  const Plan best = searched_.turned(incumbent_.plan());
  if (!best.exists() || incumbent_.done() || deadline_.passed()) return;
  const double temperature = temperature_scale_ * parameters_.last_temperature *
                             (mode == PenaltyMode::rerouting ? parameters_.rerouting_temperature : 1);
  const ChainSetup chain{temperature, parameters_.polishing_decay * temperature,
                         workers_,    random_.bits(),
                         mode,        parameters_.polishing_smoothing_share * extra_smoothing_};
  keep(anneal(guide, best.paths, chain, design_parameters_, budget));
}

// With few moves for each open link, all workers drive one chain. With many, short chains are recombined.
void DesignSearch::improve(const Budget& budget, bool is_last_round) {
  if (budget.is_empty() || deadline_.passed()) return;
  worker_seconds_ = 0;
  race_.begin_round();
  if (incumbent_.has_plan() && !profile_.packs_sites())
    profile_ = profile_of(Routing(network_, searched_.turned(incumbent_.plan().paths)));
  const std::int64_t before = moves_;
  const double moves = budget.work(moves_per_second_);
  const double moves_per_link = moves / (spare_links + count_open_links(relaxation_.state()));
  temperature_scale_ = std::clamp(
      std::min(std::sqrt(incumbent_.gap() / parameters_.wide_gap), std::cbrt(moves_per_link / parameters_.ample_moves)),
      parameters_.least_temperature_scale, 1.0);
  if (!network_.is_plain())
    extra_smoothing_ = parameters_.hurried_smoothing * std::max(0.0, 1 - moves_per_link / parameters_.ample_moves);
  const double shortest =
      suits_augmented_lagrangian() ? parameters_.shortest_augmented_chain : parameters_.shortest_chain;
  const double chains_per_worker = moves_per_link / shortest / workers_;
  const double least_moves = is_last_round ? parameters_.least_last_moves : parameters_.least_moves;
  // On the clock, the gap says little before the last round, since the bound is still catching up.
  const bool gap_is_known = is_last_round || budget.is_counted() || !incumbent_.has_plan();

  const Guide guide = guide_to(relaxation_.state().design);
  const Budget main = budget.part(1 - parameters_.polishing_share);
  double polishing_share = parameters_.polishing_share;
  if (keeps_earlier_design(moves, gap_is_known)) {
    keep(from_earlier_design(guide, main));
  } else if (chains_per_worker >= 2) {
    const double generations = std::round(std::pow(chains_per_worker, parameters_.generations_power));
    evolve(main, static_cast<int>(std::min(most_generations, generations)));
  } else if (moves > least_moves * static_cast<double>(network_.copies) || !incumbent_.has_plan()) {
    polishing_share = drive_one_chain(guide, budget, moves_per_link, is_last_round);
  } else {
    polishing_share = 1;
  }
  polish(PenaltyMode::strict, guide, budget.rest(polishing_share));

  if (moves_ > before && worker_seconds_ > 0)
    moves_per_second_ =
        (1 - parameters_.diving_share) * workers_ * static_cast<double>(moves_ - before) / worker_seconds_;
}

}  // namespace ndcl
