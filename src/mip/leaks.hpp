#pragma once

#include <string>
#include <vector>

#include "graph/network.hpp"
#include "ndcl/export.hpp"

namespace ndcl {

/// The links on which a solver's integrality tolerance can let an invalid design through.
struct Leaks {
  std::vector<LinkId> closed{};  ///< A demand can pass without a unit.
  std::vector<LinkId> full{};    ///< A load can pass the capacity.
  std::vector<LinkId> unseen{};  ///< A unit can be built without the activation, or without its choice.
  bool is_rounded = false;       ///< The model has relaxed loads, so any load can pass its capacity.
};

/// One sentence for each kind of leak on the user's arcs, and one for each at the user's hubs.
std::vector<std::string> describe_leaks(const Network& network, const Leaks& leaks, Formulation formulation);

}  // namespace ndcl
