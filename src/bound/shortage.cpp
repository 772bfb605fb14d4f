#include "bound/shortage.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "graph/minimum_cut.hpp"
#include "graph/shortest_paths.hpp"
#include "model/tolerances.hpp"

namespace ndcl {
namespace {

constexpr double search_work = 1e6;  // Arcs visited by all sweeps, and again by all minimum cuts.
constexpr int most_seeds = 40;
constexpr std::size_t most_named = 8;

/// By arc: what the multipliers ask for a unit of its capacity, beyond what it costs to build.
std::vector<double> load_prices(const Network& network, const Relaxation& relaxation) {
  std::vector<double> prices = relaxation.worths();
  for (int arc = 0; arc < network.arc_count(); ++arc) {
    const NetworkArc& data = network.arcs[arc];
    prices[arc] = data.useful ? std::max(0.0, prices[arc] - data.fixed_cost) / static_cast<double>(data.capacity) : 0;
  }
  return prices;
}

/// The indices of the largest positive values.
std::vector<int> highest(const std::vector<double>& values, std::size_t most) {
  std::vector<int> indices(values.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::erase_if(indices, [&](int index) { return values[index] <= 0; });
  std::ranges::stable_sort(indices, std::greater<>(), [&](int index) { return values[index]; });
  indices.resize(std::min(indices.size(), most));
  return indices;
}

/// Sets of nodes, seen in one direction: with `entering`, every arc and commodity is read backwards.
class BorderSearch {
 public:
  BorderSearch(const Network& network, bool entering)
      : network_(network),
        entering_(entering),
        out_(entering ? network.entering : network.leaving),
        in_(entering ? network.leaving : network.entering),
        supplies_(entering ? network.ending : network.starting),
        needs_(entering ? network.starting : network.ending),
        inside_(network.node_count) {}

  /// The first prefix of the nodes that is short of capacity.
  std::optional<Shortage> sweep(std::span<const int> nodes) {
    Wide spare = 0;
    std::size_t size = 0;
    while (size < nodes.size() && spare >= 0) {
      const int node = nodes[size++];
      for (const int arc : out_[node]) spare += inside_[far(arc)] ? 0 : width(arc);
      for (const int arc : in_[node]) spare -= inside_[near(arc)] ? width(arc) : 0;
      for (const int index : supplies_[node]) spare -= inside_[end(index, true)] ? 0 : volume(index);
      for (const int index : needs_[node]) spare += inside_[end(index, false)] ? volume(index) : 0;
      inside_[node] = true;
    }
    std::optional<Shortage> shortage;
    if (spare < 0) shortage = describe(nodes.first(size));
    for (const int node : nodes.first(size)) inside_[node] = false;
    return shortage;
  }

  /// The side of a minimum cut between a node and the other ends of its commodities.
  [[nodiscard]] std::vector<int> minimum_side(int node) const {
    std::vector<WeightedArc> pipes;
    for (int arc = 0; arc < network_.arc_count(); ++arc) {
      if (width(arc) > 0) pipes.push_back({near(arc), far(arc), width(arc)});
    }
    for (const int index : supplies_[node]) pipes.push_back({end(index, true), network_.node_count, volume(index)});
    return minimum_cut(network_.node_count + 1, pipes, node, network_.node_count);
  }

  /// A ball around an arc's end misses where the paths that meet on the arc come from. This puts those nodes first.
  [[nodiscard]] std::vector<int> after_upstream(const std::vector<int>& ball, int arc,
                                                const std::vector<std::vector<int>>& paths) const {
    std::vector<int> nodes;
    std::vector<bool> seen(network_.node_count);
    const auto add = [&](int node) {
      if (!seen[node]) nodes.push_back(node);
      seen[node] = true;
    };
    for (const std::vector<int>& path : paths) {
      const auto crossing = std::find(path.begin(), path.end(), arc);
      if (crossing == path.end()) continue;
      std::for_each(entering_ ? crossing : path.begin(), entering_ ? path.end() : crossing + 1,
                    [&](int step) { add(near(step)); });
    }
    std::ranges::for_each(ball, add);
    return nodes;
  }

  /// The nodes that send the most.
  [[nodiscard]] std::vector<int> busiest(std::size_t most) const {
    std::vector<double> sent(network_.node_count);
    for (const int index : supplies_.all()) sent[end(index, false)] += static_cast<double>(volume(index));
    return highest(sent, most);
  }

  [[nodiscard]] int near(int arc) const { return entering_ ? network_.arcs[arc].head : network_.arcs[arc].tail; }

 private:
  [[nodiscard]] int far(int arc) const { return entering_ ? network_.arcs[arc].tail : network_.arcs[arc].head; }
  [[nodiscard]] Load width(int arc) const { return network_.arcs[arc].useful ? network_.arcs[arc].width : 0; }
  [[nodiscard]] Load volume(int index) const {
    return network_.commodities[index].demand * network_.commodities[index].count;
  }
  [[nodiscard]] int end(int index, bool last) const {
    return last == entering_ ? network_.commodities[index].origin : network_.commodities[index].destination;
  }

  [[nodiscard]] Shortage describe(std::span<const int> nodes) const {
    Shortage shortage{{nodes.begin(), nodes.end()}, entering_, {}, {}};
    for (const int node : nodes) {
      std::ranges::copy_if(out_[node], std::back_inserter(shortage.arcs),
                           [&](int arc) { return width(arc) > 0 && !inside_[far(arc)]; });
      std::ranges::copy_if(supplies_[node], std::back_inserter(shortage.commodities),
                           [&](int index) { return !inside_[end(index, true)]; });
    }
    for (std::vector<int>* list : {&shortage.nodes, &shortage.arcs, &shortage.commodities}) std::ranges::sort(*list);
    for (const int arc : shortage.arcs) shortage.capacity += width(arc);
    for (const int index : shortage.commodities) shortage.demand += volume(index);
    return shortage;
  }

  const Network& network_;
  bool entering_;
  const Buckets& out_;
  const Buckets& in_;
  const Buckets& supplies_;
  const Buckets& needs_;
  std::vector<bool> inside_;
};

template <class Describe>
std::string list_some(const std::vector<int>& items, const Describe& describe) {
  std::vector<std::string> names;
  for (std::size_t at = 0; at < std::min(items.size(), most_named); ++at) names.push_back(describe(items[at]));
  const std::size_t more = items.size() - names.size();
  return fmt::format("{}{}", fmt::join(names, ", "), more > 0 ? fmt::format(" and {} more", more) : "");
}

std::string list_arcs(const Instance& instance, const std::vector<int>& arcs) {
  return list_some(arcs, [&](int index) {
    const Arc& arc = instance.arcs()[index];
    return fmt::format("{} (from {} to {})", arc.id, instance.nodes()[arc.tail].id, instance.nodes()[arc.head].id);
  });
}

}  // namespace

std::optional<Shortage> find_short_node(const Network& network) {
  for (const bool entering : {false, true}) {
    BorderSearch search(network, entering);
    for (int node = 0; node < network.node_count; ++node) {
      if (std::optional<Shortage> found = search.sweep({&node, 1})) return found;
    }
  }
  return std::nullopt;
}

std::optional<Shortage> find_shortage(const Network& network, const Digraphs& graphs, const Relaxation& relaxation,
                                      const Deadline& deadline) {
  if (std::optional<Shortage> found = find_short_node(network)) return found;
  std::array searches = {BorderSearch(network, false), BorderSearch(network, true)};
  for (int index = 0; index < relaxation.pool().size(); ++index) {
    const auto* cut = std::get_if<CutsetDerivation>(&relaxation.pool().cut(index).derivation);
    if (cut == nullptr) continue;
    if (std::optional<Shortage> found = searches.at(cut->reversed ? 1 : 0).sweep(cut->nodes)) return found;
  }
  const auto seeds = static_cast<std::size_t>(
      std::min<double>(most_seeds, search_work / (1 + network.arc_count() + network.commodity_count())));
  const std::vector<double> prices = load_prices(network, relaxation);
  std::vector<double> arranged;
  for (int side = 0; side < 2 && !deadline.passed(); ++side) {
    BorderSearch& search = searches.at(side);
    const Digraph& graph = side == 0 ? graphs.forward : graphs.backward;
    graph.arrange(prices, arranged);
    ShortestPaths<ListedLength> ball(graph);
    ball.length().lengths = arranged.data();
    for (const int arc : highest(prices, seeds + 1)) {
      if (deadline.passed()) break;
      ball.settle_all(search.near(arc));
      if (std::optional<Shortage> found = search.sweep(ball.settled())) return found;
      const std::vector<int> nodes = search.after_upstream(ball.settled(), arc, relaxation.paths());
      if (std::optional<Shortage> found = search.sweep(nodes)) return found;
    }
  }
  for (BorderSearch& search : searches) {
    for (const int node : search.busiest(seeds / 2)) {
      if (deadline.passed()) break;
      if (std::optional<Shortage> found = search.sweep(search.minimum_side(node))) return found;
    }
  }
  return std::nullopt;
}

std::string explain(const Network& network, const Shortage& shortage) {
  const Instance& instance = network.instance;
  const auto amount = [&](Load load) { return static_cast<double>(load) / instance.load_scale(); };
  Load stated = 0;
  for (const int arc : shortage.arcs) stated += network.stated_width(arc);
  const bool only_rounded = stated >= shortage.demand;
  const std::string usable = only_rounded ? fmt::format(", of which loads in multiples of {} can use {}",
                                                        amount(instance.load_step()), amount(shortage.capacity))
                                          : "";
  return fmt::format(
      "a demand of {} must {} {} {}, but the arcs that can carry it have a capacity of {}{}: a shortfall of {}. "
      "Arcs: {}. Commodities: {}",
      amount(shortage.demand), shortage.entering ? "enter" : "leave", shortage.nodes.size() > 1 ? "the nodes" : "node",
      list_some(shortage.nodes, [&](int node) { return instance.nodes()[node].id; }), amount(stated), usable,
      amount(shortage.demand - (only_rounded ? shortage.capacity : stated)),
      shortage.arcs.empty() ? "none" : list_arcs(instance, shortage.arcs),
      list_some(shortage.commodities, [&](int index) { return instance.commodities()[index].id; }));
}

std::string explain_bottlenecks(const Network& network, const Relaxation& relaxation) {
  const std::vector<double> prices = load_prices(network, relaxation);
  std::vector<int> arcs = highest(prices, prices.size());
  std::erase_if(arcs,
                [&, least = arcs.empty() ? 0 : 0.25 * prices[arcs.front()]](int arc) { return prices[arc] < least; });
  return "the capacities cannot carry all demands together, each on one path: the lower bound exceeds the cost of "
         "building and filling every arc" +
         (arcs.empty() ? "" : ". The most contested arcs: " + list_arcs(network.instance, arcs));
}

// Each unit of load pays `price` to cross, and the border's arcs earn it back only on their capacity.
std::optional<Certificate> certify(const Network& network, const Shortage& shortage) {
  const auto shortfall = static_cast<double>(shortage.demand - shortage.capacity);
  if (shortfall < tolerance::least_shortfall * static_cast<double>(shortage.demand)) return std::nullopt;
  const double price = 2 * (network.instance.cost_ceiling() + 1) / shortfall;
  Certificate proof{.capacity_prices = std::vector<double>(network.arcs.size())};
  for (const int arc : shortage.arcs)
    proof.capacity_prices[arc] = price * static_cast<double>(network.arcs[arc].capacity);
  return proof;
}

}  // namespace ndcl
