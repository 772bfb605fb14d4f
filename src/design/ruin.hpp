#pragma once

#include "design/guide.hpp"
#include "design/router.hpp"
#include "design/routing.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// The first half of a move: lifts stretches of paths out, and sets the tariff for laying them in again.
struct Ruin {
  Routing& routing;
  const Guide& guide;
  Random& random;
  Tariff tariff{};
  int reach = 0;  ///< How many arcs before and after the point of interest are lifted with it.

  /// Lifts the copy's path around the place `at`, unless the copy is lifted already.
  void lift_around(int copy, int at);
  /// The same around one of its arcs.
  void lift_over(int copy, int arc);

  /// Takes a unit off an open arc.
  void close(int arc);
  /// Offers a closed arc free to the copies that may gain by it.
  void open(int arc);
  /// Both: the arc that closes lies on the path of a copy that may gain.
  void swap(int arc);
  /// Lifts a few copies that share arcs, starting on this one.
  void shuffle(int arc);
  /// Lifts copies that pass through a node.
  void clear(int node);
};

}  // namespace ndcl
