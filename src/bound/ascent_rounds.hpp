#pragma once

#include "bound/relaxation.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// When a dual ascent takes the place of the restricted steps. It decides by the gains alone, never by the clock.
class AscentRounds {
 public:
  AscentRounds(const Digraphs& graphs, const Deadline& deadline) : graphs_(graphs), deadline_(deadline) {}

  [[nodiscard]] bool is_due() const { return phase_ == Phase::ascending; }
  /// Moves the centre. An exact pass and note_ascent() must follow.
  void run(Relaxation& relaxation);
  /// After the exact pass that follows an ascent.
  void note_ascent(Relaxation& relaxation);
  /// After any other exact pass, which has confirmed this share of the restricted steps' gain.
  void note_pass(const Relaxation& relaxation, double confirmed);
  /// For multipliers that come from an earlier run.
  void stop() { phase_ = Phase::over; }

 private:
  enum class Phase { unmeasured, trying_steps, ascending, over };

  const Digraphs& graphs_;
  const Deadline& deadline_;
  Phase phase_ = Phase::unmeasured;
  int rounds_ = 0;
  double best_ = 0;
};

}  // namespace ndcl
