#pragma once

#include <functional>

#include "mip/columns.hpp"

namespace ndcl {

/// The rows of vehicles in the exported model, on all units of each size. The network must have vehicles.
///     fleet_f_i:  as many units of fleet f leave node i as arrive; the fleets are numbered in the order of their names
///     second_a:   the second capacity of arc a; on a duplex arc, second_a_1 and second_a_2
void visit_vehicle_rows(const Network& network, const Columns& columns,
                        const std::function<void(const Constraint&)>& visit);
/// Whether a solver's tolerance can let a load past the link's second capacity.
bool may_overweigh(const Network& network, const Columns& columns, LinkId link);

}  // namespace ndcl
