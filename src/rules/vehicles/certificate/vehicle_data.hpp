#pragma once

#include <cstdint>
#include <vector>

#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"

namespace ndcl::proof {

/// The checker's own scaling of the second measure: demands are rounded down, and capacities up.
class SecondMeasure {
 public:
  /// Above every load.
  static constexpr Load beyond_any = 4 * limits::total_load;

  SecondMeasure() = default;
  explicit SecondMeasure(const Instance& instance);

  [[nodiscard]] Load total() const { return total_; }
  [[nodiscard]] Load demand(const Commodity& commodity) const;
  [[nodiscard]] Load capacity(const Size& size) const;
  /// No copy with more second demand fits the arc.
  [[nodiscard]] Load heaviest(const Arc& arc) const;
  /// The units of a size that its variable needs for the second demand, if each holds `first` in the first measure.
  [[nodiscard]] std::int64_t counted_units(const Size& size, Load first) const;
  /// Those that carry all second demand as it is stated.
  [[nodiscard]] BigInt needed_units(const Size& size) const;

 private:
  int places_ = 0;
  Load total_ = 0;
  Exact stated_total_;
};

}  // namespace ndcl::proof
