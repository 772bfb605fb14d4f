#include "rules/trees/design/subtree_annealing.hpp"

#include <cmath>

#include "rules/trees/design/subtree_mover.hpp"
#include "runtime/invariants.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

constexpr int subtree_moves_per_move = 10;  // They take about as long as one of a routing, in which budgets count.
constexpr int subtree_epoch = 200;          // Moves between two looks at the clock, in which the overload can answer.
constexpr double overload_pace = 0.05;      // The most by which the logarithm of its weight changes in an epoch.
constexpr double weight_range = 1e6;        // The weight stays within this factor of its first, and so finite.

ChainResult run_subtree_chain(const Search& search, const Stems& stems, const Pieces& start, const Budget& budget,
                              const SubtreeParameters& parameters, Random random) {
  const Network& network = search.network();
  SingleTree tree(network, stems, start);
  SubtreeMover mover(network, stems, tree, parameters, random);
  double arcs = 0;
  for (const NodeId node : network.nodes()) arcs += tree[node].stem != nullptr && tree[node].cost > 0 ? 1 : 0;
  const double unit = arcs > 0 ? tree.cost() / arcs : 1;
  const double first_weight = unit / network.mean_piece;
  const auto surcharge =
      static_cast<Load>(network.equal_demands ? 0 : parameters.surcharge_share * network.mean_demand);
  double weight = first_weight;
  double best = std::numeric_limits<double>::infinity();
  std::int64_t moves = 0;
  for (double used = 0; (used = budget.used(moves)) < 1; moves += subtree_epoch / subtree_moves_per_move) {
    const double temperature = unit * geometric(parameters.first_temperature, parameters.last_temperature, used);
    tree.set_penalty(weight, surcharge);
    double overloaded = 0;
    for (int move = 0; move < subtree_epoch; ++move) {
      if (mover.move(-temperature * std::log(random.unit())) && tree.cost() < best && tree.is_feasible()) {
        best = tree.cost();
        tree.save();
      }
      overloaded += tree.overloaded();
    }
    const double wanted = geometric(parameters.first_overloaded * (1 + arcs), parameters.last_overloaded, used);
    const double error = std::min(1.0, overloaded / subtree_epoch / wanted - 1);
    weight =
        std::clamp(weight * std::exp(overload_pace * error), first_weight / weight_range, first_weight * weight_range);
    tree.adapt_layout(geometric(parameters.first_tolerance, parameters.last_tolerance, used),
                      search.parameters.penalty.weight_pace);
  }
  if (std::isinf(best)) tree.save();
  Routing routing(network, tree.pieces());
  ChainResult result = ChainResult::of(routing);
  ensure(result.best.exists() || std::isinf(best), "a single tree that is feasible is so as a routing");
  result.moves = moves;
  return result;
}

}  // namespace

bool is_single_tree(const Network& searched) {
  return searched.trees && searched.trees->is_single() && !searched.trees->runs_outwards(searched, 0) &&
         !searched.has_limits() && !searched.stated().has_optional_demand();
}

ChainResult anneal_subtrees(const Search& search, const Turn& turn, const SubtreeParameters& parameters,
                            Random& random) {
  const double began = search.deadline.seconds();
  const Pieces start = search.best.exists()
                           ? search.best.pieces
                           : search.route_greedily(search.relaxation.state().design, 1, 1, random).pieces();
  if (!is_complete(search.network(), start)) return {};
  const Stems stems(search.searched);
  const Budget budget = turn.budget.rest().for_each_of(turn.workers);
  const std::uint64_t seed = random.bits();
  std::vector<ChainResult> results(turn.workers);
  run_tasks(turn.workers, [&](int worker) {
    results[worker] = run_subtree_chain(search, stems, start, budget, parameters, Random(seed + Random::mix(worker)));
  });
  std::int64_t moves = 0;
  for (const ChainResult& one : results) moves += one.moves;
  ChainResult result =
      std::move(*std::ranges::min_element(results, {}, [](const ChainResult& one) { return one.best.cost; }));
  result.moves = moves;
  result.worker_seconds = (search.deadline.seconds() - began) * turn.workers;
  return result;
}

}  // namespace ndcl
