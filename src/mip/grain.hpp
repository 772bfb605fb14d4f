#pragma once

#include <optional>

#include "graph/network.hpp"
#include "model/numbers/decimal.hpp"

namespace ndcl {

/// A fraction, such as 1/3, of which demands and capacities are whole multiples but for their last digits.
///
/// Three demands of 10/3, written 3.3333333333333335, overfill a capacity of 10 by less than any solver can see.
/// Counted in thirds they fill it exactly, and their last digits, counted apart, decide.
class Grain {
 public:
  explicit Grain(const Network& network);

  /// A load as so many grains and a residue, in a unit of which size() make a grain.
  struct Parts {
    Wide grains = 0;
    Wide residue = 0;
  };

  /// None if the load is not near a multiple of the grain.
  [[nodiscard]] std::optional<Parts> split(Load load) const;
  [[nodiscard]] Load size() const { return numerator_; }

 private:
  Load numerator_ = 1;  ///< The grain is this over the denominator, in scaled units of load.
  Load denominator_ = 1;
};

}  // namespace ndcl
