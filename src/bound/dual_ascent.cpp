#include "bound/dual_ascent.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "bound/moats.hpp"
#include "graph/shortest_paths.hpp"
#include "runtime/random.hpp"

namespace ndcl {
namespace {

// The commodities climb in batches, whose potentials and node sets take up to this much memory.
constexpr double most_batch_bytes = 48e6;
// No set grows from an end that this many times more commodities share than the other: they would all price one cut.
constexpr double lopsided_sharing = 8;

/// A commodity's lengths in one direction of search.
struct ClimbLength {
  double operator()(int position, NodeId /*tail*/, NodeId /*head*/) const {
    return max_loads[position] < demand ? unreachable
                                        : static_cast<double>(demand) * rates[position] + prices[position];
  }
  std::vector<double> rates{};
  std::vector<Load> max_loads{};
  std::vector<double> prices{};  ///< All 0 between searches.
  Load demand = 0;
};

/// One thread's search for potentials, in one direction.
class Surveyor {
 public:
  Surveyor(const Network& network, const Digraphs& graphs, const ByArc<double>& rates, bool reversed)
      : network_(network), graph_(graphs.along(reversed)), reversed_(reversed), search_(graph_) {
    ClimbLength& length = search_.length();
    graph_.arrange(rates, length.rates);
    for (const ArcId arc : graph_.arcs()) length.max_loads.push_back(network.link_of(arc).max_load());
    length.prices.resize(length.rates.size());
  }

  /// Adds this share of the distances to the potentials. They stop at the far end's distance. Returns the work.
  double measure(Climber& climber, double share) {
    const NetworkCommodity& commodity = network_.commodities[climber.commodity];
    ClimbLength& length = search_.length();
    length.demand = commodity.demand;
    for (const auto& [arc, price] : climber.prices) length.prices[graph_.position(arc)] = price;
    search_.start(commodity.from(reversed_));
    double radius = 0;
    for (NodeId node; node != commodity.to(reversed_) && (node = search_.settle()).exists();)
      radius = search_.distance(node);
    for (const NodeId node : search_.settled())
      climber.potentials[node] += (reversed_ ? -share : share) * (search_.distance(node) - radius);
    for (const auto& [arc, price] : climber.prices) length.prices[graph_.position(arc)] = 0;
    return 60 * static_cast<double>(search_.settled().size()) + 6 * static_cast<double>(search_.scanned());
  }

 private:
  const Network& network_;
  const Digraph& graph_;
  bool reversed_;
  ShortestPaths<ClimbLength> search_;
};

class Ascent {
 public:
  Ascent(const Subgradient& relaxation, const Digraphs& graphs, const AscentRule& rule, const Deadline& deadline)
      : state_(relaxation.state()),
        network_(state_.network),
        paths_(relaxation.paths()),
        graphs_(graphs),
        rule_(rule),
        deadline_(deadline),
        slack_(state_.fixed_cost),
        rates_(network_.arcs.size()),
        sums_(network_.arcs.size()) {
    for (const LinkId link : network_.links.ids()) {
      for (const SlotId slot : state_.support.slots(link))
        slack_[link] -= rule.kept * state_.centre.linking[slot] * state_.count[slot];
      slack_[link] = std::max(0.0, slack_[link]);
    }
    for (const ArcId arc : network_.arcs.ids()) rates_[arc] = network_.arcs[arc].unit_cost;
  }

  Ascended run() {
    std::vector<CommodityId> order = network_.starting.all();
    Random(rule_.round).shuffle(order);
    std::vector<Climber> batch;
    double bytes = 0;
    for (const CommodityId commodity : order) {
      batch.push_back(enter(commodity));
      bytes += network_.node_count * (batch.back().potentials.empty() ? 0.25 : 8.25);
      if (bytes < most_batch_bytes && commodity != order.back()) continue;
      climb(batch);
      batch.clear();
      bytes = 0;
      if (deadline_.passed()) break;
    }
    // What is left goes to alpha, where it lengthens every path a little.
    result_.start.prices.capacity_prices = slack_.values();
    return std::move(result_);
  }

 private:
  [[nodiscard]] Climber enter(CommodityId id) const {
    const NetworkCommodity& commodity = network_.commodities[id];
    const auto starting = static_cast<double>(network_.starting[commodity.origin].size());
    const auto ending = static_cast<double>(network_.ending[commodity.destination].size());
    Climber climber{id, {starting <= lopsided_sharing * ending, ending <= lopsided_sharing * starting}};
    for (const Support::Pair& pair : state_.support.pairs(id)) {
      const double price = rule_.kept * state_.centre.linking[pair.slot];
      if (price > 0) climber.prices.push_back({pair.arc, price});
    }
    // A path of no length makes all distances that matter zero.
    if (!climber.prices.empty() || std::ranges::any_of(paths_[id], [&](ArcId arc) { return rates_[arc] > 0; }))
      climber.potentials.resize(network_.node_count);
    return climber;
  }

  void climb(std::vector<Climber>& batch) {
    const int count = static_cast<int>(batch.size());
    std::vector<double> parts;
    const int blocks = block_count(count, 4.0 * count * network_.arc_count());
    result_.work += sum_blocks(count, blocks, parts, [&](int begin, int end) {
      double work = 0;
      for (int index = begin; index < end && !deadline_.passed(); ++index) work += survey(batch[index]);
      return work;
    });
    if (deadline_.passed()) return;
    for (Climber& climber : batch) trim(climber);
    result_.work += grow_moats(network_, rates_, slack_, batch, rule_.most_work - result_.work, deadline_);
    for (const Climber& climber : batch) hand_in(climber);
  }

  // A moat pays least where the potentials are the distances from the far end.
  double survey(Climber& climber) {
    if (climber.potentials.empty()) return 0;
    const bool both = climber.grows[0] && climber.grows[1];
    double work = 0;
    for (const bool reversed : {false, true}) {
      const double share = climber.grows.at(reversed ? 0 : 1) ? (both ? 0.5 : 1) : 0;
      if (share == 0) continue;
      work += surveyors_.at(reversed ? 1 : 0).local(network_, graphs_, rates_, reversed).measure(climber, share);
    }
    return work;
  }

  /// Gives back to the links the part of each w that the potentials do not need.
  void trim(Climber& climber) {
    const NetworkCommodity& commodity = network_.commodities[climber.commodity];
    for (auto& [arc, price] : climber.prices) {
      const NetworkArc& data = network_.arcs[arc];
      const double rise = climber.potentials[data.head] - climber.potentials[data.tail];
      const double needed = std::clamp(rise - static_cast<double>(commodity.demand) * rates_[arc], 0.0, price);
      slack_[data.link] += commodity.count * (price - needed);
      price = needed;
    }
  }

  void hand_in(const Climber& climber) {
    std::vector<Certificate::LinkPrice>& prices = result_.start.prices.link_prices;
    const auto state = [&](ArcId arc) {
      prices.push_back({arc.number(), climber.commodity.number(), std::exchange(sums_[arc], 0)});
    };
    for (const auto& [arc, price] : climber.prices) sums_[arc] += price;
    for (const Support::Pair& pair : state_.support.pairs(climber.commodity)) state(pair.arc);
    for (const auto& [arc, price] : climber.prices) {
      if (sums_[arc] > 0) state(arc);
    }
  }

  const DualState& state_;
  const Network& network_;
  const ByCommodity<Path>& paths_;
  const Digraphs& graphs_;
  const AscentRule& rule_;
  const Deadline& deadline_;
  ByLink<double> slack_;  ///< The fixed cost that is unclaimed.
  ByArc<double> rates_;
  ByArc<double> sums_;  ///< All 0 between calls.
  std::array<PerThread<Surveyor>, 2> surveyors_;
  Ascended result_;
};

}  // namespace

Ascended ascend(const Subgradient& relaxation, const Digraphs& graphs, const AscentRule& rule,
                const Deadline& deadline) {
  return Ascent(relaxation, graphs, rule, deadline).run();
}

}  // namespace ndcl
