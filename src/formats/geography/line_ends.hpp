#pragma once

#include <vector>

#include "formats/geography/coordinates.hpp"

namespace ndcl {

/// The end of an arc whose row names no node for it.
inline constexpr int unnamed_end = -1;

/// The nodes and the arcs of an instance that is being read, with the places of their rows.
struct PlacedNetwork {
  std::vector<Node>& nodes;
  std::vector<Place>& node_places;
  std::vector<Arc>& arcs;
  const std::vector<Place>& arc_places;
};

/// Makes the arcs agree with their lines. A node without a position gets that of its lines' ends. An unnamed end
/// becomes the node that lies there, or a new one, named by its coordinates. Each line then runs from tail to head.
void match_line_ends(const PlacedNetwork& network, Coordinates& coordinates, const ReadOptions& options);

}  // namespace ndcl
