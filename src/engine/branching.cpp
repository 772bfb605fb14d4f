#include "engine/branching.hpp"

#include <algorithm>

#include "bound/tree.hpp"
#include "model/tolerances.hpp"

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

void Branching::run(const Relaxation& root, std::int64_t most_iterations, const std::function<bool(double)>& goes_on) {
  const int width = options_.iterations ? counted_width : (thread_count() + 1) / 2;
  Tree tree(root, pseudo_costs_, {.width = width, .proof = options_.certificate}, parameters_, deadline_);
  const double ceiling = network_.instance.cost_ceiling();
  // A bound that is rounded up to this is above the ceiling, and then there is no design at all.
  const double beyond_ceiling = (1 + tolerance::cost_ceiling) * ceiling + 2 * network_.instance.cost_step() + 1;
  const double cutoff = std::min(incumbent_.plan().cost, beyond_ceiling);
  const double first = tree.bound().value();
  stuck_ = false;
  while (!stuck_ && !incumbent_.done() && !deadline_.passed() &&
         tree.iterations() + tree.most_iterations() <= most_iterations &&
         goes_on(cutoff > first ? (tree.bound().value() - first) / (cutoff - first) : 0)) {
    stuck_ = !tree.grow(cutoff);
    if (tree.bound().value() > ceiling) {
      incumbent_.offer_infeasible(explain_bottlenecks(network_, root));
    } else {
      incumbent_.offer_branched(tree.bound());
    }
    const double closing = seconds_per_price * static_cast<double>(tree.proof_size());
    deadline_.reserve(std::max(0.0, closing - reserved_));
    reserved_ = std::max(reserved_, closing);
  }
  iterations_ += tree.iterations();
  if (bound_ && tree.bound() <= *bound_) return;
  bound_ = tree.bound();
  branchings_ = tree.branchings();
  if (options_.certificate) proof_ = tree.proof();
}

void Branching::hand_over(std::optional<LowerBound> root_bound, Solution& solution) {
  if (!bound_ || !root_bound || *bound_ <= *root_bound) return;
  solution.branches = branchings_;
  if (solution.certificate) solution.certificate->tree = std::move(proof_);
}

}  // namespace ndcl
