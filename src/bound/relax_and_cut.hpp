#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "bound/cut_selection.hpp"
#include "bound/relaxation/relaxation.hpp"
#include "bound/shortage.hpp"
#include "ndcl/solve.hpp"

namespace ndcl {

class Opening;

/// The best that the exact passes have proved.
struct ProvenBound {
  std::optional<LowerBound> bound{};
  std::optional<std::string> infeasibility{};  ///< The reason, if the instance is proved infeasible.
  std::optional<Certificate> certificate{};
  ByFamily<std::int64_t> active{};
};

/// The root's loop: the opening, then restricted steps, exact passes and separations of cuts, all scheduled by counted
/// work.
class RelaxAndCut {
 public:
  RelaxAndCut(const Network& network, const Pricer& pricer, const Options& options, const BoundParameters& parameters,
              const Deadline& deadline);
  ~RelaxAndCut();

  /// Some restricted steps or a part of the opening, and then an exact pass, in at most this many iterations. The first
  /// call is an exact pass alone. A long part of the opening ends early if `goes_on` returns false.
  void advance(std::int64_t most_iterations = std::numeric_limits<std::int64_t>::max(),
               const std::function<bool()>& goes_on = {});

  /// That of the best design, which tells how much is left to gain.
  void note_cost(double cost);

  /// Goes on from an earlier run. It comes right after the first advance().
  void resume(const DualStart& start);
  [[nodiscard]] DualStart snapshot() const;

  /// Looks for a border that is short of capacity, which proves infeasibility long before the bound would.
  void seek_shortage();

  /// Whether advance() can be called again: not after a proof of infeasibility, or a pass cut off by the deadline.
  [[nodiscard]] bool usable() const { return usable_; }
  /// What the bound has gained over this last share of the iterations, a half at most, relative to its value.
  [[nodiscard]] double recent_gain(double share = 0.5) const;
  [[nodiscard]] bool converged() const;
  /// Whether branching would now raise the bound faster than more steps and cuts.
  [[nodiscard]] bool tails_off() const;

  [[nodiscard]] const ProvenBound& proven() const { return proven_; }
  [[nodiscard]] const Relaxation& relaxation() const { return relaxation_; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  [[nodiscard]] std::vector<CutCount> cut_counts() const;
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  /// The relaxation's estimate before and after some restricted steps, and the step size before them.
  struct Progress {
    double before = 0;
    double after = 0;
    double step_share = 0;
    double work = 0;
  };

  [[nodiscard]] bool wants_knapsacks() const;
  [[nodiscard]] bool wants_many_units_packed() const;
  void climb(bool opens, std::int64_t most_iterations, const std::function<bool()>& goes_on);
  Progress take_restricted_steps(std::int64_t most);
  void adapt_to_pass(const Progress& progress, double pass_work);
  void pack_many_units();
  void strengthen();
  void record(LowerBound bound);
  void prove(const std::optional<Shortage>& shortage);
  void prove(std::optional<Infeasibility> found);

  const Network& network_;
  const Digraphs& graphs_;
  const RelaxAndCutParameters& parameters_;
  const Deadline& deadline_;
  std::set<CutFamily> families_;
  bool adaptive_;  ///< Whether each family gets effort only while it pays.
  bool wants_certificate_;
  double ceiling_;
  Relaxation relaxation_;
  CutSelection cuts_;
  std::unique_ptr<Opening> opening_;
  ProvenBound proven_;
  Statistics statistics_;
  std::deque<std::pair<std::int64_t, double>> history_;  ///< (iteration, bound), from half the iterations ago.
  std::int64_t iterations_ = 0;
  std::int64_t head_start_ = 0;  ///< The iterations that a warm run counts as done when it sizes its steps.
  std::int64_t next_separation_;
  std::int64_t next_restart_;
  std::int64_t most_knapsacks_ = 0;
  double restricted_steps_ = 1;
  double work_since_separation_ = 0;
  bool strengthened_ = false;
  bool usable_ = true;
};

}  // namespace ndcl
