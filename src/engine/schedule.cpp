#include "engine/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {

Schedule::Schedule(std::optional<std::int64_t> iterations, bool has_search, const Parameters& parameters,
                   const Deadline& deadline, bool is_resumed)
    : iterations_(iterations),
      shared_(has_search && !iterations),
      is_resumed_(is_resumed),
      parameters_(parameters.schedule),
      warm_up_(parameters.bound.root.warm_up),
      deadline_(deadline) {}

// A round ends at the limit over a power of the growth, and is at least as long as all that came before it.
bool Schedule::begin_round() {
  const double limit = iterations_ ? static_cast<double>(*iterations_) : deadline_.limit();
  begin_ = iterations_ ? end_ : deadline_.seconds();
  if (begin_ >= limit) return false;
  const double least =
      std::max(iterations_ ? parameters_.first_round_iterations : parameters_.first_round_seconds, 2 * begin_);
  end_ = std::isinf(limit) ? least * parameters_.round_growth / 2 : limit;
  while (end_ / parameters_.round_growth >= least) end_ /= parameters_.round_growth;
  last_ = end_ >= limit;
  round_.emplace(iterations_ ? Budget::of_work(deadline_, end_ - begin_, begin_)
                             : Budget::of_seconds(deadline_, end_ - begin_));
  return true;
}

void Schedule::share_what_is_left() {
  if (!iterations_) round_.emplace(Budget::of_seconds(deadline_, end_ - deadline_.seconds()));
}

double Schedule::root_share(const RelaxAndCut& root, double gap) const {
  // A run by iterations takes all that it was asked for.
  if (!shared_) return iterations_ || !root.converged() ? 1 : 0;
  const bool pays = (root.iterations() < warm_up_ && gap > parameters_.narrow_gap) ||
                    root.recent_gain() > parameters_.paying_gain * gap;
  if ((gap >= 1 && pays) || (root.iterations() < parameters_.fewest_to_guide && !last_))
    return parameters_.unguided_share;
  if (pays && !(last_ && (is_resumed_ || gap > parameters_.poor_gap))) return parameters_.paying_share;
  return root.converged() ? parameters_.root_share : parameters_.settled_share;
}

double Schedule::share_before_tree() const { return shared_ ? parameters_.root_share : parameters_.settled_share; }

double Schedule::tree_share(double closed, bool search_has_stalled) const {
  if (!shared_) return 1;
  const double share = std::clamp(parameters_.branching_reward * closed, parameters_.settled_share,
                                  std::max(closed, parameters_.most_branching_share));
  return search_has_stalled ? 1 - parameters_.stalled_search_share * (1 - share) : share;
}

Budget Schedule::search_budget() const {
  if (iterations_) return Budget::of_work(deadline_, parameters_.moves_per_iteration * (end_ - begin_));
  return Budget::of_seconds(deadline_, std::min(end_, deadline_.limit()) - deadline_.seconds());
}

Budget Schedule::repair_budget() const { return search_budget().part(parameters_.repair_share); }

}  // namespace ndcl
