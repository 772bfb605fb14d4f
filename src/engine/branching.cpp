#include "engine/branching.hpp"

#include <algorithm>
#include <cmath>

#include "bound/shortage.hpp"
#include "design/routing/routing.hpp"
#include "model/numbers/tolerances.hpp"

namespace ndcl {
namespace {

constexpr int counted_width = 2;            // Fixed, so that a run by iterations does not depend on the threads.
constexpr double seconds_per_price = 2e-7;  // To copy and write it.

}  // namespace

Branching::Branching(const Network& network, const Options& options, const TreeParameters& parameters,
                     Incumbent& incumbent, BestPlan& best, Deadline& deadline)
    : network_(network),
      options_(options),
      parameters_(parameters),
      incumbent_(incumbent),
      best_(best),
      deadline_(deadline),
      pseudo_costs_(network, parameters) {}

double Branching::cutoff() const {
  // A bound that is rounded up to this is above the ceiling, and then there is no design at all.
  const Instance& instance = network_.instance;
  return std::min(best_.cost(), (1 + tolerance::cost_ceiling) * instance.cost_ceiling() + 2 * instance.cost_step() + 1);
}

// A better root has better cuts, and a much better design closes many more links.
bool Branching::is_outgrown(const Relaxation& root) const {
  const double gained = tree_->bound().value() - first_bound_;
  return stuck_ || root.estimate() - first_bound_ >= parameters_.replanting_share * gained ||
         2 * (cutoff() - first_bound_) < first_cutoff_ - first_bound_;
}

void Branching::plant(const Relaxation& root) {
  if (tree_) {
    harvest();
    std::ranges::copy(tree_->missing_rows(), std::back_inserter(rule_rows_));
  }
  std::optional<Relaxation> with_rows;
  if (!rule_rows_.empty()) {
    with_rows.emplace(root).add_cuts(rule_rows_);
    if (!with_rows->exact_pass().routes_all()) with_rows.reset();
  }
  const int width = options_.iterations ? counted_width : (thread_count() + 1) / 2;
  // Without a design, the tree may end by showing that there is none. Only its proof can make that an answer.
  const Tree::Limits limits{.width = width, .proof = options_.certificate || !best_.exists()};
  first_cutoff_ = cutoff();
  tree_.emplace(with_rows ? *with_rows : root, first_cutoff_, pseudo_costs_, limits, parameters_, deadline_);
  first_bound_ = tree_->bound().value();
}

void Branching::grow() {
  if (tree_->is_proof_full() && !options_.certificate) tree_->drop_proof();
  const double cost = cutoff();
  std::vector<Plan> plans(tree_->widest_batch());
  iterations_ -= tree_->iterations();
  stuck_ = !tree_->grow(cost, [&](int leaf, const ByCommodity<Path>& paths) {
    if (!seeks_designs_) return;
    Routing routing(network_, undivided(network_, paths));
    if (routing.faults() == 0 && routing.cost() < cost && is_complete(network_, routing.pieces()))
      routing.save_to(plans[leaf]);
  });
  iterations_ += tree_->iterations();
  for (const Plan& plan : plans) best_.offer(plan);
  const double closing = options_.certificate ? seconds_per_price * static_cast<double>(tree_->proof_size()) : 0;
  deadline_.reserve(std::max(0.0, closing - reserved_));
  reserved_ = std::max(reserved_, closing);
}

void Branching::run(const Relaxation& root, std::int64_t most_iterations, const std::function<bool(double)>& goes_on) {
  const double began = deadline_.seconds();
  const double before = std::max({root.estimate(), bound_ ? bound_->value() : 0, tree_ ? tree_->bound().value() : 0});
  if (!tree_ || is_outgrown(root)) plant(root);
  const std::int64_t first = iterations_;
  const double ceiling = network_.instance.cost_ceiling();
  const auto closed = [&] {
    return cutoff() > first_bound_ ? (tree_->bound().value() - first_bound_) / (cutoff() - first_bound_) : 0;
  };
  stuck_ = false;
  while (!stuck_ && !incumbent_.done() && !deadline_.passed() &&
         tree_->most_iterations() <= most_iterations - (iterations_ - first) && goes_on(closed())) {
    grow();
    proves_infeasibility_ = tree_->bound().value() > ceiling && tree_->has_proof();
    if (proves_infeasibility_) {
      incumbent_.offer_infeasible(explain_bottlenecks(network_, network_.has_rules() ? tree_->root() : root));
    } else {
      incumbent_.offer_bound(tree_->bound().at_most(ceiling).value());
    }
    if (stuck_ && !tree_->missing_rows().empty() && !incumbent_.done()) {
      plant(root);
      stuck_ = false;
    }
  }
  const double gain = std::min(tree_->bound().value(), cutoff()) - before;
  activity_.seconds += deadline_.seconds() - began;
  ++activity_.tries;
  activity_.successes += gain > 0 ? 1 : 0;
  activity_.gain += std::max(0.0, gain);
}

void Branching::harvest() {
  if (bound_ && tree_->bound() <= *bound_ && !proves_infeasibility_) return;
  bound_ = tree_->bound();
  branchings_ = tree_->branchings();
  if (options_.certificate || proves_infeasibility_) proof_ = tree_->proof();
}

void Branching::hand_over(std::optional<LowerBound> root_bound, Solution& solution) {
  if (tree_) harvest();
  if (!bound_ || !root_bound || *bound_ <= *root_bound) return;
  solution.branches = branchings_;
  if (solution.certificate) solution.certificate->tree = std::move(proof_);
}

}  // namespace ndcl
