#include "design/ruin.hpp"

#include <algorithm>

namespace ndcl {
namespace {

constexpr double invitation_bias = 2;
constexpr double fractional_stretch = 1.5;  // The detour allowed for a fractional user of an offered arc,
constexpr double rival_stretch = 1;         // and for a user of another arc from its tail.
constexpr int rival_draws = 12;
constexpr int most_shuffled = 5;
constexpr int most_cleared = 20;
constexpr int most_lifted = 64;

}  // namespace

void Ruin::lift_around(int copy, int at) {
  if (routing.is_lifted(copy)) return;
  const int size = static_cast<int>(routing.path(copy).size());
  routing.lift(copy, std::max(0, at - reach), std::min(size, at + 1 + reach));
}

void Ruin::lift_over(int copy, int arc) {
  const Path& path = routing.path(copy);
  lift_around(copy, static_cast<int>(std::find(path.begin(), path.end(), arc) - path.begin()));
}

void Ruin::close(int arc) {
  const Lane& lane = routing.lane(arc);
  const Load remaining = lane.installed - lane.capacity;
  const std::vector<int>& users = routing.users(arc);
  const std::size_t start = random.below(std::ssize(users));
  for (std::size_t step = 0; step < users.size() && lane.load > remaining; ++step) {
    lift_over(users[start + step - (start + step < users.size() ? 0 : users.size())], arc);
  }
  tariff.barred = arc;
}

void Ruin::open(int arc) {
  const NetworkArc& data = routing.network().arcs[arc];
  const DistanceBounds& bounds = guide.bounds();
  routing.offer(arc);
  tariff.offered = arc;
  Load room = data.capacity + data.capacity / 4;
  int left = most_lifted;

  // A copy may gain if the way over the arc could be about as short as the stretch that it would replace.
  const auto invite = [&](int copy, double stretch) {
    if (routing.is_lifted(copy) || routing.demand(copy) > data.width) return;
    const Path& path = routing.path(copy);
    const int size = static_cast<int>(path.size());
    int nearest = 0;
    if (size > reach + 1) {
      float least = Router::no_limit;
      for (int at = 0; at < size; ++at) {
        const NetworkArc& own = routing.network().arcs[path[at]];
        const float distance = bounds.between(own.tail, data.tail) + bounds.between(data.head, own.head);
        if (distance < least) nearest = at;
        least = std::min(least, distance);
      }
    }
    const int from = std::max(0, nearest - reach);
    const int to = std::min(size, nearest + 1 + reach);
    double length = 0;
    for (int at = from; at < to; ++at) length += routing.lane(path[at]).unit_cost;
    const double through = bounds.between(routing.network().arcs[path[from]].tail, data.tail) + data.unit_cost +
                           bounds.between(data.head, routing.lane(path[to - 1]).head);
    if (through > stretch * length) return;
    routing.lift(copy, from, to);
    room -= routing.demand(copy);
    --left;
  };

  const std::span<const FractionalPoint::Flow> flows = guide.point().flows(arc);
  const std::size_t start = random.below(std::ssize(flows));
  for (std::size_t step = 0; step < std::min<std::size_t>(flows.size(), 4 * most_lifted) && room > 0 && left > 0;
       ++step) {
    const FractionalPoint::Flow& flow = flows[(start + step) % flows.size()];
    if (flow.copies * invitation_bias < random.unit() * guide.point().units(arc)) continue;
    invite(guide.first_copy(flow.commodity) + random.below(routing.network().commodities[flow.commodity].count),
           fractional_stretch);
  }
  const std::vector<int>& rivals = routing.open_arcs(data.tail);
  for (int tries = 0; tries < rival_draws && room > 0 && left > 0; ++tries) {
    const std::vector<int>& users = routing.users(random.pick(rivals));
    if (!users.empty()) invite(random.pick(users), rival_stretch);
  }
}

void Ruin::swap(int arc) {
  open(arc);
  // The arc that has lost the largest share of its load is the likeliest to be spared.
  int best = -1;
  double most = 0;
  for (const Routing::Saved& saved : routing.touched()) {
    const Lane& lane = routing.lane(saved.arc);
    if (lane.load == 0 || lane.load >= saved.load) continue;
    const double score =
        lane.fixed_cost * static_cast<double>(saved.load - lane.load) / static_cast<double>(lane.load) * random.unit();
    if (score > most) best = saved.arc;
    most = std::max(most, score);
  }
  if (best >= 0) close(best);
}

void Ruin::shuffle(int arc) {
  for (int left = 1 + random.below(most_shuffled); left > 0; --left) {
    lift_over(random.pick(routing.users(arc)), arc);
    // Go on along a lifted stretch, or on an arc that leaves it.
    const Routing::Gap gap = random.pick(routing.gaps());
    arc = routing.path(gap.copy)[gap.from + random.below(gap.to - gap.from)];
    if (random.chance(0.5)) arc = random.pick(routing.open_arcs(routing.network().arcs[arc].tail));
  }
}

void Ruin::clear(int node) {
  const bool leaving = random.chance(0.5);
  const int most = 2 + random.below(most_cleared);
  const std::span<const int> arcs = (leaving ? routing.network().leaving : routing.network().entering)[node];
  const std::size_t start = random.below(std::ssize(arcs));
  for (std::size_t step = 0; step < arcs.size(); ++step) {
    const int arc = arcs[(start + step) % arcs.size()];
    for (const int copy : routing.users(arc)) {
      if (std::ssize(routing.gaps()) >= most) return;
      lift_over(copy, arc);
    }
  }
}

}  // namespace ndcl
