#pragma once

#include <limits>
#include <vector>

#include "bound/relaxation/relaxation.hpp"

namespace ndcl {

/// Links that no design below some cost can use.
struct Fixing {
  std::vector<LinkId> closed{};
  double bound = std::numeric_limits<double>::infinity();  ///< No design that uses one of them is cheaper.
};

/// Reduced-cost fixing, right after an exact pass. The graphs must hold every arc of the relaxation's domain.
///
/// The steps leave nearly every link with an income equal to its cost, so the usual reduced costs are zero. This takes
/// the link's own multipliers away instead. A design that uses the link then pays for building it, and saves no more
/// than the shortcuts that it gives the copies which fit.
Fixing fix_links(const Relaxation& relaxation, const Digraphs& graphs, double cutoff, const Deadline& deadline);

}  // namespace ndcl
