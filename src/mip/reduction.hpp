#pragma once

#include "mip/prices.hpp"
#include "mip/start.hpp"
#include "ndcl/export.hpp"

namespace ndcl {

/// What a design cheaper than the start can use, or the core of that, and all that the start uses.
Domain reduced_domain(const Network& network, const Prices& prices, const Start& start, const ExportOptions& options);

}  // namespace ndcl
