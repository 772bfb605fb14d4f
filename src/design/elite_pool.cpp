#include "design/elite_pool.hpp"

#include <algorithm>

namespace ndcl {

void ElitePool::add(const Plan& plan) {
  ByLink<bool> is_open(network_.links.size());
  for (const Piece& piece : plan.pieces) {
    for (const ArcId arc : piece.path) is_open[network_.arcs[arc].link] = true;
  }
  const auto twin = std::ranges::find(members_, is_open, &Member::is_open);
  if (twin == members_.end()) {
    members_.push_back({plan.cost, std::move(is_open)});
  } else {
    twin->cost = std::min(twin->cost, plan.cost);
  }
  std::ranges::stable_sort(members_, {}, &Member::cost);
  if (members_.size() > capacity_) members_.pop_back();
}

ByLink<double> ElitePool::draw_heritage(double strength, Random& random) const {
  const int count = static_cast<int>(members_.size());
  const int first = std::min(random.below(count), random.below(count));
  const int second = (first + 1 + random.below(count - 1)) % count;
  ByLink<double> heritage(network_.links.size(), strength);
  for (const int parent : {first, second}) {
    for (const LinkId link : heritage.ids()) heritage[link] -= members_[parent].is_open[link] ? strength : 0;
  }
  return heritage;
}

}  // namespace ndcl
