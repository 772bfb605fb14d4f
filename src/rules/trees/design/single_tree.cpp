#include "rules/trees/design/single_tree.hpp"

namespace ndcl {

Stems::Stems(const SearchNetwork& searched)
    : stems_(searched.network().node_count), by_arc_(searched.network().arcs.size()), largest_loads_(stems_.size()) {
  const Network& network = searched.network();
  Load smallest = network.total_demand;
  for (const CommodityId id : network.starting.all())
    smallest = std::min(smallest, network.commodities[id].total_demand());
  for (const NodeId node : network.nodes()) {
    for (const ArcId id : network.leaving[node]) {
      if (!network.domain.allows(id)) continue;
      const NetworkArc& arc = network.arcs[id];
      Stem& stem = stems_[node].emplace_back(Stem{network.links[arc.link], arc.unit_cost, 0, id, arc.link, arc.head});
      stem.least = stem.cost(smallest);
      largest_loads_[node] = std::max(largest_loads_[node], stem.link.max_load());
    }
    std::ranges::stable_sort(stems_[node], {}, &Stem::least);
    for (const Stem& stem : stems_[node]) by_arc_[stem.arc] = &stem;
  }
  for (std::vector<Stem>& own : stems_) {
    for (Stem& stem : own) {
      // Of parallel links, one that is two-way stays itself.
      const ArcId back = network.opposite(stem.arc).exists() ? network.opposite(stem.arc) : searched.opposite(stem.arc);
      if (back.exists()) stem.opposite = by_arc_[back];
    }
  }
}

SingleTree::SingleTree(const Network& network, const Stems& stems, const Pieces& pieces)
    : network_(network),
      root_(network.commodities[network.starting.all().front()].destination),
      vertices_(network.node_count),
      is_edited_(network.node_count),
      saved_(network.node_count),
      unsaved_(network.node_count) {
  if (network.layout) {
    built_.emplace(network);
    layout_.emplace(network);
  }
  for (const Piece& piece : pieces) {
    for (const ArcId arc : piece.path) {
      vertices_[network.arcs[arc].tail].load += piece.copies * network.commodities[piece.commodity].demand;
      saved_[network.arcs[arc].tail] = stems.of(arc);
    }
  }
  vertices_[root_].load = network.total_demand;
  for (const NodeId node : network.nodes()) {
    if (saved_[node] != nullptr) link(node, *saved_[node]);
  }
  commit();
}

inline SingleTree::Vertex& SingleTree::edit(NodeId node) {
  if (std::exchange(is_edited_[node], 1) == 0) edited_.emplace_back(node, vertices_[node]);
  return vertices_[node];
}

inline void SingleTree::account(Vertex& vertex, int sign) {
  if (sign > 0) vertex.cost = vertex.stem->cost(vertex.load);
  totals_.cost += sign * vertex.cost;
  if (const Load most = vertex.stem->link.max_load(); vertex.load > most) {
    totals_.overloaded += sign;
    penalty_change_ += sign * overload_penalty(vertex.load, most);
  }
}

inline void SingleTree::set_built(const Vertex& vertex, bool is_there) {
  if (built_)
    penalty_change_ += layout_->set(*built_, vertex.stem->id, is_there && vertex.load > vertex.stem->link.existing());
}

void SingleTree::unlink(NodeId node) {
  Vertex& vertex = edit(node);
  account(vertex, -1);
  set_built(vertex, false);
  const NodeId parent = std::exchange(vertex.stem, nullptr)->head;
  if (NodeId before = vertices_[parent].child; before == node) {
    edit(parent).child = vertex.sibling;
  } else {
    while (vertices_[before].sibling != node) before = vertices_[before].sibling;
    edit(before).sibling = vertex.sibling;
  }
}

void SingleTree::link(NodeId node, const Stem& stem) {
  Vertex& vertex = edit(node);
  vertex.stem = &stem;
  vertex.sibling = std::exchange(edit(stem.head).child, node);
  account(vertex, 1);
  set_built(vertex, true);
}

void SingleTree::add_load(NodeId node, Load amount) {
  while (node != root_) {
    Vertex& vertex = edit(node);
    const Stem* const stem = vertex.stem;
    if (stem != nullptr && vertex.load + amount == 0) unlink(node);
    if (vertex.stem != nullptr) account(vertex, -1);
    vertex.load += amount;
    if (stem == nullptr) return;
    if (vertex.stem != nullptr) {
      account(vertex, 1);
      set_built(vertex, true);
    }
    node = stem->head;
  }
}

void SingleTree::cut(NodeId node) {
  const NodeId parent = vertices_[node].stem->head;
  unlink(node);
  add_load(parent, -vertices_[node].load);
}

void SingleTree::reroot(NodeId node) {
  const Stem* const stem = vertices_[node].stem;
  if (stem == nullptr) return;
  reroot(stem->head);
  unlink(node);
  Vertex& above = edit(stem->head);
  const Load whole = above.load;
  above.load -= std::exchange(edit(node).load, whole);
  if (above.load > 0) link(stem->head, *stem->opposite);
}

void SingleTree::hang(NodeId node, const Stem& stem) {
  link(node, stem);
  add_load(stem.head, vertices_[node].load);
}

void SingleTree::commit() {
  for (const auto& [node, before] : edited_) {
    is_edited_[node] = 0;
    unsaved_.set(node, vertices_[node].stem != saved_[node]);
  }
  edited_.clear();
  committed_ = totals_;
  penalty_change_ = 0;
}

void SingleTree::roll_back() {
  // A two-way link may have passed from one node to another, so all go before any comes back.
  for (const bool comes_back : {false, true}) {
    for (const auto& [node, before] : std::span(edited_).first(built_ ? edited_.size() : 0)) {
      const Vertex& now = vertices_[node];
      if (!comes_back && now.stem != nullptr && now.stem != before.stem) built_->set(now.stem->id, false);
      if (comes_back && before.stem != nullptr)
        built_->set(before.stem->id, before.load > before.stem->link.existing());
    }
  }
  for (const auto& [node, before] : edited_) {
    is_edited_[node] = 0;
    vertices_[node] = before;
  }
  edited_.clear();
  totals_ = committed_;
  penalty_change_ = 0;
}

void SingleTree::save() {
  while (!unsaved_.items().empty()) {
    const NodeId node = unsaved_.items().back();
    saved_[node] = vertices_[node].stem;
    unsaved_.set(node, false);
  }
}

Pieces SingleTree::pieces() const {
  ByCommodity<Path> paths(network_.commodities.size());
  for (const CommodityId id : network_.starting.all()) {
    for (NodeId node = network_.commodities[id].origin; node != root_; node = saved_[node]->head)
      paths[id].push_back(saved_[node]->arc);
  }
  return undivided(network_, paths);
}

}  // namespace ndcl
