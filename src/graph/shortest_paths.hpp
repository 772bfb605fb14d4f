#pragma once

#include <lemon/dijkstra.h>
#include <lemon/quad_heap.h>
#include <lemon/static_graph.h>

#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "graph/network.hpp"

namespace ndcl {

inline constexpr double unreachable = std::numeric_limits<double>::infinity();

/// The arcs of a domain as a LEMON graph, forwards or with every arc reversed. LEMON numbers them by "position".
class Digraph {
 public:
  Digraph(const Network& network, const Domain& domain, bool reversed)
      : positions_(network.arcs.size(), -1), degrees_(network.node_count) {
    std::vector<std::pair<int, int>> ends;
    for (const ArcId id : (reversed ? network.entering : network.leaving).all()) {
      const NetworkArc& arc = network.arcs[id];
      if (!domain.allows(id)) continue;
      positions_[id] = static_cast<int>(arcs_.size());
      arcs_.push_back(id);
      ++degrees_[arc.from(reversed)];
      ends.emplace_back(arc.from(reversed).number(), arc.to(reversed).number());
    }
    graph_.build(network.node_count, ends.begin(), ends.end());
  }

  [[nodiscard]] const lemon::StaticDigraph& graph() const { return graph_; }
  [[nodiscard]] int node_count() const { return graph_.nodeNum(); }
  [[nodiscard]] const std::vector<ArcId>& arcs() const { return arcs_; }
  [[nodiscard]] int degree(NodeId node) const { return degrees_[node]; }
  [[nodiscard]] IndexRange<int> positions_from(NodeId node) const {
    const int first =
        lemon::StaticDigraph::index(lemon::StaticDigraph::OutArcIt(graph_, lemon::StaticDigraph::node(node.number())));
    return {first, first + degrees_[node]};
  }
  [[nodiscard]] NodeId target(int position) const {
    return NodeId(lemon::StaticDigraph::index(graph_.target(lemon::StaticDigraph::arc(position))));
  }
  /// -1 for an arc outside the domain.
  [[nodiscard]] int position(ArcId arc) const { return positions_[arc]; }

  /// Puts values by arc into the order of positions.
  void arrange(const ByArc<double>& by_arc, std::vector<double>& by_position) const {
    by_position.resize(arcs_.size());
    for (std::size_t position = 0; position < arcs_.size(); ++position) by_position[position] = by_arc[arcs_[position]];
  }

 private:
  lemon::StaticDigraph graph_;
  std::vector<ArcId> arcs_;
  ByArc<int> positions_;
  ByNode<int> degrees_;
};

struct Digraphs {
  explicit Digraphs(const Network& network) : Digraphs(network, network.domain) {}
  Digraphs(const Network& network, const Domain& domain)
      : forward(network, domain, false),
        backward(network, domain, true),
        public_nodes(network.rewriting->first_private_node()) {}

  [[nodiscard]] const Digraph& along(bool reversed) const { return reversed ? backward : forward; }

  Digraph forward;
  Digraph backward;
  int public_nodes;  ///< Those that come before the private ends.
};

/// One thread's lemon::Dijkstra, reset in time proportional to the last search and not to the graph.
/// `Length` is called as length(position, tail, head), and gives `unreachable` for an arc to avoid.
template <class Length>
class ShortestPaths {
 public:
  explicit ShortestPaths(const Digraph& digraph)
      : digraph_(digraph),
        lengths_{&digraph.graph(), {}},
        predecessors_(digraph.node_count()),
        distances_(digraph.node_count()),
        states_(digraph.node_count()),
        heap_(states_),
        dijkstra_(digraph.graph(), lengths_) {
    dijkstra_.predMap(predecessors_).distMap(distances_).processedMap(processed_).heap(heap_, states_);
    dijkstra_.init();
  }

  Length& length() { return lengths_.length; }

  void start(NodeId source) {
    for (const NodeId node : settled_) {
      forget(to_lemon(node));
      for (Graph::OutArcIt arc(digraph_.graph(), to_lemon(node)); arc != lemon::INVALID; ++arc) {
        forget(digraph_.graph().target(arc));
      }
    }
    for (const NodeId node : handled_) forget(to_lemon(node));
    handled_.assign(1, source);
    settled_.clear();
    scanned_ = 0;
    heap_.clear();
    dijkstra_.addSource(to_lemon(source));
  }

  /// Settles the nearest node that is left and returns it; none if no other can be reached.
  NodeId settle() {
    if (dijkstra_.emptyQueue() || heap_.prio() == unreachable) return {};
    settled_.push_back(from_lemon(dijkstra_.processNextNode()));
    scanned_ += digraph_.degree(settled_.back());
    return settled_.back();
  }

  void settle_all(NodeId source) {
    start(source);
    while (settle().exists()) continue;
  }

  /// The nearest node that is left, if it is nearer than the limit.
  [[nodiscard]] NodeId nearest(double limit) const {
    return heap_.empty() || heap_.prio() >= limit ? NodeId() : from_lemon(heap_.top());
  }
  /// Settles the nearest node, but leaves its arcs to relax(). It does not count among settled().
  void pass_over() {
    distances_.set(heap_.top(), heap_.prio());
    heap_.pop();
  }
  /// Returns the head's distance over this arc, whose tail must be settled.
  double relax(int position) {
    const Graph::Arc arc = Graph::arc(position);
    const Graph::Node head = digraph_.graph().target(arc);
    const double through = distances_[digraph_.graph().source(arc)] + lengths_[arc];
    ++scanned_;
    if (heap_.state(head) == Traits::Heap::POST_HEAP ||
        (heap_.state(head) == Traits::Heap::IN_HEAP && heap_[head] <= through))
      return through;
    heap_.set(head, through);
    predecessors_.set(head, arc);
    handled_.push_back(from_lemon(head));
    return through;
  }

  /// Searches until the target's path is known; false if there is none that is shorter than the limit.
  bool reach(NodeId source, NodeId target, double limit = unreachable) {
    start(source);
    for (NodeId node; (node = nearest(limit)).exists(); settle()) {
      if (node == target) return true;
    }
    return false;
  }

  [[nodiscard]] const std::vector<NodeId>& settled() const { return settled_; }
  /// The arcs that leave the settled nodes.
  [[nodiscard]] std::int64_t scanned() const { return scanned_; }
  [[nodiscard]] double distance(NodeId node) const { return distances_.values[node.number()]; }
  /// The position of the last arc of the path to a node other than the source.
  [[nodiscard]] int arrival(NodeId node) const { return Graph::index(predecessors_.values[node.number()]); }

 private:
  using Graph = lemon::StaticDigraph;

  static Graph::Node to_lemon(NodeId node) { return Graph::node(node.number()); }
  static NodeId from_lemon(Graph::Node node) { return NodeId(Graph::index(node)); }

  // LEMON's own node maps of class-type values do not compile as C++20.
  template <class Item>
  struct NodeVector {
    using Key = Graph::Node;
    using Value = Item;
    explicit NodeVector(int size) : values(size) {}
    const Value& operator[](Key node) const { return values[Graph::index(node)]; }
    void set(Key node, const Value& value) { values[Graph::index(node)] = value; }
    std::vector<Value> values;
  };

  struct Lengths {
    using Key = Graph::Arc;
    using Value = double;
    double operator[](Key arc) const {
      return length(Graph::index(arc), from_lemon(graph->source(arc)), from_lemon(graph->target(arc)));
    }
    const Graph* graph;
    Length length;
  };

  // Every map is handed over before init(), so LEMON never calls the factories.
  struct Traits : lemon::DijkstraDefaultTraits<Graph, Lengths> {
    using HeapCrossRef = NodeVector<int>;
    using Heap = lemon::QuadHeap<double, HeapCrossRef>;
    using PredMap = NodeVector<Graph::Arc>;
    using DistMap = NodeVector<double>;
    static HeapCrossRef* createHeapCrossRef(const Graph& graph) { return new HeapCrossRef(graph.nodeNum()); }
    static Heap* createHeap(HeapCrossRef& states) { return new Heap(states); }
    static PredMap* createPredMap(const Graph& graph) { return new PredMap(graph.nodeNum()); }
    static DistMap* createDistMap(const Graph& graph) { return new DistMap(graph.nodeNum()); }
  };

  void forget(Graph::Node node) { states_.set(node, Traits::Heap::PRE_HEAP); }

  const Digraph& digraph_;
  Lengths lengths_;
  typename Traits::PredMap predecessors_;
  typename Traits::DistMap distances_;
  typename Traits::HeapCrossRef states_;
  typename Traits::ProcessedMap processed_;
  typename Traits::Heap heap_;
  lemon::Dijkstra<Graph, Lengths, Traits> dijkstra_;
  std::vector<NodeId> settled_;
  std::int64_t scanned_ = 0;
  std::vector<NodeId> handled_;  ///< The source, and what pass_over() and relax() have met.
};

/// Lengths read from an array in the order of positions.
struct ListedLength {
  double operator()(int position, NodeId /*tail*/, NodeId /*head*/) const { return lengths[position]; }
  const double* lengths = nullptr;
};

}  // namespace ndcl
