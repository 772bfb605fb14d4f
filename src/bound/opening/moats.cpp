#include "bound/opening/moats.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>
#include <utility>

#include "graph/limits.hpp"

namespace ndcl {
namespace {

// A moat keeps its turn until its cut is this many times the narrowest. Changing turns sooner only costs time.
constexpr double turn_ratio = 1.1;
// A cut of fewer arcs than this gives up its turn when it widens. A wider one hardly changes by one more arc.
constexpr int narrow_cut = 8;
// Links whose slack is this near to running out at a rise run out with it. Only round-off tells them apart.
constexpr double simultaneous = 1 + 1e-9;
// In rough nanoseconds.
constexpr double work_per_crossing = 4;
constexpr double work_per_arc = 15;
constexpr double moat_work_between_clock_reads = 200'000;

/// An arc between a moat's set and the rest.
struct Crossing {
  ArcId arc{};
  LinkId link{};
  NodeId outer{};
  double start = 0;  ///< The radius from which it is tight, and pays every further rise as w.
};

/// A node set that grows from one end of a commodity. Its radius is what it has added to the length of every path.
struct Moat {
  CommodityDual* dual = nullptr;
  bool inwards = false;  ///< Whether it holds the destination, so that its arcs enter it.
  int partner = -1;      ///< The moat around the other end, if there is one.
  std::vector<bool> inside{};
  std::vector<Crossing> border{};
  double radius = 0;
  int paying = 0;  ///< The tight arcs of the border.
  bool done = false;
};

class Moats {
 public:
  Moats(const Network& network, ByLink<double>& slack, std::vector<CommodityDual>& duals)
      : network_(network), slack_(slack), owner_(network.node_count, -1) {
    for (CommodityDual& dual : duals) {
      const bool both = dual.grows[0] && dual.grows[1];
      for (const bool inwards : {false, true}) {
        if (!dual.grows.at(inwards ? 1 : 0)) continue;
        const int index = static_cast<int>(moats_.size());
        const int partner = inwards ? index - 1 : index + 1;
        moats_.push_back({&dual, inwards, both ? partner : -1, std::vector<bool>(network.node_count)});
        if (!both) owner_[commodity_of(moats_.back()).from(inwards)] = index;
      }
    }
  }

  // The narrowest cut goes first, since it gains most for the slack that it takes.
  double grow(double most_work, const Deadline& deadline) {
    using Turn = std::pair<int, int>;
    std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
    for (int index = 0; index < std::ssize(moats_); ++index) turns.emplace(0, index);
    double clocked = 0;
    const auto goes_on = [&] {
      if (work_ < clocked + moat_work_between_clock_reads) return true;
      if (work_ > most_work || deadline.passed()) return false;
      clocked = work_;
      return true;
    };
    while (!turns.empty() && goes_on()) {
      const int index = turns.top().second;
      turns.pop();
      Moat& moat = moats_[index];
      if (const NodeId end = commodity_of(moat).from(moat.inwards); !moat.inside[end.number()]) absorb(moat, end);
      for (double rise = expand(moat); !moat.done && goes_on(); rise = expand(moat)) {
        if (!turns.empty() && moat.paying > turn_ratio * turns.top().first) {
          turns.emplace(moat.paying, index);
          break;
        }
        raise(moat, rise);
      }
    }
    for (Moat& moat : moats_) {
      for (const Crossing& crossing : moat.border) settle(moat, crossing);
    }
    return work_;
  }

 private:
  [[nodiscard]] const NetworkCommodity& commodity_of(const Moat& moat) const {
    return network_.commodities[moat.dual->commodity];
  }

  /// Whether another moat starts at this node and heads for the same end. It will price all cuts from here on.
  [[nodiscard]] bool is_relieved_at(const Moat& moat, NodeId node) const {
    if (owner_[node] < 0) return false;
    const Moat& other = moats_[owner_[node]];
    return &other != &moat && !other.done && other.inwards == moat.inwards &&
           commodity_of(other).to(moat.inwards) == commodity_of(moat).to(moat.inwards);
  }

  void absorb(Moat& moat, NodeId node) {
    const NetworkCommodity& commodity = commodity_of(moat);
    Moat* const partner = moat.partner >= 0 ? &moats_[moat.partner] : nullptr;
    const auto is_opposite = [&](NodeId other) { return partner != nullptr && partner->inside[other.number()]; };
    moat.inside[node.number()] = true;
    if (node == commodity.to(moat.inwards) || is_opposite(node) || is_relieved_at(moat, node)) {
      moat.done = true;
      if (partner != nullptr) partner->done = true;
      return;
    }
    const ByNode<double>& potentials = moat.dual->potentials;
    for (const ArcId arc : network_.arcs_from(node, moat.inwards)) {
      work_ += work_per_arc;
      const NetworkArc& data = network_.arcs[arc];
      const NodeId outer = data.to(moat.inwards);
      if (moat.inside[outer.number()] || !data.useful || !admits(network_, {arc, moat.dual->commodity})) continue;
      double spare = static_cast<double>(commodity.demand) * data.unit_cost;
      if (!potentials.empty()) spare = std::max(0.0, spare + potentials[data.tail] - potentials[data.head]);
      // The other moat has this arc already, and has counted its spare length.
      moat.border.push_back({arc, data.link, outer, moat.radius + (is_opposite(outer) ? 0 : spare)});
    }
  }

  static void settle(const Moat& moat, const Crossing& crossing) {
    if (moat.radius > crossing.start) moat.dual->prices.push_back({crossing.arc, moat.radius - crossing.start});
  }

  /// Takes in the nodes behind tight arcs without slack. Returns how far the radius can then rise.
  double expand(Moat& moat) {
    for (std::size_t at = 0; at < moat.border.size() && !moat.done; ++at) {
      const Crossing& crossing = moat.border[at];
      if (crossing.start <= moat.radius && slack_[crossing.link] <= 0 && !moat.inside[crossing.outer.number()])
        absorb(moat, crossing.outer);
    }
    work_ += work_per_crossing * static_cast<double>(moat.border.size());
    const double per_copy = 1.0 / commodity_of(moat).count;
    double rise = std::numeric_limits<double>::infinity();
    double until_wider = rise;
    moat.paying = 0;
    std::erase_if(moat.border, [&](const Crossing& crossing) {
      if (moat.inside[crossing.outer.number()]) {
        settle(moat, crossing);
        return true;
      }
      const double spare = std::max(0.0, crossing.start - moat.radius);
      rise = std::min(rise, spare + slack_[crossing.link] * per_copy);
      if (spare > 0) until_wider = std::min(until_wider, spare);
      moat.paying += spare > 0 ? 0 : 1;
      return false;
    });
    moat.done = moat.done || moat.border.empty();
    if (moat.paying < narrow_cut) return std::min(rise, until_wider);
    return rise;
  }

  void raise(Moat& moat, double rise) {
    const double count = commodity_of(moat).count;
    const double per_copy = 1.0 / count;
    const double radius = moat.radius + rise;
    work_ += work_per_crossing * static_cast<double>(moat.border.size());
    for (Crossing& crossing : moat.border) {
      const double spare = std::max(0.0, crossing.start - moat.radius);
      if (spare > rise * simultaneous) continue;
      double& slack = slack_[crossing.link];
      const bool runs_out = spare + slack * per_copy <= rise * simultaneous;
      slack = runs_out ? 0 : std::max(0.0, slack - count * std::max(0.0, rise - spare));
      crossing.start = std::min(crossing.start, radius);
    }
    moat.radius = radius;
  }

  const Network& network_;
  ByLink<double>& slack_;
  ByNode<int> owner_;  ///< A moat without a partner that starts at the node, or -1.
  std::vector<Moat> moats_;
  double work_ = 0;
};

}  // namespace

double grow_moats(const Network& network, ByLink<double>& slack, std::vector<CommodityDual>& duals, double most_work,
                  const Deadline& deadline) {
  return Moats(network, slack, duals).grow(most_work, deadline);
}

}  // namespace ndcl
