#pragma once

#include <algorithm>

#include "what_if/editing/editor.hpp"
#include "what_if/editing/sizes.hpp"

// In a frozen network, closing an arc is the failure that protection is for. The commodities that it hits go on over
// the route that is left, and need no second one.
namespace ndcl {

/// Takes the protection from each commodity that has a route or a backup of the design on a closed arc.
void fail_over(const Design& design, Edit& edit);

/// For a commodity that is not protected, a route with a backup becomes the one of the two that is still open.
template <class Arcs>
Route surviving(Route route, const Commodity& commodity, const Arcs& arcs) {
  if (route.backup.empty() || commodity.protection != Protection::none) return route;
  if (std::ranges::any_of(route.arcs, [&](int arc) { return is_closed(arcs[arc]); })) route.arcs = route.backup;
  route.backup.clear();
  return route;
}

/// That of an added commodity that names none: the one that all others share, or else none.
Protection shared_protection(const EditedRows<Commodity>& commodities);

}  // namespace ndcl
