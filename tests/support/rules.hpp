#pragma once

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"
#include "runtime/random.hpp"

namespace ndcl::test {

/// A tiny instance of any earlier kind, with more arcs, and with a random choice of trees and limits on the layout.
/// Its nodes lie on a small grid, so that lines often touch or overlap.
Instance tiny_rules(Random& random);

/// All its commodities end at one node, in one tree, and none has a limit or is optional.
Instance tiny_single_tree(Random& random);

/// Whether the design keeps the trees and the limits of the layout. It shares no code with the engine or the check.
bool keeps_rules(const Instance& instance, const Design& design);

Instance without_rules(const Instance& instance);

}  // namespace ndcl::test
