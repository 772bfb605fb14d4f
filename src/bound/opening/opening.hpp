#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "bound/opening/primal_dual.hpp"
#include "bound/relaxation/relaxation.hpp"
#include "cuts/arborescence.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// The regimes that take the restricted steps' place where those would price one path at a time: dual ascents, and then
/// an arborescence cut, the primal-dual method or a transshipment. Each is tried when the first paths suggest it, or
/// else when the steps stall. It goes on while it gains faster than they did, and what it has lost is taken back.
class Opening {
 public:
  Opening(const Digraphs& graphs, bool allows_arborescence, const BoundParameters& parameters, const Deadline& deadline)
      : graphs_(graphs),
        parameters_(parameters.opening),
        primal_dual_parameters_(parameters.primal_dual),
        deadline_(deadline),
        allows_arborescence_(allows_arborescence) {}

  /// After an exact pass that is not its own. That has confirmed this share of the restricted steps' gain, and they
  /// have taken this work together.
  void consider(const Relaxation& relaxation, double confirmed, double work);
  [[nodiscard]] bool is_due() const { return phase_ > Phase::stepping && phase_ < Phase::over; }
  /// Whether the primal-dual method has reached the strong LP's optimum.
  [[nodiscard]] bool has_converged() const { return has_converged_; }
  /// Moves the centre, and returns the steps that it took. An exact pass and note_pass() must follow.
  std::int64_t run(Relaxation& relaxation, std::int64_t most_steps, const std::function<bool()>& goes_on);
  void note_pass(Relaxation& relaxation, double work);
  /// That of the best design.
  void note_cost(double cost) { cost_ = cost; }
  /// The name of what run() has last done.
  [[nodiscard]] const char* stage() const { return stage_; }
  /// For multipliers with knapsacks or cuts, which no other regime can price.
  void stop() { phase_ = Phase::over; }

 private:
  enum class Phase { unmeasured, trying_steps, stepping, ascending, shipping, rooting, primal_dual, over };
  /// The value of an exact pass, and the work of its regime up to there.
  struct Mark {
    double value = 0;
    double work = 0;
  };

  void weigh_first_paths(const Relaxation& relaxation);
  void watch_steps(const Relaxation& relaxation);
  void judge_ascent(Relaxation& relaxation, double before);
  void judge_batch(Relaxation& relaxation);
  /// What the regime has gained for its work, over this many passes.
  [[nodiscard]] double rate(int passes) const;
  void keep_centre(const Relaxation& relaxation);
  void begin(Phase phase);

  std::int64_t ship(Relaxation& relaxation);
  std::int64_t take_steps(Relaxation& relaxation, std::int64_t most, const std::function<bool()>& goes_on);
  /// Goes on with the arborescence cut, if there is one and it is clearly better than the bound so far.
  void try_arborescence();
  /// Ends the primal-dual method.
  void hand_over(Relaxation& relaxation);

  const Digraphs& graphs_;
  const OpeningParameters& parameters_;
  const PrimalDualParameters& primal_dual_parameters_;
  const Deadline& deadline_;
  bool allows_arborescence_;
  std::optional<PricedArborescence> arborescence_;
  Phase phase_ = Phase::unmeasured;
  const char* stage_ = "";
  int ascents_ = 0;
  double best_ = 0;
  double cost_ = std::numeric_limits<double>::infinity();
  double routing_ = 0;       ///< What the first paths pay for routing. The rest of a bound pays for building.
  std::vector<Mark> marks_;  ///< Of the current regime.
  double steps_rate_ = 0;    ///< When the steps have last stalled, like the next.
  double steps_work_ = std::numeric_limits<double>::infinity();
  DualStart earlier_;  ///< The centre from which the regime has started.
  double earlier_value_ = 0;
  bool has_converged_ = false;
  std::optional<PrimalDual> primal_dual_;
  std::int64_t batch_end_ = 0;  ///< In its steps.
  bool has_taken_in_ = false;   ///< Whether any of its prices have moved the centre.
};

}  // namespace ndcl
