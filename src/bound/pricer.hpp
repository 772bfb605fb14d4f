#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "bound/support.hpp"
#include "graph/network.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

struct Digraphs;

/// A commodity's arc lengths: its demand times `rates`, except on the pairs of the support.
struct ArcLengths {
  const std::vector<double>& rates;        ///< By arc.
  const std::vector<double>& least_rates;  ///< By arc: no commodity pays less per unit of demand.
  const Support& support;
  const std::vector<double>& pair_lengths;  ///< By slot.
};

struct Pricing {
  bool complete = true;
  int stranded = -1;  ///< The first commodity that has no path at all.
  double total = 0;   ///< The sum of count * shortest path.
  double work = 0;    ///< Counted, in rough nanoseconds.
};

/// The exact pass: a shortest path through the whole network for every commodity, in parallel.
class Pricer {
 public:
  Pricer(const Network& network, const Digraphs& graphs, const Deadline& deadline);
  ~Pricer();

  [[nodiscard]] const Digraphs& graphs() const { return graphs_; }

  /// Hands each commodity and its path to `found`, on any thread.
  Pricing price(const ArcLengths& lengths, const std::function<void(int, std::span<const int>)>& found) const;

 private:
  class Worker;
  struct Pass;

  const Network& network_;
  const Digraphs& graphs_;
  const Deadline& deadline_;
  std::vector<int> destinations_;
  std::vector<int> landmarks_;
  std::unique_ptr<PerThread<Worker>> workers_;
};

}  // namespace ndcl
