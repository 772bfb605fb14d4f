#pragma once

#include "ndcl/instance.hpp"
#include "what_if/editing/edited_rows.hpp"

namespace ndcl {

/// What a scenario's new size takes from the others, where its change does not say. It is the value that all sizes of
/// its id share, or else all sizes. Where each size is a fleet of its own name, so is the new one.
double usual_second_capacity(const EditedRows<Arc>& arcs, const std::string& id);
std::string usual_fleet(const EditedRows<Arc>& arcs, const std::string& id);

}  // namespace ndcl
