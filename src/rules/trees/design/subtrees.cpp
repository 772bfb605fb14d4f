#include "rules/trees/design/subtrees.hpp"

#include <fmt/format.h>

#include <set>

namespace ndcl {
namespace {

/// Calls visit(piece, place) for the tree's pieces that take the arc, and that the trial has not removed.
template <class Visit>
void for_each_on_arc(const Trial& trial, int tree, ArcId arc, const Visit& visit) {
  const Routing& routing = trial.routing();
  for (const PieceId piece : routing.users(routing.network().arcs[arc].link)) {
    if (routing.network().trees->tree_of(routing.commodity_id(piece)) != tree || trial.is_removed(piece)) continue;
    const Path& path = routing.path(piece);
    if (const auto found = std::ranges::find(path, arc); found != path.end())
      visit(piece, static_cast<int>(found - path.begin()));
  }
}

}  // namespace

bool remove_subtree(Trial& trial, Trial::Subpath around, int at, Random& random) {
  const Routing& routing = trial.routing();
  const Network& network = routing.network();
  const int tree = network.trees->tree_of(routing.commodity_id(around.piece));
  if (tree < 0) return false;
  const auto is_private = [&](ArcId arc) { return !network.trees->owner_of(network, tree, arc).exists(); };
  const bool outwards = network.trees->runs_outwards(network, tree);
  const Path& own = routing.path(around.piece);
  const ArcId stem = own[outwards ? at + random.below(around.to - at) : at - random.below(at - around.from + 1)];
  if (is_private(stem)) {
    trial.remove(around.piece, 0, static_cast<int>(own.size()));  // It may go unserved, or be served.
    return true;
  }
  thread_local std::vector<Trial::Subpath> bundle;
  bundle.clear();
  for_each_on_arc(trial, tree, stem, [&](PieceId piece, int place) {
    const Path& path = routing.path(piece);
    bundle.push_back(
        outwards ? Trial::Subpath{piece, is_private(path.front()) ? 1 : 0, place + 1}
                 : Trial::Subpath{piece, place, static_cast<int>(path.size()) - (is_private(path.back()) ? 1 : 0)});
  });
  trial.remove(bundle);
  return true;
}

int evict_rivals(Trial& trial, CommodityId commodity, std::span<const ArcId> path) {
  const Routing& routing = trial.routing();
  const int tree = routing.network().trees->tree_of(commodity);
  int evicted = 0;
  for (const ArcId arc : path) {
    const ArcId rival = routing.next_arcs()->rival(tree, arc);
    if (!rival.exists()) continue;
    for_each_on_arc(trial, tree, rival, [&](PieceId piece, int /*place*/) {
      trial.remove(piece, 0, static_cast<int>(routing.path(piece).size()));
      trial.insert(evicted++, {});
    });
  }
  trial.commit();
  return evicted;
}

std::vector<std::string> incomplete_trees(const Routing& routing) {
  const Network& network = routing.network();
  std::set<int> seen;
  std::vector<std::string> sentences;
  for (const Piece& piece : routing.pieces()) {
    const int tree = network.trees->tree_of(piece.commodity);
    if (tree < 0 || piece.copies == 0 || !piece.path.empty() || !seen.insert(tree).second) continue;
    const Commodity& commodity = network.stated().commodities()[piece.commodity.number()];
    sentences.push_back(fmt::format("tree {} has no route that suits commodity {} beside the others",
                                    commodity.routing_tree, commodity.id));
  }
  return sentences;
}

}  // namespace ndcl
