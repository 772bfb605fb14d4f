#include "cuts/moats.hpp"

#include <algorithm>
#include <queue>
#include <utility>

namespace ndcl {
namespace {

// A moat keeps its turn until its cut is this many times the narrowest. Changing turns sooner only costs time.
constexpr double turn_ratio = 1.1;
// A cut of fewer ways than this gives up its turn when it widens. A wider one hardly changes by one more way.
constexpr int narrow_cut = 8;
// Slack that is this near to running out at a rise runs out with it. Only round-off tells them apart.
constexpr double simultaneous = 1 + 1e-9;
// In rough nanoseconds.
constexpr double work_per_crossing = 4;
constexpr double work_per_way = 15;
constexpr double moat_work_between_clock_reads = 200'000;

class Moats {
 public:
  Moats(const MoatGraph& graph, std::span<Moat> moats, std::span<double> slack, const MoatLimits& limits)
      : graph_(graph), moats_(moats), slack_(slack), limits_(limits), owner_(graph.node_count, -1), marks_(owner_) {
    for (int index = 0; index < std::ssize(moats); ++index) {
      if (moats[index].partner < 0) owner_[moats[index].centre] = index;
    }
  }

  // The narrowest cut goes first, since it gains most for the slack that it takes.
  double grow(const Deadline& deadline) {
    using Turn = std::pair<int, int>;
    std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
    for (int index = 0; index < std::ssize(moats_); ++index) turns.emplace(0, index);
    double clocked = 0;
    const auto goes_on = [&] {
      if (work_ < clocked + moat_work_between_clock_reads) return true;
      if (work_ > limits_.work || members_ > limits_.members || deadline.passed()) return false;
      clocked = work_;
      return true;
    };
    while (!turns.empty() && goes_on()) {
      const int index = turns.top().second;
      turns.pop();
      Moat& moat = moats_[index];
      mark(index);
      if (moat.partner >= 0) mark(moat.partner);
      if (moat.members.empty()) absorb(index, moat.centre);
      for (double rise = expand(index); !moat.done && goes_on(); rise = expand(index)) {
        if (!turns.empty() && moat.paying > turn_ratio * turns.top().first) {
          turns.emplace(moat.paying, index);
          break;
        }
        raise(moat, std::min(rise, limits_.radius - moat.radius));
      }
    }
    for (int index = 0; index < std::ssize(moats_); ++index) {
      for (const Crossing& crossing : std::exchange(moats_[index].border, {})) settle(index, crossing);
    }
    return work_;
  }

 private:
  void mark(int index) {
    for (const Moat::Member& member : moats_[index].members) marks_[member.node] = index;
    work_ += static_cast<double>(moats_[index].members.size());
  }

  /// Whether another moat starts at this node and heads for the same goal. It will price all cuts from here on.
  [[nodiscard]] bool is_relieved_at(const Moat& moat, NodeId node) const {
    if (owner_[node] < 0) return false;
    const Moat& other = moats_[owner_[node]];
    return &other != &moat && !other.done && other.inwards == moat.inwards && other.goal == moat.goal;
  }

  void absorb(int index, NodeId node) {
    Moat& moat = moats_[index];
    const auto is_opposite = [&](NodeId other) { return moat.partner >= 0 && marks_[other] == moat.partner; };
    moat.done = moat.done || node == moat.goal || is_opposite(node) || is_relieved_at(moat, node);
    marks_[node] = index;
    if (moat.done && moat.partner >= 0) moats_[moat.partner].done = true;
    if (moat.done) return;
    moat.members.push_back({node, moat.radius});
    ++members_;
    ways_.clear();
    graph_.list(index, node, ways_);
    work_ += work_per_way * static_cast<double>(ways_.size());
    for (Crossing way : ways_) {
      // The other moat has such a way already, and has counted its spare length.
      way.start = moat.radius + (is_opposite(way.outer) ? 0 : way.start);
      if (marks_[way.outer] != index) moat.border.push_back(way);
    }
  }

  void settle(int index, const Crossing& crossing) const {
    const double paid = moats_[index].radius - crossing.start;
    if (paid > 0 && graph_.pay) graph_.pay(index, crossing.way, paid);
  }

  /// Takes in the nodes behind tight ways without slack. Returns how far the radius can then rise.
  double expand(int index) {
    Moat& moat = moats_[index];
    for (std::size_t at = 0; at < moat.border.size() && !moat.done; ++at) {
      const Crossing& crossing = moat.border[at];
      if (crossing.start <= moat.radius && slack_[crossing.account] <= 0 && marks_[crossing.outer] != index)
        absorb(index, crossing.outer);
    }
    work_ += work_per_crossing * static_cast<double>(moat.border.size());
    const double per_copy = 1 / moat.copies;
    double rise = std::numeric_limits<double>::infinity();
    double until_wider = rise;
    moat.paying = 0;
    std::erase_if(moat.border, [&](const Crossing& crossing) {
      if (marks_[crossing.outer] == index) {
        settle(index, crossing);
        return true;
      }
      const double spare = std::max(0.0, crossing.start - moat.radius);
      rise = std::min(rise, spare + slack_[crossing.account] * per_copy);
      if (spare > 0) until_wider = std::min(until_wider, spare);
      moat.paying += spare > 0 ? 0 : 1;
      return false;
    });
    moat.done = moat.done || moat.border.empty() || moat.radius >= limits_.radius;
    return moat.paying < narrow_cut ? std::min(rise, until_wider) : rise;
  }

  void raise(Moat& moat, double rise) {
    const double per_copy = 1 / moat.copies;
    const double radius = moat.radius + rise;
    work_ += work_per_crossing * static_cast<double>(moat.border.size());
    for (Crossing& crossing : moat.border) {
      const double spare = std::max(0.0, crossing.start - moat.radius);
      if (spare > rise * simultaneous) continue;
      double& slack = slack_[crossing.account];
      const bool runs_out = spare + slack * per_copy <= rise * simultaneous;
      slack = runs_out ? 0 : std::max(0.0, slack - moat.copies * std::max(0.0, rise - spare));
      crossing.start = std::min(crossing.start, radius);
    }
    moat.radius = radius;
  }

  const MoatGraph& graph_;
  std::span<Moat> moats_;
  std::span<double> slack_;
  const MoatLimits& limits_;
  ByNode<int> owner_;  ///< A moat without a partner that starts at the node, or -1.
  ByNode<int> marks_;  ///< Right for the moat whose turn it is, and for its partner.
  std::vector<Crossing> ways_;
  int members_ = 0;
  double work_ = 0;
};

}  // namespace

double grow_moats(const MoatGraph& graph, std::span<Moat> moats, std::span<double> slack, const MoatLimits& limits,
                  const Deadline& deadline) {
  return Moats(graph, moats, slack, limits).grow(deadline);
}

}  // namespace ndcl
