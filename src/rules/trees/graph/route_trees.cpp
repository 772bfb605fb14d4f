#include "rules/trees/graph/route_trees.hpp"

#include "rules/trees/model/trees.hpp"

namespace ndcl {

std::shared_ptr<const RouteTrees> RouteTrees::of(const Network& network) {
  if (!network.stated().has_trees()) return nullptr;
  const StatedTrees stated(network.stated().commodities());
  std::vector<std::int64_t> copies(stated.count());
  for (const CommodityId id : network.starting.all()) {
    if (const int tree = stated.of[id.number()]; tree >= 0) copies[tree] += network.commodities[id].count;
  }
  const auto own = std::make_shared<RouteTrees>();
  std::vector<int> numbers(stated.count(), -1);
  for (int tree = 0; tree < stated.count(); ++tree) {
    if (copies[tree] < 2) continue;
    numbers[tree] = own->count();
    own->is_from_origin_.push_back(stated.is_from_origin[tree] ? 1 : 0);
    own->is_single_ = copies[tree] == network.copies;
  }
  own->trees_.assign(network.commodities.size(), -1);
  for (const CommodityId id : network.starting.all()) {
    if (const int tree = stated.of[id.number()]; tree >= 0) own->trees_[id] = numbers[tree];
  }
  own->first_private_ = NodeId(network.rewriting->first_private_node());
  return own->count() > 0 ? own : nullptr;
}

}  // namespace ndcl
