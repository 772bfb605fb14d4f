#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "certificate/distances.hpp"
#include "certificate/inequality.hpp"
#include "certificate/refusal.hpp"

namespace ndcl::proof {
namespace {

/// A list of different indices below `count`.
class IndexSet {
 public:
  IndexSet(const std::vector<int>& indices, int count, const char* kind) : indices_(indices), members_(count) {
    for (const int index : indices) {
      require_index(index, count, kind);
      require(!contains(index), "an index is listed twice");
      members_[index] = 1;
    }
  }

  [[nodiscard]] bool contains(int index) const { return members_[index] != 0; }
  [[nodiscard]] auto begin() const { return indices_.begin(); }
  [[nodiscard]] auto end() const { return indices_.end(); }

 private:
  const std::vector<int>& indices_;
  std::vector<char> members_;
};

std::pair<int, int> oriented(int from, int to, bool reversed) {
  return reversed ? std::pair(to, from) : std::pair(from, to);
}

Wide total_demand(const Problem& problem, int commodity) {
  require(problem.commodity(commodity).needs_route(), "a commodity needs no route");
  return static_cast<Wide>(problem.demand(commodity)) * problem.commodity(commodity).count;
}

/// Adds sign * (the load that the commodities put on the arc).
void add_load(Inequality& row, const Problem& problem, const std::vector<int>& commodities, int arc, int sign) {
  for (const int commodity : commodities) row.flow[{commodity, arc}] += sign * problem.demand(commodity);
}

Inequality rebuild_kind(const Problem& problem, const CutsetDerivation& cut) {
  const IndexSet inside(cut.nodes, problem.node_count(), "node");
  const IndexSet by_flow(cut.flow_arcs, problem.arc_count(), "arc");
  const IndexSet full(cut.full_arcs, problem.arc_count(), "arc");
  require(cut.divisor > 0 && cut.divisor <= limits::total_load, "the divisor is out of range");
  Wide demand = 0;
  Load smallest = limits::total_load;
  for (const int index : IndexSet(cut.commodities, problem.commodity_count(), "commodity")) {
    const Commodity& commodity = problem.commodity(index);
    const auto [from, to] = oriented(commodity.origin, commodity.destination, cut.reversed);
    require(inside.contains(from) && !inside.contains(to), "a commodity does not cross the border");
    demand += total_demand(problem, index);
    smallest = std::min(smallest, problem.demand(index));
  }
  const auto capacity = [&](int arc) -> Wide {
    const Load one = problem.capacity(arc);
    return one * problem.units(arc) < smallest ? 0 : std::min<Wide>(one, demand);
  };
  const auto crosses = [&](int arc, bool outwards) {
    const auto [from, to] = oriented(problem.arc(arc).tail, problem.arc(arc).head, cut.reversed == outwards);
    return inside.contains(from) && !inside.contains(to);
  };

  Wide needed = demand;
  for (const int arc : full) {
    require(crosses(arc, true) && !by_flow.contains(arc), "a full arc is not a leaving arc counted by its units");
    needed -= capacity(arc) * problem.units(arc);
  }
  const Wide divisor = cut.divisor;
  const Wide remainder = needed - divisor * (ceil_divide(needed, divisor) - 1);
  const auto rounded = [&](Wide value) {
    const Wide whole = floor_divide(value, divisor);
    return remainder * whole + std::min(remainder, value - whole * divisor);
  };

  Inequality row{.design = {}, .flow = {}, .least = rounded(needed)};
  for (int arc = 0; arc < problem.arc_count(); ++arc) {
    if (full.contains(arc)) {
      row.design[arc] = -rounded(-capacity(arc));
      row.least += row.design[arc] * problem.units(arc);
    } else if (crosses(arc, true) && by_flow.contains(arc)) {
      add_load(row, problem, cut.commodities, arc, 1);
    } else if (crosses(arc, true)) {
      row.design[arc] = rounded(capacity(arc));
    } else if (by_flow.contains(arc)) {
      require(crosses(arc, false), "a flow arc does not cross the border");
      row.design[arc] = capacity(arc) + rounded(-capacity(arc));
      add_load(row, problem, cut.commodities, arc, -1);
    }
  }
  return row;
}

/// The node partition of a three-partition cut: 1 and 2 are the listed parts, 0 is the rest.
class Parts {
 public:
  Parts(const Problem& problem, const ThreePartitionDerivation& cut)
      : first_(cut.first_nodes, problem.node_count(), "node"),
        second_(cut.second_nodes, problem.node_count(), "node"),
        reversed_(cut.type > 2) {
    for (const int node : first_) require(!second_.contains(node), "the parts overlap");
  }

  [[nodiscard]] std::pair<int, int> of(int from, int to) const { return oriented(of(from), of(to), reversed_); }

 private:
  [[nodiscard]] int of(int node) const { return first_.contains(node) ? 1 : second_.contains(node) ? 2 : 0; }

  IndexSet first_;
  IndexSet second_;
  bool reversed_;
};

Inequality rebuild_kind(const Problem& problem, const ThreePartitionDerivation& cut) {
  require(cut.type >= 1 && cut.type <= 4, "the type is not 1 to 4");
  const Parts parts(problem, cut);
  const IndexSet cover(cut.cover, problem.arc_count(), "arc");
  const IndexSet by_flow(cut.flow_arcs, problem.arc_count(), "arc");
  std::array<Wide, 3> demand{};
  std::array<Wide, 3> supply{};
  for (const int index : IndexSet(cut.commodities, problem.commodity_count(), "commodity")) {
    const auto [from, to] = parts.of(problem.commodity(index).origin, problem.commodity(index).destination);
    require(to != 0 && from != to, "a commodity does not enter a part");
    demand.at(to) += total_demand(problem, index);
    if (cut.split) supply.at(from) += total_demand(problem, index);
    if (!cut.split) demand.at(from) -= total_demand(problem, index);
  }
  require(demand[1] >= 0 && demand[2] >= 0, "a part has a negative net demand");

  Wide limit = 1;
  std::array<std::array<int, 3>, 3> covered{};
  for (int arc = 0; arc < problem.arc_count(); ++arc) {
    const auto [from, to] = parts.of(problem.arc(arc).tail, problem.arc(arc).head);
    if (from != to) limit = std::max<Wide>(limit, problem.capacity(arc));
    if (!cover.contains(arc)) continue;
    require(from < to && problem.units(arc) <= 1, "an arc may not be in the cover");
    ++covered.at(from).at(to);
  }
  const Wide spare_first = limit * covered[0][1] - demand[1];
  const Wide spare_second = limit * (covered[0][2] + covered[1][2]) - demand[2];
  const Wide spare = limit * (covered[0][1] + covered[0][2]) - demand[1] - demand[2];
  require(spare_first >= 0 && spare_second >= 0 && spare >= 0, "the cover does not cover the demand");
  require(spare_second < limit && spare < limit, "the cover is not minimal");
  std::array<Wide, 3> rho{0, limit - spare, limit - spare + std::max<Wide>(0, spare - spare_second)};
  if (cut.type % 2 == 0) {
    rho[1] = std::max<Wide>(0, spare_second - spare);
    rho[2] = limit - spare_second + rho[1];
  }

  // The printed inequality is "<= demand", so every term changes its sign.
  Inequality row{.design = {}, .flow = {}, .least = -demand[1] - demand[2]};
  for (const int part : {1, 2}) {
    row.least += std::max<Wide>(0, supply.at(part) - rho.at(part) * ceil_divide(supply.at(part), limit));
  }
  for (int arc = 0; arc < problem.arc_count(); ++arc) {
    const auto [from, to] = parts.of(problem.arc(arc).tail, problem.arc(arc).head);
    if (from == to) continue;
    const Wide rise = rho.at(to) - rho.at(from);
    const Wide slope = from < to ? rise : limit + rise;
    const bool is_max = from == 0 || (from == 2 && to == 1);
    if (cover.contains(arc)) {
      row.design[arc] = slope;
      row.least += slope;
      if (from == 0) add_load(row, problem, cut.commodities, arc, -1);
    } else if (by_flow.contains(arc)) {
      if (is_max) row.design[arc] = slope;
      add_load(row, problem, cut.commodities, arc, is_max ? -1 : 1);
    } else if (!is_max) {
      row.design[arc] = slope;
    }
  }
  return row;
}

Inequality rebuild_kind(const Problem& problem, const IncompatibleDerivation& cut) {
  constexpr std::int64_t most_numerator = 1'000'000;
  require(cut.denominator > 0, "the denominator is not positive");
  std::map<int, Wide> prices;
  Wide most = 0;  // r_m * denominator
  for (const auto& [arc, numerator] : cut.prices) {
    require_index(arc, problem.arc_count(), "arc");
    require(numerator >= 0 && numerator <= most_numerator, "a price is out of range");
    require(prices.emplace(arc, numerator).second, "an arc is priced twice");
    most += static_cast<Wide>(problem.capacity(arc) * problem.units(arc)) * numerator;
  }
  const auto price = [&](int arc) { return prices.contains(arc) ? prices.at(arc) : 0; };
  Distances<Wide> distances(problem);
  Inequality row;
  std::set<int> seen;
  for (const auto& choice : cut.choices) {
    require_index(choice.commodity, problem.commodity_count(), "commodity");
    require(seen.insert(choice.commodity).second, "a commodity is chosen twice");
    const Commodity& commodity = problem.commodity(choice.commodity);
    const auto paid = [&](int from, int to) {
      const std::optional<Wide> distance = distances.between(from, to, choice.commodity, price);
      require(distance.has_value(), "a commodity has no such path");
      return total_demand(problem, choice.commodity) * *distance;
    };
    Wide gain = -paid(commodity.origin, commodity.destination);
    if (choice.arc != -1) {
      require_index(choice.arc, problem.arc_count(), "arc");
      const Arc& arc = problem.arc(choice.arc);
      const Wide through = paid(commodity.origin, arc.tail) + paid(arc.head, commodity.destination) +
                           total_demand(problem, choice.commodity) * price(choice.arc);
      gain = std::max(gain, static_cast<Wide>(cut.denominator) * commodity.count - through);
      row.flow[{choice.commodity, choice.arc}] = -1;
    }
    most += gain;
  }
  row.least = -floor_divide<Wide>(most, cut.denominator);
  return row;
}

}  // namespace

Inequality rebuild(const Problem& problem, const Derivation& derivation) {
  return std::visit([&](const auto& cut) { return rebuild_kind(problem, cut); }, derivation);
}

std::vector<Inequality> rebuild_all(const Problem& problem, const std::vector<Derivation>& cuts, const char* label) {
  std::vector<Inequality> rows;
  try {
    for (const Derivation& cut : cuts) rows.push_back(rebuild(problem, cut));
  } catch (const Refusal& refusal) {
    throw Refusal(fmt::format("{} {}: {}", label, rows.size() + 1, refusal.what()));
  }
  return rows;
}

}  // namespace ndcl::proof
