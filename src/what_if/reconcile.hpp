#pragma once

#include <memory>

#include "what_if/base.hpp"

namespace ndcl {

/// Lets a scenario take the base's routes where that costs nothing, and the base's bound where that holds. Then it says
/// what differs. The outcome's design must be priced for the variant.
void state_against(const StudyBase& base, const Variant& variant, Outcome& outcome);

/// Lets the base take the gains and the bounds of the comparison's solutions, and states each against the base that
/// results. Fills in the rest of the comparison, and returns that base. Throws InputError if a design is not feasible.
std::shared_ptr<const StudyBase> reconcile(std::shared_ptr<const StudyBase> base, Comparison& comparison);

}  // namespace ndcl
