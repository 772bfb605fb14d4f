#include "engine/branching.hpp"

#include <algorithm>
#include <cmath>

#include "bound/shortage.hpp"
#include "bound/tree/tree.hpp"
#include "model/numbers/tolerances.hpp"

namespace ndcl {
namespace {

constexpr int counted_width = 2;            // Fixed, so that a run by iterations does not depend on the threads.
constexpr double seconds_per_price = 2e-7;  // To copy and write it.

}  // namespace

Branching::Branching(const Network& network, const Options& options, const TreeParameters& parameters,
                     Incumbent& incumbent, Deadline& deadline)
    : network_(network),
      options_(options),
      parameters_(parameters),
      incumbent_(incumbent),
      deadline_(deadline),
      pseudo_costs_(network, parameters) {}

void Branching::run(const Relaxation& root, double best_cost, std::int64_t most_iterations,
                    const std::function<bool(double)>& goes_on) {
  const double began = deadline_.seconds();
  const int width = options_.iterations ? counted_width : (thread_count() + 1) / 2;
  // Without a design, the tree may end by showing that there is none. Only its proof can make that an answer.
  const bool keeps_proof = options_.certificate || std::isinf(best_cost);
  Tree tree(root, pseudo_costs_, {.width = width, .proof = keeps_proof}, parameters_, deadline_);
  const double ceiling = network_.instance.cost_ceiling();
  // A bound that is rounded up to this is above the ceiling, and then there is no design at all.
  const double beyond_ceiling = (1 + tolerance::cost_ceiling) * ceiling + 2 * network_.instance.cost_step() + 1;
  const double cutoff = std::min(best_cost, beyond_ceiling);
  const double first = tree.bound().value();
  stuck_ = false;
  while (!stuck_ && !incumbent_.done() && !deadline_.passed() &&
         tree.iterations() + tree.most_iterations() <= most_iterations &&
         goes_on(cutoff > first ? (tree.bound().value() - first) / (cutoff - first) : 0)) {
    if (tree.is_proof_full() && !options_.certificate) tree.drop_proof();
    stuck_ = !tree.grow(cutoff);
    proves_infeasibility_ = tree.bound().value() > ceiling && tree.has_proof();
    if (proves_infeasibility_) {
      incumbent_.offer_infeasible(explain_bottlenecks(network_, root));
    } else {
      incumbent_.offer_bound(tree.bound().at_most(ceiling).value());
    }
    const double closing = options_.certificate ? seconds_per_price * static_cast<double>(tree.proof_size()) : 0;
    deadline_.reserve(std::max(0.0, closing - reserved_));
    reserved_ = std::max(reserved_, closing);
  }
  iterations_ += tree.iterations();
  const double gain = std::min(tree.bound().value(), cutoff) - std::max(first, bound_ ? bound_->value() : first);
  activity_.seconds += deadline_.seconds() - began;
  ++activity_.tries;
  activity_.successes += gain > 0 ? 1 : 0;
  activity_.gain += std::max(0.0, gain);
  if (bound_ && tree.bound() <= *bound_ && !proves_infeasibility_) return;
  bound_ = tree.bound();
  branchings_ = tree.branchings();
  if (options_.certificate || proves_infeasibility_) proof_ = tree.proof();
}

void Branching::hand_over(std::optional<LowerBound> root_bound, Solution& solution) {
  if (!bound_ || !root_bound || *bound_ <= *root_bound) return;
  solution.branches = branchings_;
  if (solution.certificate) solution.certificate->tree = std::move(proof_);
}

}  // namespace ndcl
