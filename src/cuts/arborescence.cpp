#include "cuts/arborescence.hpp"

#include <algorithm>
#include <boost/property_map/property_map.hpp>
// The disjoint sets need the property maps first.
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "cuts/moats.hpp"

namespace ndcl {
namespace {

// The mean weight has at least this many digits. Rounding then loses little, and an exported row stays well scaled.
constexpr int weight_digits = 4;
constexpr int most_roots = 8;  // Ascents from different roots differ by a few percent.
// In rough nanoseconds. After the first, no further root is tried, and after the second an ascent stops where it is.
constexpr double most_root_work = 1e8;
constexpr double most_moat_work = 1.6e9;
constexpr int most_heights = 1'000'000;  // About 15 MB of a certificate.
constexpr auto highest = static_cast<double>(ArborescenceDerivation::most_height);

/// Both directions of every link, one-way or not. Way 2l runs from link l's tail to its head, and way 2l + 1 back.
class Ways {
 public:
  explicit Ways(const Network& network)
      : network_(network), entering_(network.node_count, count(), [&](int way) { return tail(way ^ 1); }) {}

  [[nodiscard]] int count() const { return 2 * network_.link_count(); }
  [[nodiscard]] NodeId tail(int way) const { return network_.arcs[ArcId(way / 2)].from(way % 2 == 1); }
  [[nodiscard]] std::span<const int> entering(NodeId node) const { return entering_[node]; }
  /// Where all commodities start at the root, its tree follows their routes, and where all end there it runs against
  /// them.
  [[nodiscard]] bool may_cross(int way, NodeId root) const {
    if (network_.links[LinkId(way / 2)].direction() != Direction::one_way) return true;
    if (network_.starting[root].size() == network_.starting.all().size()) return way % 2 == 0;
    return network_.ending[root].size() < network_.ending.all().size() || way % 2 == 1;
  }

 private:
  const Network& network_;
  Buckets<NodeId, int> entering_;
};

/// By node, the same number for those that a chain of commodities ties together.
ByNode<int> tied_groups(const Network& network) {
  boost::disjoint_sets_with_storage<> sets(network.node_count);
  for (const CommodityId id : network.starting.all())
    sets.union_set(network.commodities[id].origin.number(), network.commodities[id].destination.number());
  ByNode<int> groups;
  for (const NodeId node : network.nodes()) groups.push_back(static_cast<int>(sets.find_set(node.number())));
  return groups;
}

std::size_t commodities_at(const Network& network, NodeId node) {
  return network.starting[node].size() + network.ending[node].size();
}

/// The largest group, with the ends of the most commodities first.
std::vector<NodeId> largest_group(const Network& network) {
  const ByNode<int> groups = tied_groups(network);
  std::vector<int> sizes(groups.size());
  for (const int group : groups) ++sizes[group];
  const auto largest = std::ranges::max_element(sizes) - sizes.begin();
  std::vector<NodeId> nodes;
  for (const NodeId node : network.nodes()) {
    if (groups[node] == largest) nodes.push_back(node);
  }
  std::ranges::stable_sort(nodes, std::greater<>(), [&](NodeId node) { return commodities_at(network, node); });
  return nodes;
}

/// A dual ascent from a root. The weights are whole numbers, and so are all radii.
struct RootedAscent {
  RootedAscent(const Network& network, const Ways& ways, std::vector<double> slack, std::span<const NodeId> terminals,
               NodeId root, const Deadline& deadline)
      : derivation{.root = root.number()} {
    for (int way = 0; way < ways.count(); ++way) slack[way] = ways.may_cross(way, root) ? slack[way] : highest;
    std::vector<Moat> moats;
    for (const NodeId terminal : terminals) {
      if (terminal != root) moats.push_back({terminal, root});
    }
    const auto list = [&](int /*moat*/, NodeId node, std::vector<Crossing>& crossings) {
      for (const int way : ways.entering(node)) crossings.push_back({way, way, ways.tail(way)});
    };
    work = grow_moats({network.node_count, list}, moats, slack, {most_moat_work, highest, most_heights}, deadline);
    for (const Moat& moat : moats) {
      if (moat.radius == 0) continue;
      value += moat.radius;
      auto& terminal = derivation.terminals.emplace_back();
      terminal.node = moat.centre.number();
      for (const auto& [node, joined] : moat.members) {
        if (joined < moat.radius) terminal.heights.push_back({node.number(), static_cast<Load>(moat.radius - joined)});
      }
    }
  }

  ArborescenceDerivation derivation;
  double value = 0;
  double work = 0;
};

}  // namespace

std::optional<PricedArborescence> grow_arborescence(const Network& network, const Deadline& deadline) {
  const std::vector<NodeId> terminals = largest_group(network);
  const ByLink<double> costs = opening_costs(network);
  const double mean = std::accumulate(costs.begin(), costs.end(), 0.0) / std::max(1, network.link_count());
  if (terminals.size() < 3 || !std::isnormal(mean)) return std::nullopt;
  const double price = std::pow(10.0, std::floor(std::log10(mean)) - weight_digits);
  if (!std::isnormal(price)) return std::nullopt;
  const Ways ways(network);
  std::vector<double> weights;
  for (const LinkId link : network.links.ids()) {
    // The margin keeps a decimal cost whole, and costs the bound no more than round-off.
    const double weight = network.links[link].max_load() > 0 ? costs[link] / price * (1 + 1e-14) : highest;
    weights.insert(weights.end(), 2, std::floor(std::min(highest, weight)));
  }

  ArborescenceDerivation best;
  double best_value = 0;
  double work = 0;
  const int roots = std::min(most_roots, static_cast<int>(terminals.size()));
  for (int index = 0; index < roots && work < most_root_work; ++index) {
    RootedAscent ascent(network, ways, weights, terminals, terminals[index * terminals.size() / roots], deadline);
    work += ascent.work;
    if (ascent.value <= best_value) continue;
    best_value = ascent.value;
    best = std::move(ascent.derivation);
  }
  if (best_value == 0) return std::nullopt;
  std::size_t ends = 0;
  for (const NodeId node : network.nodes()) ends += commodities_at(network, node) > 0 ? 1 : 0;
  return PricedArborescence{derive_arborescence(network, std::move(best)).value(), price, ends == terminals.size()};
}

std::optional<Cut> derive_arborescence(const Network& network, ArborescenceDerivation derivation) {
  const ByNode<int> groups = tied_groups(network);
  const NodeId root(derivation.root);
  const Ways ways(network);
  std::vector<Load> rises(ways.count());
  ByNode<Load> heights(network.node_count);
  Cut cut{.family = CutFamily::partition};
  for (const ArborescenceDerivation::Terminal& terminal : derivation.terminals) {
    if (groups[NodeId(terminal.node)] != groups[root]) return std::nullopt;
    for (const auto& [node, height] : terminal.heights) heights[NodeId(node)] = height;
    cut.least += heights[NodeId(terminal.node)] - heights[root];
    for (const auto& [node, height] : terminal.heights) {
      for (const int way : ways.entering(NodeId(node)))
        rises[way] += std::max<Load>(0, height - heights[ways.tail(way)]);
    }
    for (const auto& listed : terminal.heights) heights[NodeId(listed.node)] = 0;
  }
  for (int way = 0; way < ways.count(); ++way) rises[way] *= ways.may_cross(way, root) ? 1 : 0;
  for (int way = 0; way < ways.count(); way += 2) {
    const LinkId link(way / 2);
    const Load rise = std::max(rises[way], rises[way + 1]);
    if (network.links[link].existing() > 0) {
      cut.least -= rise;
    } else {
      cut.add_units(link, rise);
    }
  }
  cut.derivation = std::move(derivation);
  return cut;
}

}  // namespace ndcl
