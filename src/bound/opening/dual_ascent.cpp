#include "bound/opening/dual_ascent.hpp"

#include <algorithm>
#include <utility>

#include "bound/opening/potentials.hpp"
#include "cuts/moats.hpp"
#include "runtime/random.hpp"

namespace ndcl {
namespace {

// The commodities climb in batches, whose potentials and node sets take up to this much memory.
constexpr double most_batch_bytes = 48e6;

class Ascent {
 public:
  Ascent(const Subgradient& relaxation, const Digraphs& graphs, const AscentRule& rule, const Deadline& deadline)
      : state_(relaxation.state()),
        network_(state_.network),
        potentials_(relaxation, graphs),
        rule_(rule),
        deadline_(deadline),
        slack_(opening_costs(network_)),
        sums_(network_.arcs.size()) {
    for (int index = 0; index < relaxation.pool().size(); ++index) {
      for (const DesignTerm& term : relaxation.pool().cut(index).design)
        slack_[network_.variables[term.variable].link] -=
            state_.centre.cut[index] * static_cast<double>(term.coefficient);
    }
    for (const LinkId link : network_.links.ids()) {
      for (const SlotId slot : state_.support.slots(link))
        slack_[link] -= rule.kept * state_.centre.linking[slot] * state_.count[slot];
      slack_[link] = std::max(0.0, slack_[link]);
    }
  }

  DualStart run() {
    std::vector<CommodityId> order = network_.starting.all();
    Random(rule_.seed).shuffle(order);
    std::vector<CommodityDual> batch;
    double bytes = 0;
    for (const CommodityId commodity : order) {
      batch.push_back(potentials_.prepare(commodity, rule_.kept, work_ < rule_.most_work));
      bytes += network_.node_count * (batch.back().potentials.empty() ? 0.25 : 8.25);
      if (bytes < most_batch_bytes && commodity != order.back()) continue;
      climb(batch);
      batch.clear();
      bytes = 0;
      if (deadline_.passed()) break;
    }
    // What is left goes to alpha, where it lengthens every path a little.
    result_.prices.capacity_prices = stated_alpha(network_, spread_over_arcs(network_, slack_));
    return std::move(result_);
  }

 private:
  void climb(std::vector<CommodityDual>& batch) {
    if (work_ < rule_.most_work) raise(batch);
    for (const CommodityDual& dual : batch) hand_in(dual);
  }

  void raise(std::vector<CommodityDual>& batch) {
    const int count = static_cast<int>(batch.size());
    std::vector<double> parts;
    const int blocks = block_count(count, 4.0 * count * network_.arc_count());
    work_ += sum_blocks(count, blocks, parts, [&](int begin, int end) {
      double work = 0;
      for (int index = begin; index < end && !deadline_.passed(); ++index) work += potentials_.measure(batch[index]);
      return work;
    });
    if (deadline_.passed()) return;
    for (CommodityDual& dual : batch) trim(dual);
    grow(batch);
  }

  /// Raises the duals' w over whole cuts, with a moat around each end that grows.
  void grow(std::vector<CommodityDual>& batch) {
    std::vector<Moat> moats;
    std::vector<CommodityDual*> duals;
    for (CommodityDual& dual : batch) {
      const NetworkCommodity& commodity = network_.commodities[dual.commodity];
      for (const bool inwards : {false, true}) {
        if (!dual.grows.at(inwards ? 1 : 0)) continue;
        const int partner = dual.grows[0] && dual.grows[1] ? static_cast<int>(moats.size()) + (inwards ? -1 : 1) : -1;
        moats.push_back({commodity.from(inwards), commodity.to(inwards), inwards, partner, 1.0 * commodity.count});
        duals.push_back(&dual);
      }
    }
    const auto list = [&](int moat, NodeId node, std::vector<Crossing>& ways) {
      const CommodityDual& dual = *duals[moat];
      for (const ArcId id : network_.arcs_from(node, moats[moat].inwards)) {
        if (!network_.domain.allows(network_, {id, dual.commodity})) continue;
        const NetworkArc& arc = network_.arcs[id];
        const double length = static_cast<double>(network_.commodities[dual.commodity].demand) * arc.unit_cost;
        const double rise = dual.potentials.empty() ? 0 : dual.potentials[arc.head] - dual.potentials[arc.tail];
        ways.push_back({id.number(), arc.link.number(), arc.to(moats[moat].inwards), std::max(0.0, length - rise)});
      }
    };
    const auto pay = [&](int moat, int arc, double amount) { duals[moat]->prices.push_back({ArcId(arc), amount}); };
    work_ += grow_moats({network_.node_count, list, pay}, moats, {slack_.data(), slack_.size()},
                        {rule_.most_work - work_}, deadline_);
  }

  /// Gives back to the links the part of each w that the potentials do not need.
  void trim(CommodityDual& dual) {
    const NetworkCommodity& commodity = network_.commodities[dual.commodity];
    for (auto& [arc, price] : dual.prices) {
      const NetworkArc& data = network_.arcs[arc];
      const double rise = dual.potentials[data.head] - dual.potentials[data.tail];
      const double needed = std::clamp(rise - static_cast<double>(commodity.demand) * data.unit_cost, 0.0, price);
      slack_[data.link] += commodity.count * (price - needed);
      price = needed;
    }
  }

  void hand_in(const CommodityDual& dual) {
    std::vector<Certificate::LinkPrice>& prices = result_.prices.link_prices;
    for (const auto& [arc, price] : dual.prices) sums_[arc] += price;
    for (const auto& [arc, price] : dual.prices) {
      if (sums_[arc] > 0) prices.push_back({arc.number(), dual.commodity.number(), std::exchange(sums_[arc], 0)});
    }
  }

  const DualState& state_;
  const Network& network_;
  Potentials potentials_;
  const AscentRule& rule_;
  const Deadline& deadline_;
  ByLink<double> slack_;  ///< The fixed cost that is unclaimed.
  ByArc<double> sums_;    ///< All 0 between calls.
  DualStart result_;
  double work_ = 0;
};

}  // namespace

DualStart ascend(const Subgradient& relaxation, const Digraphs& graphs, const AscentRule& rule,
                 const Deadline& deadline) {
  return Ascent(relaxation, graphs, rule, deadline).run();
}

}  // namespace ndcl
