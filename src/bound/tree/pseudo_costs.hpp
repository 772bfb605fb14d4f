#pragma once

#include <array>
#include <optional>
#include <vector>

#include "bound/parameters.hpp"
#include "bound/tree/disjunction.hpp"

namespace ndcl {

/// What branchings on each design variable and commodity have added to the bound so far, and the choice of the next
/// disjunction by that.
class PseudoCosts {
 public:
  PseudoCosts(const Network& network, const TreeParameters& parameters)
      : parameters_(parameters), by_variable_(network.variables.size()), by_commodity_(network.commodities.size()) {}

  /// The one with the largest product of the two branches' expected gains; none if there is none to choose from.
  [[nodiscard]] std::optional<Candidate> choose(const std::vector<Candidate>& candidates) const;
  [[nodiscard]] double expected_gain(const Candidate& candidate, bool upper) const;
  void learn(const Candidate& candidate, bool upper, double gain);

 private:
  struct Tally {
    double sum = 0;
    double count = 0;
  };
  using DownAndUp = std::array<Tally, 2>;

  const TreeParameters& parameters_;
  ByVariable<DownAndUp> by_variable_;
  ByCommodity<DownAndUp> by_commodity_;
  DownAndUp all_links_{};
  DownAndUp all_commodities_{};
};

}  // namespace ndcl
