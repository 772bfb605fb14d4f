#pragma once

#include "what_if/variant.hpp"

// A frozen variant builds nothing new. It loses as little demand as it can, and only then seeks the least cost.
namespace ndcl {

/// The variant's rows with no more units and hubs than are paid for or forced, and with the commodities that it may
/// lose as optional ones.
Edited frozen(const Variant& variant);

/// What the engine is charged for a lost unit of demand. It is a power of ten, so a copy's price is exact.
struct LossPrice {
  [[nodiscard]] double of(const Commodity& commodity) const;

  Exact per_demand{};
  bool is_decisive = false;  ///< Whether the least loss of demand costs more than any design.
};

/// More than any route costs. The search copes better with that than with a decisive price.
LossPrice mild_loss_price(const Variant& variant);
/// It falls short of that only where a copy's price would pass the limit on costs.
LossPrice decisive_loss_price(const Variant& variant);

}  // namespace ndcl
