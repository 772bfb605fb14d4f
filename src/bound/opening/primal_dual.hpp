#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bound/opening/lanes.hpp"
#include "bound/parameters.hpp"
#include "bound/relaxation/dual_start.hpp"
#include "bound/relaxation/subgradient.hpp"
#include "runtime/deadline.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

/// The primal-dual hybrid gradient method (Chambolle and Pock 2011) on the strong LP, with flow conservation dualised.
///
/// Each commodity has a potential at every node in its reach, so a step prices all arcs of a cut at once. Flows are
/// kept only for the pairs that carry some, or whose potentials rise by more than the arc's length. It proves nothing,
/// and works in single precision: its prices go to the relaxation, for an exact pass.
class PrimalDual {
 public:
  /// Whether the potentials fit into memory, and a scan of all pairs is short.
  static bool suits(const Network& network);

  /// Starts from the centre's w and the paths of the last exact pass, whose value must be positive.
  PrimalDual(const Subgradient& relaxation, const Digraphs& graphs, const PrimalDualParameters& parameters,
             const Deadline& deadline);

  void step();
  [[nodiscard]] std::int64_t steps() const { return steps_; }
  /// So far, in rough nanoseconds.
  [[nodiscard]] double work() const { return work_; }
  /// Those that have a flow. About as many get a w.
  [[nodiscard]] double pairs() const { return pair_count_; }
  /// The multipliers that go with the averaged potentials, and the newest flows and units.
  DualStart collect();

 private:
  /// Costs are multiples of `scale_`, and count all copies of a commodity.
  struct Pair {
    Lane lane{};
    float flow = 0;
    float anchor = 0;  ///< The flow when the steps were last balanced.
    float lead = 0;    ///< The flow, extrapolated by its last change.
  };
  struct LinkState {
    float step = 0;  ///< Of its flows and units.
    float fixed_cost = 0;
    float per_load = 0;  ///< One over the capacity, in mean pieces.
    float alpha_step = 0;
    float units = 0;
    float alpha = 0;
  };
  /// By how much a commodity's potential rises over an arc beyond the arc's length.
  struct Gains {
    float operator()(Lane lane) const { return head[lane.to] - tail[lane.from] - volumes[lane.from] * length; }
    /// If the rows are full.
    float operator()(int commodity) const { return head[commodity] - tail[commodity] - volumes[commodity] * length; }
    const float* head;
    const float* tail;
    const float* volumes;
    float length;
  };

  [[nodiscard]] Gains gains_over(ArcId arc, const std::vector<float>& potentials, float alpha) const;
  /// The gain below which a pair of this link is left out.
  [[nodiscard]] float threshold(const LinkState& link) const;
  void load_potentials(const Subgradient& relaxation, const Digraphs& graphs, const Deadline& deadline);
  [[nodiscard]] bool is_idle(LinkId id) const;
  void revise();
  /// Returns the number of its pairs.
  double revise_link(LinkId id);
  void revise_pairs(ArcId arc, std::vector<Pair>& revised);
  void size_steps(NodeId node);
  void balance_steps();
  void step_link(LinkId id, std::vector<float>& targets);
  void step_node(NodeId node);
  /// Appends the link's w, and returns its alpha.
  double price_link(LinkId id, std::vector<Certificate::LinkPrice>& prices) const;

  const Network& network_;
  const PrimalDualParameters& parameters_;
  double scale_;
  Lanes lanes_;
  std::vector<float> potentials_;  ///< In the lanes' layout, like the next three.
  std::vector<float> node_steps_;
  std::vector<float> means_;        ///< The running average of the potentials.
  std::vector<float> anchors_;      ///< The potentials when the steps were last balanced.
  ByArc<std::vector<Pair>> pairs_;  ///< In the order of the commodities.
  ByArc<float> unit_costs_;
  ByLink<LinkState> links_;
  PerThread<std::vector<float>> targets_;
  PerThread<std::vector<Pair>> revised_;
  std::vector<double> parts_;
  double pair_count_ = 0;
  double step_work_ = 0;
  double work_ = 0;
  double balance_ = 1;  ///< The primal steps, as a multiple of the first.
  std::int64_t steps_ = 0;
  std::int64_t next_revision_ = 0;
  std::int64_t next_balance_;
  int revisions_ = 0;
};

}  // namespace ndcl
