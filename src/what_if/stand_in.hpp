#pragma once

#include "engine/warm_start.hpp"
#include "what_if/variant.hpp"

namespace ndcl {

/// Runs the engine on plain instances that stand in for the variant's standing units. `from` was left by a run on
/// `base`, and `to` gets what this run leaves. Either may be null.
Solution solve_variant(const Variant& variant, Options options, const Instance& base, const WarmStart* from,
                       WarmStart* to);

}  // namespace ndcl
