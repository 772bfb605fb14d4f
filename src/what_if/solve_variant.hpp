#pragma once

#include "engine/warm_start.hpp"
#include "what_if/variant.hpp"

namespace ndcl {

/// Where a run on a variant stands among others.
struct VariantRun {
  const Instance& base;
  const WarmStart* from = nullptr;  ///< For `base`.
  WarmStart* to = nullptr;          ///< It gets what this run leaves, for the variant's instance.
  std::optional<Design> known{};    ///< The result is no worse than this, if it is feasible.
  bool searches = true;             ///< Otherwise only the bound is raised.
};

/// Runs the engine on the variant's stand-ins. The options' start is for the variant's instance.
Solution solve_variant(const Variant& variant, Options options, const VariantRun& run);

}  // namespace ndcl
