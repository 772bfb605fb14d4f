#pragma once

#include <vector>

#include "model/links/size_mixes.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// What stands on a link.
struct Installation {
  Load capacity = 0;
  double cost = 0;
};

/// An installation, and the largest one that is cheaper. Below one that costs nothing, there is nothing.
struct Stair {
  Installation installed{};
  Installation below{};
};

/// The cost of a catalogue as a function of the load.
///
/// A table lists the first steps. The later ones repeat those, with more units of the size that has the least cost
/// per capacity. If that size can run out, the table also lists what follows then.
class Staircase {
 public:
  explicit Staircase(Catalogue catalogue);

  [[nodiscard]] const Catalogue& catalogue() const { return catalogue_; }
  /// False if the steps were too many to list. Some loads then get a slightly dearer installation than they need.
  [[nodiscard]] bool is_exact() const { return table_.is_complete(); }

  /// The cheapest installation that carries the load, or the largest if none does.
  [[nodiscard]] Installation install_for(Load load) const;
  [[nodiscard]] Stair stair_for(Load load) const;
  /// Its units, by size, without any that the load can spare.
  [[nodiscard]] std::vector<BuiltSize> sizes_for(Load load) const;

 private:
  /// A mix of the table, or none, and units of one size on top.
  struct Choice {
    Installation installed{};
    const SizeMixes::Mix* mix = nullptr;
    BuiltSize extra{0, 0};
  };

  void list_mixes();
  /// For a positive load beyond the existing capacity, which can be built for.
  [[nodiscard]] Choice choose(Load load) const;

  Catalogue catalogue_;
  SizeMixes table_;
  Load period_start_ = 0;  ///< The steps repeat from this load on. 0 without a table.
  std::int64_t most_repeated_ = 0;
  int repeated_ = 0;  ///< The size that is added beyond it.
};

}  // namespace ndcl
