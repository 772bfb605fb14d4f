#pragma once

#include "model/numbers/exact.hpp"
#include "what_if/variant.hpp"

namespace ndcl {

/// How a stand-in errs where no instance is the same as the variant.
enum class Bias { restriction, relaxation };

/// An instance that states a variant's standing units by existing capacity and free sizes, and its paid hubs as free
/// ones. Its rows are the variant's.
struct StandIn {
  Instance instance;
  Exact constant;  ///< The variant's cost less the stand-in's.
  bool is_exact = true;
};

StandIn stand_in(const Variant& variant, Bias bias);

}  // namespace ndcl
