#pragma once

#include <array>
#include <vector>

#include "graph/network.hpp"

namespace ndcl {

/// Pseudo-costs: what splitting on each arc has added to the bound, on the lower side (0) and the upper (1).
class SplitScores {
 public:
  explicit SplitScores(const Network& network) : network_(network), by_arc_(network.arcs.size()) {}

  /// The fractional arc that promises most on both sides, or -1 if there is none.
  [[nodiscard]] int choose(const std::vector<double>& design) const;
  /// Moving the arc's units by `distance` has raised the bound by `gain`.
  void learn(int arc, int side, double distance, double gain);

 private:
  struct Tally {
    double sum = 0;
    double count = 0;
  };

  [[nodiscard]] double scale(int arc, double distance) const;
  [[nodiscard]] double promise(int arc, int side, double distance) const;

  const Network& network_;
  std::vector<std::array<Tally, 2>> by_arc_;
  std::array<Tally, 2> overall_{};
};

}  // namespace ndcl
