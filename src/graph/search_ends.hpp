#pragma once

#include "graph/network.hpp"

namespace ndcl {

/// Whether each commodity's path is better sought backwards, from its destination. A search should start at the
/// narrower end, and head for the end that more commodities share, since one search from there guides them all.
ByCommodity<bool> searches_backwards(const Network& network);

}  // namespace ndcl
