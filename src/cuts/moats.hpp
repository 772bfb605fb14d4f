#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "model/index.hpp"
#include "runtime/deadline.hpp"

// Wong's dual ascent, on any graph whose ways draw on slack. It serves the opening and the arborescence cuts.
namespace ndcl {

/// A way between a moat's set and the rest.
struct Crossing {
  int way = 0;
  int account = 0;  ///< The slack that it draws on, which ways may share.
  NodeId outer{};
  double start = 0;  ///< The radius from which it is tight, and pays every further rise.
};

/// A node set that grows from its centre until it reaches its goal. Its radius is what it has added to every path.
struct Moat {
  struct Member {
    NodeId node{};
    double joined = 0;  ///< The radius at which it came in.
  };

  NodeId centre{};
  NodeId goal{};
  bool inwards = false;  ///< Whether its ways enter it.
  int partner = -1;      ///< The moat that grows towards it from the goal, if one does.
  double copies = 1;     ///< A rise takes this many times as much slack.

  std::vector<Member> members{};
  std::vector<Crossing> border{};
  double radius = 0;
  int paying = 0;  ///< The tight ways of the border.
  bool done = false;
};

struct MoatGraph {
  int node_count = 0;
  /// Appends the ways from a node that a moat takes in. `start` is how much longer each is than the potentials' rise.
  std::function<void(int moat, NodeId node, std::vector<Crossing>& ways)> list{};
  /// If set, it is told what each way has paid for each copy.
  std::function<void(int moat, int way, double amount)> pay{};
};

struct MoatLimits {
  double work = 0;  ///< In rough nanoseconds.
  double radius = std::numeric_limits<double>::infinity();
  int members = std::numeric_limits<int>::max();  ///< Of all moats together.
};

/// Raises the moats' radii out of the slack, until a way without slack crosses every cut or a limit is reached. Returns
/// the work.
double grow_moats(const MoatGraph& graph, std::span<Moat> moats, std::span<double> slack, const MoatLimits& limits,
                  const Deadline& deadline);

}  // namespace ndcl
