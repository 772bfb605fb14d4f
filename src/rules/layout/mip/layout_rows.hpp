#pragma once

#include <functional>

#include "mip/columns.hpp"

namespace ndcl {

/// The limits of the layout in the exported model, each as a sum of z. The network must have such limits.
///     arcs_n:     for a node's max_arcs
///     group_g:    for a group
///     cross_a_b:  for two arcs that cross
void visit_layout_rows(const Network& network, const Columns& columns,
                       const std::function<void(const Constraint&)>& visit);

}  // namespace ndcl
