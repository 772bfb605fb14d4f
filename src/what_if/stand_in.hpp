#pragma once

#include <map>

#include "model/numbers/exact.hpp"
#include "what_if/frozen.hpp"
#include "what_if/variant.hpp"

namespace ndcl {

/// How a stand-in errs where no instance is the same as the variant.
enum class Bias { restriction, relaxation };

/// An instance that states a variant's standing units by existing capacity and free sizes, and its paid hubs as free
/// ones. Its rows are the variant's. A restriction also has the change costs in its prices, as nearly as it can.
struct StandIn {
  Instance instance;
  Exact constant;  ///< The variant's cost less the stand-in's.
  bool is_exact = true;
  LossPrice loss{};  ///< If the variant is frozen.
  /// By arc that vehicles rule and on which something stands: for each size beyond the arc's own, the one that it
  /// copies.
  std::map<int, std::vector<int>> copied_sizes{};

  /// The same design with the variant's sizes on those arcs, and the other way round.
  [[nodiscard]] Design to_variant(Design design) const;
  [[nodiscard]] Design from_variant(Design design) const;
};

StandIn stand_in(const Variant& variant, Bias bias);

}  // namespace ndcl
