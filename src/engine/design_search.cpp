#include "engine/design_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/relaxation/readings.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

constexpr int counted_workers = 4;                 // Fixed, so that a run by iterations does not depend on the threads.
constexpr double first_moves_per_second = 20'000;  // Of one worker: a low guess, until a round has measured it.
constexpr double moving_share = 0.65;              // Of a round. The starts take the rest.
constexpr double spare_links = 4;         // Added to the open ones, so that a tiny design still gets some moves.
constexpr double most_generations = 1e6;  // Only so that the count fits an int.

}  // namespace

DesignSearch::DesignSearch(const Digraphs& graphs, const Relaxation& relaxation, BestPlan& best, const Options& options,
                           const Parameters& parameters, const Deadline& deadline)
    : searched_(relaxation.state().network, graphs, deadline),
      best_(best),
      parameters_(parameters.search),
      portfolio_(parameters.heuristics.all()),
      search_{relaxation,         graphs,
              searched_,          parameters.design,
              deadline,           options.iterations ? counted_workers : thread_count(),
              options.statistics, [this](const Plan& plan) { best_.offer(searched_.turned(plan)); }},
      random_(Random::mix(options.seed)),
      elite_(searched_.network(), std::max(parameters_.elite_size, search_.workers)),
      moves_per_second_(first_moves_per_second * search_.workers) {
  for (const Heuristic* heuristic : portfolio_) statistics_.of("heuristic", heuristic->name());
}

DesignSearch::Heuristics DesignSearch::applying(Role role, const Turn& turn) const {
  Heuristics found = portfolio_;
  std::erase_if(found, [&](const Heuristic* one) { return one->role() != role || !one->applies(search_, turn); });
  return found;
}

double DesignSearch::finishing_share(const Turn& turn) const {
  double share = 0;
  for (const Heuristic* finish : applying(Role::finish, turn)) share += finish->share_of_round();
  return share;
}

void DesignSearch::observe_best() {
  if (best_.cost() >= search_.best.cost) return;
  search_.best = searched_.turned(best_.plan());
  search_.profile = profile_of(Routing(searched_.network(), search_.best.pieces, search_.best.units));
}

// Turns that run side by side share the time, and the cheapest result has the gain. A first design gains nothing.
void DesignSearch::run(std::span<const Heuristic* const> heuristics, std::span<const Turn> turns) {
  if (is_over()) return;
  const double began = search_.deadline.seconds();
  const double before = best_.cost();
  const std::uint64_t seed = random_.bits();
  const auto count = static_cast<int>(turns.size());
  std::vector<ChainResult> results(count);
  run_tasks(count, [&](int at) {
    Random random(seed + Random::mix(at));
    results[at] = heuristics[at]->run(search_, turns[at], random);
  });
  const auto cheapest =
      std::ranges::min_element(results, {}, [](const ChainResult& one) { return one.best.cost; }) - results.begin();
  for (int at = 0; at < count; ++at) {
    if (heuristics[at]->role() == Role::start) ranking_.note(heuristics[at], results[at].best.cost);
    keep(std::move(results[at]));
  }
  for (int at = 0; at < count; ++at) {
    const bool has_won = at == cheapest && best_.cost() < before;
    statistics_.add({"heuristic", std::string(heuristics[at]->name()), (search_.deadline.seconds() - began) / count, 1,
                     has_won ? 1 : 0, has_won && std::isfinite(before) ? before - best_.cost() : 0});
  }
}

void DesignSearch::keep(ChainResult result) {
  search_.moves += result.moves;
  worker_seconds_ += result.worker_seconds;
  statistics_.add(result.move_statistics);
  if (result.best.exists()) {
    best_.offer(searched_.turned(result.best));
    if (result.moves > 0) elite_.add(result.best);
  } else if (faults_.empty() || (!result.faults.empty() && result.faults.size() < faults_.size())) {
    faults_ = std::move(result.faults);
  }
}

void DesignSearch::find_first(Plan start, const Budget& budget) {
  search_.start = searched_.turned(std::move(start.pieces));
  search_.start_units = std::move(start.units);
  for (const Heuristic* heuristic : portfolio_) {
    if (heuristic->role() != Role::first || is_over()) continue;
    observe_best();
    if (heuristic->applies(search_, {budget})) run(heuristic, {budget});
  }
  search_.start = {};
  search_.start_units = {};
}

// Before the last round, the starts share the time. The last is the leader's, but only once it has been tried: a
// newcomer first gets a part of it, in which it must beat what the others did in the round before.
const Heuristic* DesignSearch::drive_one_chain(const Budget& budget, bool is_last_round) {
  const int workers = search_.workers;
  const double main_share = 1 - finishing_share({budget});
  Heuristics starts = applying(Role::start, {budget.part(main_share), workers});
  const double trial_share = is_last_round ? parameters_.trial_share : main_share / static_cast<double>(starts.size());
  const auto trial = [&] { return Turn{budget.part(trial_share), workers}; };
  std::erase_if(starts, [&](const Heuristic* one) {
    return !(is_last_round && ranking_.has_tried(one)) && !one->applies(search_, trial());
  });
  double left = 1;
  if (!is_last_round) ranking_.begin_heat();
  for (const Heuristic* start : starts) {
    if (starts.size() == 1 || (is_last_round && ranking_.has_tried(start))) continue;
    run(start, trial());
    left -= trial_share;
  }
  if (starts.size() > 1 && !is_last_round) return nullptr;
  const Heuristic* leader = ranking_.leader(starts);
  const Budget own = budget.part(left - finishing_share({.budget = budget, .follows = leader}));
  run(leader, {.budget = own, .workers = workers, .is_only_chain = true});
  return leader;
}

// In each generation, every worker runs a start of its own. The later ones are children of the elite pool.
void DesignSearch::evolve(const Budget& budget, int generations) {
  const std::int64_t before = search_.moves;
  const auto own_budget = [&] { return budget.part(1.0 / generations).for_each_of(search_.workers); };
  const Heuristics starts = applying(Role::start, {own_budget()});
  ranking_.begin_heat();
  for (int generation = 0; generation < generations && !is_over() && budget.used(search_.moves - before) < 1;
       ++generation) {
    const bool are_children = elite_.size() > 1 && generation >= parameters_.fresh_share * generations;
    Heuristics drawn;
    std::vector<Turn> turns;
    for (int worker = 0; worker < search_.workers; ++worker) {
      drawn.push_back(ranking_.draw(starts, parameters_.telling_lag, parameters_.least_odds, random_));
      turns.push_back(
          {own_budget(), 1, are_children ? elite_.draw_heritage(parameters_.heritage, random_) : ByLink<double>()});
    }
    run(drawn, turns);
  }
}

// The finishes part what is left of the time by their shares.
void DesignSearch::finish(const Budget& budget, const Heuristic* follows) {
  const Turn whole{.budget = budget, .follows = follows};
  const double shares = finishing_share(whole);
  for (const Heuristic* heuristic : applying(Role::finish, whole)) {
    if (!best_.exists() || is_over()) return;
    observe_best();
    run(heuristic, {budget.part(heuristic->share_of_round() / shares), search_.workers});
  }
}

// With few moves for each open link, all workers drive one chain. With many, short chains are recombined.
void DesignSearch::improve(const Budget& budget, const Domain& promising, double gap, bool is_last_round) {
  if (budget.is_empty() || is_over()) return;
  observe_best();
  search_.promising = promising;
  search_.gap = gap;
  search_.is_gap_settled = is_last_round || budget.is_counted() || !best_.exists();
  search_.round_moves = budget.work(moves_per_second_);
  search_.moves_per_link = search_.round_moves / (spare_links + count_open_links(search_.relaxation.state()));
  worker_seconds_ = 0;
  const std::int64_t before = search_.moves;
  const double shortest = geometric(
      search_.suits_augmented_lagrangian() ? parameters_.shortest_augmented_chain : parameters_.shortest_chain,
      parameters_.shortest_divisible_chain, search_.programmed_share());
  const double chains_per_worker = search_.moves_per_link / shortest / search_.workers;
  const double least_moves = is_last_round ? parameters_.least_last_moves : parameters_.least_moves;
  const Turn main{budget.part(1 - finishing_share({budget})), search_.workers};
  const Heuristic* follows = nullptr;
  if (const Heuristics resumed = applying(Role::resume, main); !resumed.empty()) {
    follows = resumed.front();
    run(follows, {budget.part(1 - finishing_share({.budget = budget, .follows = follows})), search_.workers});
  } else if (chains_per_worker >= 2) {
    evolve(main.budget, static_cast<int>(std::min(
                            most_generations, std::round(std::pow(chains_per_worker, parameters_.generations_power)))));
  } else if (search_.round_moves > least_moves * static_cast<double>(search_.network().coarse_pieces) ||
             !best_.exists()) {
    follows = drive_one_chain(budget, is_last_round);
  }
  finish(budget.rest(search_.moves > before ? finishing_share({.budget = budget, .follows = follows}) : 1), follows);
  if (search_.moves > before && worker_seconds_ > 0)
    moves_per_second_ = moving_share * search_.workers * static_cast<double>(search_.moves - before) / worker_seconds_;
}

}  // namespace ndcl
