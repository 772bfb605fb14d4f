#include <algorithm>
#include <array>

#include "cuts/families.hpp"

namespace ndcl {
namespace {

constexpr Wide most_cover_between = 3;    // Arcs of C12. It bounds the work where a part needs very many arcs.
constexpr double load_preference = 1e-6;  // Of two arcs that gain alike, the fuller one joins the cover.

/// Inequality (15) for one partition. Parts 1 and 2 receive; part 0 is the rest of the network.
class ThreePartition {
 public:
  ThreePartition(const Network& network, std::span<const NodeId> first, std::span<const NodeId> second, bool reversed)
      : network_(network), parts_{first, second}, reversed_(reversed) {
    for (const int part : {1, 2}) {
      for (const NodeId node : parts_[part - 1]) collect(node, part);
    }
  }

  [[nodiscard]] std::size_t size() const { return arcs_.size() + arrivals_.size(); }

  /// The cut with this derivation's commodities, cover and flow arcs; none if they do not give a valid one.
  std::optional<Cut> derive(const ThreePartitionDerivation& wanted) {
    const auto has = [](const std::vector<int>& list, auto id) {
      return std::ranges::find(list, id.number()) != list.end();
    };
    const auto is_wanted = [&](const Arrival& arrival) { return has(wanted.commodities, arrival.commodity); };
    if (!choose_commodities(is_wanted, wanted.split)) return std::nullopt;
    std::array<Wide, 3> sizes{};
    for (Crossing& crossing : arcs_) {
      crossing.covered = may_cover(crossing) && has(wanted.cover, crossing.arc);
      crossing.by_flow = !crossing.covered && has(wanted.flow_arcs, crossing.arc);
      if (crossing.covered) ++sizes.at(crossing.group());
    }
    if (!is_minimal_cover(sizes)) return std::nullopt;
    const int type = 2 - wanted.type % 2;
    set_rho(type);
    return make_cut(type, wanted.split);
  }

 protected:
  struct Crossing {
    ArcId arc{};
    int from = 0;
    int to = 0;
    double load = 0;
    bool covered = false;
    bool by_flow = false;  ///< Whether its min or max takes the branch with the flow.

    [[nodiscard]] bool takes_max() const { return from == 0 || (from == 2 && to == 1); }
    /// For an arc that may be in the cover: 0 for C1, 1 for C2 and 2 for C12.
    [[nodiscard]] int group() const { return from + to - 1; }
  };
  struct Arrival {
    CommodityId commodity{};
    int from = 0;
    int to = 0;
  };

  [[nodiscard]] int part_of(NodeId node) const {
    for (const int part : {1, 2}) {
      if (std::find(parts_[part - 1].begin(), parts_[part - 1].end(), node) != parts_[part - 1].end()) return part;
    }
    return 0;
  }

  void collect(NodeId node, int part) {
    for (const bool arriving : {true, false}) {
      const bool enters = arriving != reversed_;
      for (const ArcId arc : network_.arcs_from(node, enters)) {
        const int other = part_of(network_.arcs[arc].to(enters));
        if (other == part || (!arriving && other != 0)) continue;
        arcs_.push_back({arc, arriving ? other : part, arriving ? part : other});
        is_plain_ = is_plain_ && network_.link_of(arc).is_plain();
        limit_ = std::max<Wide>(limit_, network_.link_of(arc).capacity);
      }
    }
    for (const CommodityId commodity : network_.commodities_from(node, !reversed_)) {
      const int from = part_of(network_.commodities[commodity].from(reversed_));
      if (from != part) arrivals_.push_back({commodity, from, part});
    }
  }

  template <class Wanted>
  bool choose_commodities(const Wanted& is_wanted, bool split) {
    commodities_.clear();
    demand_ = supply_ = {};
    for (const Arrival& arrival : arrivals_) {
      if (!is_wanted(arrival)) continue;
      const Load volume = network_.commodities[arrival.commodity].total_demand();
      commodities_.push_back(arrival.commodity);
      demand_[arrival.to] += volume;
      if (split) supply_[arrival.from] += volume;
      if (!split) demand_[arrival.from] -= volume;
    }
    std::sort(commodities_.begin(), commodities_.end());
    return is_plain_ && !commodities_.empty() && demand_[1] >= 0 && demand_[2] >= 0;
  }

  [[nodiscard]] bool may_cover(const Crossing& crossing) const {
    return crossing.from < crossing.to && network_.link_of(crossing.arc).max_units <= 1;
  }
  /// The fewest arcs that can bring the demand into both parts together, and into part 2.
  [[nodiscard]] Wide arcs_into_both() const { return ceil_divide(demand_[1] + demand_[2], limit_); }
  [[nodiscard]] Wide arcs_into_second() const { return ceil_divide(demand_[2], limit_); }
  /// The sizes are those of C1, C2 and C12.
  [[nodiscard]] bool is_minimal_cover(const std::array<Wide, 3>& sizes) const {
    return limit_ * sizes[0] >= demand_[1] && sizes[0] + sizes[1] == arcs_into_both() &&
           sizes[1] + sizes[2] == arcs_into_second();
  }

  void set_rho(int type) {
    const Wide lambda = limit_ * arcs_into_both() - demand_[1] - demand_[2];
    const Wide lambda_2 = limit_ * arcs_into_second() - demand_[2];
    rho_[1] = type == 1 ? limit_ - lambda : std::max<Wide>(0, lambda_2 - lambda);
    rho_[2] = type == 1 ? rho_[1] + std::max<Wide>(0, lambda - lambda_2) : limit_ - lambda_2 + rho_[1];
  }

  /// The coefficient of the arc's units: rho_i, L - rho_i, rho_2 - rho_1 or L - (rho_2 - rho_1).
  [[nodiscard]] Load slope(const Crossing& crossing) const {
    return static_cast<Load>(rho_[crossing.to] - rho_[crossing.from] + (crossing.from < crossing.to ? 0 : limit_));
  }

  /// The right side, less the terms of the extra arcs, which are always built.
  [[nodiscard]] Wide right_side() const {
    Wide side = demand_[1] + demand_[2];
    for (const int part : {1, 2})
      side -= std::max<Wide>(0, supply_[part] - rho_[part] * ceil_divide(supply_[part], limit_));
    return side;
  }

  [[nodiscard]] Cut make_cut(int type, bool split) const {
    ThreePartitionDerivation derivation{to_numbers(parts_[0]), to_numbers(parts_[1]), type + (reversed_ ? 2 : 0), split,
                                        to_numbers(commodities_)};
    Cut cut{.family = CutFamily::three_partition, .least = -right_side()};
    for (const Crossing& crossing : arcs_) {
      const bool by_flow = crossing.by_flow;
      if (crossing.covered) derivation.cover.push_back(crossing.arc.number());
      if (crossing.covered) cut.least += slope(crossing);
      if (by_flow) derivation.flow_arcs.push_back(crossing.arc.number());
      if (crossing.covered || by_flow == crossing.takes_max())
        cut.add_units(network_.arcs[crossing.arc].link, slope(crossing));
      if (by_flow || (crossing.covered && crossing.from == 0)) {
        cut.add_load(network_, crossing.arc, commodities_, crossing.takes_max() ? -1 : 1);
      }
    }
    cut.derivation = std::move(derivation);
    return cut;
  }

  const Network& network_;
  std::array<std::span<const NodeId>, 2> parts_;
  bool reversed_;
  std::vector<Crossing> arcs_;
  std::vector<Arrival> arrivals_;
  std::vector<CommodityId> commodities_;
  bool is_plain_ = true;  ///< The inequality is not known to hold on other links.
  Wide limit_ = 1;        ///< L
  std::array<Wide, 3> demand_{};
  std::array<Wide, 3> supply_{};
  std::array<Wide, 3> rho_{};
};

/// Chooses the commodities, the cover and the flow arcs that a point violates most.
class ThreePartitionSearch : public ThreePartition {
 public:
  ThreePartitionSearch(const FractionalPoint& point, std::span<const NodeId> first, std::span<const NodeId> second,
                       bool reversed)
      : ThreePartition(point.network(), first, second, reversed), point_(point) {}

  /// Commodities that run between the parts are left out, netted, or given extra arcs from part 0.
  std::optional<Cut> separate() {
    const bool between =
        std::any_of(arrivals_.begin(), arrivals_.end(), [](const Arrival& one) { return one.from != 0; });
    std::optional<Cut> best;
    double most = least_violation;
    for (int treatment = 0; treatment < (between ? 3 : 1); ++treatment) {
      const auto is_wanted = [&](const Arrival& arrival) { return treatment > 0 || arrival.from == 0; };
      if (!choose_commodities(is_wanted, treatment == 2)) continue;
      for (Crossing& crossing : arcs_) crossing.load = point_.load(crossing.arc, commodities_);
      const Wide all = arcs_into_both();
      const Wide second = arcs_into_second();
      for (Wide across = 0; across <= std::min<Wide>(second, most_cover_between); ++across) {
        const std::array<Wide, 3> sizes{all - (second - across), second - across, across};
        if (!is_minimal_cover(sizes)) continue;
        for (const int type : {1, 2}) {
          set_rho(type);
          if (rho_[2] == 0 || !choose_cover(sizes)) continue;
          const double relative = violation() / static_cast<double>(rho_[2]);
          if (relative <= most + tied_violation) continue;
          most = relative;
          for (Crossing& crossing : arcs_) crossing.by_flow = !crossing.covered && counts_flow(crossing);
          best = make_cut(type, treatment == 2);
        }
      }
    }
    return best;
  }

 private:
  [[nodiscard]] double built(const Crossing& crossing) const {
    return static_cast<double>(slope(crossing)) * point_.units_under(crossing.arc);
  }
  [[nodiscard]] bool counts_flow(const Crossing& crossing) const {
    const double margin = flow_term_margin * static_cast<double>(rho_[2]);
    return crossing.takes_max() ? crossing.load > built(crossing) + margin : crossing.load + margin < built(crossing);
  }

  /// The arc's term on the left of (15).
  [[nodiscard]] double term(const Crossing& crossing, bool covered) const {
    if (covered)
      return (crossing.from == 0 ? crossing.load : 0) + static_cast<double>(slope(crossing)) - built(crossing);
    if (crossing.takes_max()) return counts_flow(crossing) ? crossing.load - built(crossing) : 0;
    return counts_flow(crossing) ? -crossing.load : -built(crossing);
  }

  /// Takes into C1, C2 and C12 the arcs that gain most by it. False if there are too few.
  bool choose_cover(const std::array<Wide, 3>& sizes) {
    for (Crossing& crossing : arcs_) crossing.covered = false;
    const auto gain = [&](const Crossing& crossing) {
      return term(crossing, true) - term(crossing, false) + load_preference * crossing.load;
    };
    for (int group = 0; group < 3; ++group) {
      for (Wide taken = 0; taken < sizes[group]; ++taken) {
        Crossing* best = nullptr;
        for (Crossing& crossing : arcs_) {
          if (crossing.covered || !may_cover(crossing) || crossing.group() != group) continue;
          if (best == nullptr || gain(crossing) > gain(*best)) best = &crossing;
        }
        if (best == nullptr) return false;
        best->covered = true;
      }
    }
    return true;
  }

  [[nodiscard]] double violation() const {
    double left = 0;
    for (const Crossing& crossing : arcs_) left += term(crossing, crossing.covered);
    return left - static_cast<double>(right_side());
  }

  const FractionalPoint& point_;
};

}  // namespace

std::optional<Cut> separate_three_partition(const FractionalPoint& point, std::span<const NodeId> first,
                                            std::span<const NodeId> second, bool reversed, double& work) {
  ThreePartitionSearch partition(point, first, second, reversed);
  work += 500 + 200.0 * static_cast<double>(partition.size());
  return partition.separate();
}

std::optional<Cut> derive_three_partition(const Network& network, const ThreePartitionDerivation& derivation) {
  const std::vector<NodeId> first = to_ids<NodeId>(derivation.first_nodes);
  const std::vector<NodeId> second = to_ids<NodeId>(derivation.second_nodes);
  return ThreePartition(network, first, second, derivation.type > 2).derive(derivation);
}

}  // namespace ndcl
