#pragma once

#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "design/parameters.hpp"
#include "graph/distances.hpp"
#include "graph/network.hpp"

namespace ndcl {

/// The arcs that one piece considers during belief propagation: those of its paths that are nearly the shortest. They
/// form a graph without cycles, whose nodes are numbered in topological order from the origin to the destination.
struct Corridor {
  static constexpr float no_way = std::numeric_limits<float>::infinity();

  /// An arc of the corridor, with the two messages between the piece and the arc's link.
  struct Passage {
    ArcId arc{};
    int from = 0;
    int to = 0;
    float size = 0;    ///< The piece's demand, over the mean.
    float offset = 0;  ///< Node potentials, which keep the weights of long paths in range; and noise.
    float price = 0;   ///< From the link: what it costs the other pieces and the builder if this piece comes.
    float gain = 0;    ///< From the piece: what it would lose without the arc, over the temperature.
    float belief = 0;  ///< The probability that the piece takes the arc.
  };

  std::vector<Passage> passages;  ///< In the order of `from`.
  int nodes = 0;
};

/// What an arc costs a piece.
struct CorridorCosts {
  struct Arc {
    float toll = 0;        ///< For a mean demand, whoever brings it.
    float congestion = 0;  ///< On top of that, for a piece whose corridor lacks the arc.
    float building = 0;    ///< What such a piece pays for the link, whatever its demand.
    float largest_size = 0;
  };

  ByArc<Arc> arcs;
  float reinforcement = 0;  ///< A piece that is sure to take an arc gets this much off.

  [[nodiscard]] float length(const Corridor::Passage& passage) const {
    return passage.size * arcs[passage.arc].toll + passage.price - reinforcement * passage.belief;
  }
  [[nodiscard]] float outside_price(ArcId arc, float size) const {
    return size * arcs[arc].congestion + arcs[arc].building;
  }
};

/// The shortest path in a corridor.
Path best_path(const Corridor& corridor, const CorridorCosts& costs);

/// Finds corridors. One object serves search after search.
class CorridorSearch {
 public:
  CorridorSearch(const Network& network, const BeliefParameters& parameters);

  /// Replaces the corridor with that under today's costs. Arcs that stay keep their messages. `estimates` need not be
  /// lower bounds. The same seed gives an arc the same noise.
  void renew(Corridor& corridor, const NetworkCommodity& commodity, const CorridorCosts& costs,
             const Distances& estimates, std::uint64_t seed);

 private:
  struct Label {
    int search = -1;
    bool is_seen = false;             ///< By this search, and not only in the old corridor.
    int rank = -1;                    ///< Negative until it is settled.
    float behind = Corridor::no_way;  ///< The distance from the origin.
    float ahead = Corridor::no_way;   ///< To the destination: an estimate during the search, and then the distance.
    int arrival = -1;                 ///< The step that gave it its distance.
    int first_step = 0;
    int last_step = 0;
    int place = -1;  ///< In the new corridor.
  };
  struct Step {
    ArcId arc{};
    NodeId tail{};
    NodeId head{};
    float length = 0;
    float detour = 0;  ///< What the best path over it is longer than the shortest.
  };

  /// Returns the length of the corridor's shortest path.
  float recall(const Corridor& corridor, const CorridorCosts& costs);
  template <class Estimate>
  bool explore(const Corridor& corridor, const NetworkCommodity& commodity, const CorridorCosts& costs, float known,
               const Estimate& estimate);
  /// Returns the longest detour that the corridor has room for.
  float measure_detours(NodeId destination);
  void rebuild(Corridor& corridor, const CorridorCosts& costs, float longest_detour, std::uint64_t seed);

  const Network& network_;
  const BeliefParameters& parameters_;
  ByNode<Label> labels_;
  ByArc<int> known_passages_;  ///< All -1 between searches.
  std::vector<std::pair<float, int>> heap_;
  std::vector<NodeId> settled_;
  std::vector<Step> steps_;
  std::vector<float> numbers_;
  std::vector<Corridor::Passage> passages_;
  int search_ = -1;
  float size_ = 0;  ///< Of the piece that is being served.
  float width_ = 0;
};

}  // namespace ndcl
