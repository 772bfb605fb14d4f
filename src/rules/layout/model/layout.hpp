#pragma once

#include <string>
#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// The limits of the layout as they are stated: a node's `max_arcs`, a group, or the ban on crossings.
namespace ndcl {

/// Puts each group's members in order. Throws InvalidRow for a bad group, or a node that lacks its coordinates.
void settle_layout(Layout& layout, const std::vector<Node>& nodes, const std::vector<Arc>& arcs);

/// By node: whether it is a hub by its own fields, or as a member of a group.
std::vector<bool> hubs_among(const std::vector<Node>& nodes, const Layout& layout);

/// The arcs that a limit counts, and that have no variable for being built at all: the plain ones of several units.
std::vector<int> arcs_without_activation(const Instance& instance);

/// For the fingerprint; none without a limit.
std::vector<double> layout_numbers(const Instance& instance);

/// Whether the straight lines of two arcs meet in a single point that is an end of neither, in exact decimals. Their
/// ends must have positions.
bool lines_cross(const Instance& instance, int arc, int other);

/// The design check's part: one sentence for each node, group or pair of arcs that breaks its limit.
std::vector<std::string> broken_limits(const Instance& instance, const Design& design);

}  // namespace ndcl
