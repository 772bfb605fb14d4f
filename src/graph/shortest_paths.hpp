#pragma once

#include <lemon/dijkstra.h>
#include <lemon/quad_heap.h>
#include <lemon/static_graph.h>

#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "graph/network.hpp"

namespace ndcl {

inline constexpr double unreachable = std::numeric_limits<double>::infinity();

/// The useful arcs as a LEMON graph, forwards or with every arc reversed. LEMON numbers them by "position".
class Digraph {
 public:
  Digraph(const Network& network, bool reversed) : positions_(network.arcs.size(), -1) {
    std::vector<std::pair<int, int>> ends;
    for (const int index : (reversed ? network.entering : network.leaving).all()) {
      const NetworkArc& arc = network.arcs[index];
      if (!arc.useful) continue;
      positions_[index] = static_cast<int>(arcs_.size());
      arcs_.push_back(index);
      ends.emplace_back(reversed ? arc.head : arc.tail, reversed ? arc.tail : arc.head);
    }
    graph_.build(network.node_count, ends.begin(), ends.end());
  }

  [[nodiscard]] const lemon::StaticDigraph& graph() const { return graph_; }
  [[nodiscard]] int node_count() const { return graph_.nodeNum(); }
  [[nodiscard]] const std::vector<int>& arcs() const { return arcs_; }
  /// -1 for an arc that is not useful.
  [[nodiscard]] int position(int arc) const { return positions_[arc]; }

  /// Puts values by arc into the order of positions.
  void arrange(const std::vector<double>& by_arc, std::vector<double>& by_position) const {
    by_position.resize(arcs_.size());
    for (std::size_t position = 0; position < arcs_.size(); ++position) by_position[position] = by_arc[arcs_[position]];
  }

 private:
  lemon::StaticDigraph graph_;
  std::vector<int> arcs_;
  std::vector<int> positions_;
};

struct Digraphs {
  explicit Digraphs(const Network& network) : forward(network, false), backward(network, true) {}

  Digraph forward;
  Digraph backward;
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

  void start(int source) {
    for (const int node : settled_) {
      forget(Graph::node(node));
      for (Graph::OutArcIt arc(digraph_.graph(), Graph::node(node)); arc != lemon::INVALID; ++arc) {
        forget(digraph_.graph().target(arc));
      }
    }
    if (source_ >= 0) forget(Graph::node(source_));
    settled_.clear();
    heap_.clear();
    source_ = source;
    dijkstra_.addSource(Graph::node(source));
  }

  /// Settles the nearest node that is left and returns it; -1 if no other can be reached.
  int settle() {
    if (dijkstra_.emptyQueue() || heap_.prio() == unreachable) return -1;
    settled_.push_back(Graph::index(dijkstra_.processNextNode()));
    return settled_.back();
  }

  void settle_all(int source) {
    start(source);
    while (settle() >= 0) continue;
  }

  /// Searches until the target's path is known; false if there is none.
  bool reach(int source, int target) {
    start(source);
    while (!dijkstra_.emptyQueue() && heap_.prio() != unreachable) {
      if (Graph::index(heap_.top()) == target) return true;
      settle();
    }
    return false;
  }

  [[nodiscard]] const std::vector<int>& settled() const { return settled_; }
  [[nodiscard]] double distance(int node) const { return distances_.values[node]; }
  /// The position of the last arc of the path to a node other than the source.
  [[nodiscard]] int arrival(int node) const { return Graph::index(predecessors_.values[node]); }

 private:
  using Graph = lemon::StaticDigraph;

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
      return length(Graph::index(arc), Graph::index(graph->source(arc)), Graph::index(graph->target(arc)));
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
  std::vector<int> settled_;
  int source_ = -1;
};

/// Lengths read from an array in the order of positions.
struct ListedLength {
  double operator()(int position, int /*tail*/, int /*head*/) const { return lengths[position]; }
  const double* lengths = nullptr;
};

}  // namespace ndcl
