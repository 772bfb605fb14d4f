#pragma once

#include "engine/warm_start.hpp"
#include "what_if/variant.hpp"

namespace ndcl {

/// Runs the engine on the variant's stand-ins. `from` is for `base`, and `to` gets what this run leaves, for the
/// variant's instance. Either may be null.
Solution solve_variant(const Variant& variant, Options options, const Instance& base, const WarmStart* from,
                       WarmStart* to);

}  // namespace ndcl
