#include "rules/trees/design/next_arcs.hpp"

namespace ndcl {

ArcId NextArcs::rival(int tree, ArcId arc) const {
  const NodeId node = network_->trees->owner_of(*network_, tree, arc);
  if (!node.exists()) return {};
  const std::vector<Entry>& entries = entries_[node];
  for (auto entry = std::ranges::lower_bound(entries, tree, {}, &Entry::tree);
       entry != entries.end() && entry->tree == tree; ++entry) {
    if (entry->arc != arc) return entry->arc;
  }
  return {};
}

void NextArcs::add(int tree, ArcId arc, Load amount) {
  const NodeId node = network_->trees->owner_of(*network_, tree, arc);
  if (!node.exists()) return;
  std::vector<Entry>& entries = entries_[node];
  const auto first = std::ranges::lower_bound(entries, tree, {}, &Entry::tree);
  const auto last = std::find_if(first, entries.end(), [&](const Entry& entry) { return entry.tree != tree; });
  const auto found = std::ranges::find(first, last, arc, &Entry::arc);
  if (found == last) {
    forks_ += first == last ? 0 : 1;
    entries.insert(found, {tree, arc, amount});
    return;
  }
  found->load += amount;
  if (found->load == 0) {
    forks_ -= last - first > 1 ? 1 : 0;
    entries.erase(found);
  }
}

bool NextArcs::admit(CommodityId commodity, std::span<const ArcId> path, Load amount) {
  const int tree = network_->trees->tree_of(commodity);
  if (tree < 0) return true;
  if (std::ranges::any_of(path, [&](ArcId arc) { return rival(tree, arc).exists(); })) return false;
  for (const ArcId arc : path) add(tree, arc, amount);
  return true;
}

}  // namespace ndcl
