#pragma once

#include <algorithm>

#include "model/links/link.hpp"

namespace ndcl {

/// The unit that an entry of Solution::arc_worths is for: a plain arc's own, or else the one that stands in for its
/// catalogue. Its capacity is not scaled.
inline Size worth_unit(const Instance& instance, int index) {
  const Arc& arc = instance.arcs()[index];
  if (arc.is_plain()) return arc.size(0);
  const Link link = Link::stand_in(Catalogue(instance, arc));
  return {static_cast<double>(std::max<Load>(1, link.capacity)) / instance.load_scale(), link.fixed_cost};
}

}  // namespace ndcl
