#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bound/links/subproblem.hpp"
#include "model/links/size_mixes.hpp"

namespace ndcl {

/// Which units to build on an open link, and which copies to pack into them. Reusable without allocation.
class Sizing {
 public:
  /// The units of one size, or the activation.
  struct Choice {
    double cost = 0;
    Load capacity = 0;
    Interval units{};
  };
  /// What the link offers. It is open if it has a unit, or existing capacity.
  struct Offer {
    Choice activation{};
    std::vector<Choice> sizes{};
    Load existing = 0;
    bool one_size = false;

    /// Whether some unit must be built.
    [[nodiscard]] bool is_forced() const;
    /// With `one_size`: whether this may be the one.
    [[nodiscard]] bool allows(int size) const;
  };

  /// A lower bound on the least of  cost - profit,  where each unit of capacity earns `alpha`. It is that least value
  /// unless the knapsacks are hard, or the installations very many. The offer must allow the link to be open.
  /// `copies` becomes the best packing found.
  double solve(const Offer& offer, Knapsacks& knapsacks, double alpha, std::span<double> copies);

  /// By size, those of the best installation found.
  [[nodiscard]] const std::vector<double>& units() const { return units_; }
  [[nodiscard]] double activation() const { return is_built_ ? 1 : 0; }

 private:
  /// The base of its sizes, and more units: a mix, or some of one size.
  struct Candidate {
    Load capacity = 0;
    double cost = 0;
    int size = -1;
    std::int64_t units = 0;
    const SizeMixes::Mix* mix = nullptr;
    bool is_built = true;
    double relaxed_value = 0;
  };

  [[nodiscard]] double net_cost(const Choice& size) const {
    return size.cost - alpha_ * static_cast<double>(size.capacity);
  }
  /// Units that cost nothing are all built.
  [[nodiscard]] double base_units(const Choice& size) const {
    return net_cost(size) <= 0 ? size.units.most : size.units.least;
  }
  void list_mixes(const Offer& offer, bool is_listed);
  void list_single_sizes(const Offer& offer, bool is_listed);
  void keep(const Offer& offer, const Candidate& candidate);

  SizeMixes mixes_;
  std::vector<Candidate> candidates_;
  std::vector<double> units_;
  bool is_built_ = false;
  double alpha_ = 0;
  double profit_ = 0;  ///< Of all copies.
  Load enough_ = 0;    ///< The room that holds them all.
};

}  // namespace ndcl
