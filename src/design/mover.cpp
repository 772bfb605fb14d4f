#include "design/mover.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace ndcl {
namespace {

constexpr double full_trust_chance = 0.7;
constexpr double all_arcs_chance = 0.1;
constexpr double most_haste = 0.7;
constexpr double long_reach_chance = 0.12;
constexpr int long_reach = 12;
constexpr double largest_first_chance = 0.7;
constexpr double forgiven_overload = 0.45;  // The share of new overload that ejection is expected to remove.
constexpr double offer_reserve = 0.5;       // The share of an offered arc's fixed cost kept back until it is paid.
constexpr int most_ejections = 16;
constexpr int sweep_width = 250;  // In offers.
constexpr int least_reach = 2;
constexpr int reach_spread = 5;
constexpr double elastic_hope = 0.65;  // Elastic prices leave less to gain, so this share of the hope remains.
constexpr double elastic_haste = 1.4;  // The distance bounds know nothing of the tolls.
constexpr std::size_t most_ejections_per_arc = 6;
constexpr double least_relief = 0.3;  // The share of the overload's price that an ejection must save.

enum class Kind { close, open, swap, clear, relieve, shuffle };

struct Move {
  Kind kind;
  double weight;
  double pessimism;  ///< See recreate().
};

// In the order of Kind.
constexpr std::array<Move, 6> moves = {{{Kind::close, 1.4, 0.95},
                                        {Kind::open, 3.6, 0.55},
                                        {Kind::swap, 1.2, 0.55},
                                        {Kind::clear, 0.3, 0.5},
                                        {Kind::relieve, 2.2, 0},
                                        {Kind::shuffle, 6, 0}}};

const Move& draw_move(Random& random) {
  double total = 0;
  for (const Move& move : moves) total += move.weight;
  double left = total * random.unit();
  for (const Move& move : moves) {
    left -= move.weight;
    if (left < 0) return move;
  }
  return moves.back();
}

/// An arc that the guide likes, near this place in its list. Moves that follow each other then share the cache.
int offer_near(const Ruin& ruin, double place) {
  const std::vector<int>& offers = ruin.guide.offers();
  const auto first = static_cast<std::size_t>(place * static_cast<double>(offers.size()));
  return offers[(first + ruin.random.below(sweep_width)) % offers.size()];
}

int open_arc(const Ruin& ruin, double place) {
  for (int tries = 0; tries < 6; ++tries) {
    const std::vector<int>& open = ruin.routing.open_arcs(ruin.routing.network().arcs[offer_near(ruin, place)].tail);
    if (!open.empty()) return ruin.random.pick(open);
  }
  return ruin.random.pick(ruin.routing.open_arcs());
}

/// Of two open arcs, the one whose fixed cost is spread over less load, and that the guide likes less.
int wasteful_arc(const Ruin& ruin, double place) {
  const auto waste = [&](int arc) {
    const Lane& lane = ruin.routing.lane(arc);
    return lane.fixed_cost / static_cast<double>(lane.load) * (1.2 - std::min(1.0, ruin.guide.point().units(arc)));
  };
  const int one = open_arc(ruin, place);
  const int other = open_arc(ruin, place);
  return waste(other) > waste(one) ? other : one;
}

/// An arc that the guide likes; a closed one, if a few draws find one.
int promising_arc(const Ruin& ruin, double place) {
  int arc = offer_near(ruin, place);
  for (int tries = 0; tries < 8 && ruin.routing.lane(arc).load > 0; ++tries) arc = offer_near(ruin, place);
  return arc;
}

void begin_move(Kind kind, Ruin& ruin, double place) {
  const Routing& routing = ruin.routing;
  if (kind == Kind::close) return ruin.close(wasteful_arc(ruin, place));
  if (kind == Kind::open) return ruin.open(promising_arc(ruin, place));
  if (kind == Kind::swap) return ruin.swap(promising_arc(ruin, place));
  if (kind == Kind::clear) return ruin.clear(routing.network().arcs[open_arc(ruin, place)].tail);
  const bool relieve = kind == Kind::relieve && !routing.overloaded_arcs().empty();
  ruin.tariff.trust = 0;  // A few copies cannot pay for an arc that the guide expects many to share.
  ruin.shuffle(relieve ? ruin.random.pick(routing.overloaded_arcs()) : open_arc(ruin, place));
}

}  // namespace

bool Mover::move(Routing& routing, const Guide& guide, const Climate& climate, SpliceLog* log) {
  const double threshold = -climate.temperature * std::log(random_.unit());
  const bool elastic = routing.is_elastic();
  Ruin ruin{routing, guide, random_};
  ruin.tariff.trust = random_.chance(full_trust_chance) ? 1 : static_cast<float>(random_.unit());
  ruin.tariff.all_arcs = random_.chance(all_arcs_chance);
  ruin.tariff.haste = static_cast<float>((elastic ? elastic_haste : 1) + most_haste * random_.unit());
  ruin.reach = random_.chance(long_reach_chance) ? long_reach : least_reach + random_.below(reach_spread);
  const bool urgent = !routing.overloaded_arcs().empty() && random_.chance(climate.urgency);
  const Move& move = urgent ? moves[static_cast<std::size_t>(Kind::relieve)] : draw_move(random_);
  place_ += 1 / static_cast<double>(routing.open_arcs().size());
  place_ -= std::floor(place_);
  begin_move(move.kind, ruin, place_);
  const double pessimism = elastic ? 1 - (1 - move.pessimism) * elastic_hope : move.pessimism;
  if (recreate(ruin, threshold, pessimism) && (elastic ? routing.change() <= threshold : eject(ruin, threshold))) {
    return routing.commit(log, threshold);
  }
  routing.roll_back();
  return false;
}

// Fills the gaps one by one, and gives up once the move can hardly be accepted. A gap that is still open is expected
// to cost between the lower bound and what it cost before, as `pessimism` goes from 0 to 1.
bool Mover::recreate(Ruin& ruin, double threshold, double pessimism) {
  Routing& routing = ruin.routing;
  order_.clear();
  hopes_.clear();
  double hoped = 0;
  const double forgiven = routing.is_elastic() ? 0 : forgiven_overload;
  const bool largest_first = random_.chance(largest_first_chance);
  for (const Routing::Gap& gap : routing.gaps()) {
    const auto demand = static_cast<double>(routing.demand(gap.copy));
    const double least = demand * ruin.guide.bounds().between(gap.source, gap.target);
    order_.emplace_back(largest_first ? -demand * (1 + random_.unit()) : random_.unit(), hopes_.size());
    hopes_.push_back(least + pessimism * (gap.routing_cost - least));
    hoped += hopes_.back();
  }
  std::sort(order_.begin(), order_.end());
  for (const auto& [key, gap] : order_) {
    hoped -= hopes_[gap];
    double budget = threshold - routing.change() + forgiven * std::max(0.0, routing.penalty_change()) - hoped;
    if (const int offered = ruin.tariff.offered; offered >= 0 && routing.lane(offered).load == 0)
      budget -= offer_reserve * routing.lane(offered).fixed_cost;
    if (!router_.find(routing, ruin.guide, routing.gaps()[gap], ruin.tariff, static_cast<float>(budget * (1 + 1e-5))))
      return false;
    routing.lay(gap, router_.path());
  }
  return true;
}

// An ejection chain: where the move has added overload, other users of the arc look for a way round.
bool Mover::eject(Ruin& ruin, double threshold) {
  Routing& routing = ruin.routing;
  ruin.tariff.trust = 0;
  int tries = most_ejections;
  for (std::size_t index = 0; routing.change() > threshold; ++index) {
    if (index == routing.touched().size()) return false;
    const Routing::Saved saved = routing.touched()[index];
    const Lane& lane = routing.lane(saved.arc);
    const std::vector<int>& users = routing.users(saved.arc);
    const std::size_t start = random_.below(std::ssize(users));
    for (std::size_t step = 0;
         step < users.size() && step < most_ejections_per_arc && lane.load > std::max(lane.width, saved.load); ++step) {
      const int copy = users[(start + step) % users.size()];
      if (routing.is_lifted(copy)) continue;
      if (tries-- == 0 || routing.change() - routing.penalty_change() > threshold) return routing.change() <= threshold;
      const double before = routing.change();
      ruin.lift_over(copy, saved.arc);
      const double gain =
          before - routing.change() -
          least_relief * lane.price *
              static_cast<double>(std::min(routing.demand(copy), lane.load + routing.demand(copy) - lane.width));
      if (router_.find(routing, ruin.guide, routing.gaps().back(), ruin.tariff, static_cast<float>(gain))) {
        routing.lay(static_cast<int>(routing.gaps().size()) - 1, router_.path());
      } else {
        routing.unlift();
      }
    }
  }
  return true;
}

}  // namespace ndcl
