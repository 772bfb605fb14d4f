#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "bound/opening/primal_dual.hpp"
#include "bound/relaxation/relaxation.hpp"
#include "cuts/arborescence.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// The root's first iterations where building dominates, and restricted steps would price one path at a time: dual
/// ascents, and then an arborescence cut or the primal-dual method. Whether each is used depends on what it gains.
class Opening {
 public:
  Opening(const Digraphs& graphs, bool allows_arborescence, const BoundParameters& parameters, const Deadline& deadline)
      : graphs_(graphs),
        parameters_(parameters.opening),
        primal_dual_parameters_(parameters.primal_dual),
        deadline_(deadline),
        allows_arborescence_(allows_arborescence) {}

  /// After an exact pass that is not its own, and has confirmed this share of the restricted steps' gain. The first
  /// shows whether an opening may pay, and the second whether steps do as well.
  void consider(const Relaxation& relaxation, double confirmed);
  [[nodiscard]] bool is_due() const { return phase_ > Phase::trying_steps && phase_ < Phase::over; }
  /// Moves the centre, and returns the steps that it took. An exact pass and note_pass() must follow.
  std::int64_t run(Relaxation& relaxation, std::int64_t most_steps, const std::function<bool()>& goes_on);
  void note_pass(Relaxation& relaxation);
  /// The name of what run() has last done.
  [[nodiscard]] const char* stage() const { return stage_; }
  /// For multipliers that come from an earlier run, whose knapsacks and cuts an ascent could not price.
  void stop() { phase_ = Phase::over; }

 private:
  enum class Phase { unmeasured, trying_steps, ascending, rooting, primal_dual, over };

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
  double routing_ = 0;  ///< What the first paths pay for routing. The rest of a bound pays for building.
  DualStart before_ascent_;
  std::optional<PrimalDual> primal_dual_;
  std::int64_t batch_end_ = 0;        ///< In its steps.
  std::vector<double> batch_values_;  ///< Of the exact pass after each whole batch.
};

}  // namespace ndcl
