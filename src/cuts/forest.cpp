#include <algorithm>
#include <boost/property_map/property_map.hpp>
// The disjoint sets need the property maps first.
#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <queue>
#include <tuple>

#include "cuts/families.hpp"

namespace ndcl {
namespace {

using DisjointSets = boost::disjoint_sets_with_storage<>;

// Each link counts up to this share more or less in the order of the merges, so that the tries end in different cuts.
constexpr double most_merge_noise = 0.3;
// Merging parts that no commodity keeps apart loses nothing, so they go before others that are this much more joined.
constexpr double free_merge_bonus = 0.5;

bool join(DisjointSets& sets, int one, int other) {
  if (sets.find_set(one) == sets.find_set(other)) return false;
  sets.union_set(one, other);
  return true;
}

/// Merges the nodes into ever fewer parts, the most strongly joined first, as in single-linkage clustering.
class Agglomeration {
 public:
  Agglomeration(const FractionalPoint& point, Random& random)
      : network_(point.network()),
        parts_(network_.node_count),
        groups_(network_.node_count),
        ties_(network_.node_count) {
    for (const LinkId link : network_.links.ids()) {
      const NetworkArc& arc = network_.arcs[forward_arc(link)];
      if (network_.links[link].existing() == 0 || !join(parts_, arc.tail.number(), arc.head.number())) continue;
      groups_.union_set(arc.tail.number(), arc.head.number());
      merges_.emplace_back(arc.tail.number(), arc.head.number());
    }
    for (const CommodityId id : network_.starting.all())
      violation_ +=
          join(groups_, network_.commodities[id].origin.number(), network_.commodities[id].destination.number()) ? 1
                                                                                                                 : 0;
    const double noise = most_merge_noise * random.unit();
    for (const ArcId id : point.built()) {
      const NetworkArc& arc = network_.arcs[id];
      const double units = point.units(arc.link);
      if (id == forward_arc(arc.link) && part_of(arc.tail.number()) != part_of(arc.head.number())) {
        violation_ -= units;
        tie(part_of(arc.tail.number()), part_of(arc.head.number()),
            {units, units * (1 + noise * (2 * random.unit() - 1))});
      }
    }
  }

  /// The partition on the way that is violated most, if any is.
  std::optional<ForestDerivation> run() {
    double most = violation_;
    std::size_t best = merges_.size();
    for (; !queue_.empty();) {
      const auto [key, one, other] = queue_.top();
      queue_.pop();
      const auto found = ties_[one].find(other);
      if (found == ties_[one].end()) continue;
      if (const double now = priority(one, other, found->second); now < key) {
        queue_.emplace(now, one, other);
        continue;
      }
      violation_ += found->second.units - (join(groups_, one, other) ? 0 : 1);
      merge(one, other);
      if (violation_ <= most - tied_violation) continue;
      most = violation_;
      best = merges_.size();
    }
    return most > least_violation ? std::optional(after(best)) : std::nullopt;
  }

 private:
  struct Tie {
    double units = 0;
    double noisy_units = 0;
  };

  int part_of(int node) { return static_cast<int>(parts_.find_set(node)); }
  double priority(int one, int other, const Tie& between) {
    return between.noisy_units + (groups_.find_set(one) != groups_.find_set(other) ? free_merge_bonus : 0);
  }

  void tie(int one, int other, const Tie& more) {
    Tie& between = ties_[one][other];
    between = {between.units + more.units, between.noisy_units + more.noisy_units};
    ties_[other][one] = between;
    queue_.emplace(priority(one, other, between), one, other);
  }

  void merge(int kept, int gone) {
    if (ties_[kept].size() < ties_[gone].size()) std::swap(kept, gone);
    merges_.emplace_back(kept, gone);
    for (const auto& [other, between] : std::exchange(ties_[gone], {})) {
      ties_[other].erase(gone);
      if (other != kept) tie(kept, other, between);
    }
  }

  /// The largest part is left out.
  [[nodiscard]] ForestDerivation after(std::size_t merges) const {
    DisjointSets parts(network_.node_count);
    for (const auto& [one, other] : std::span(merges_).first(merges)) parts.union_set(one, other);
    ForestDerivation derivation{std::vector<std::vector<int>>(network_.node_count)};
    for (int node = 0; node < network_.node_count; ++node) derivation.parts[parts.find_set(node)].push_back(node);
    std::ranges::max_element(derivation.parts, {}, &std::vector<int>::size)->clear();
    std::erase(derivation.parts, std::vector<int>{});
    return derivation;
  }

  const Network& network_;
  DisjointSets parts_;   ///< Those that existing links make, with which it starts.
  DisjointSets groups_;  ///< The parts that commodities or merges join.
  std::vector<std::map<int, Tie>> ties_;
  std::priority_queue<std::tuple<double, int, int>> queue_;
  std::vector<std::pair<int, int>> merges_;
  double violation_ = 0;
};

}  // namespace

std::optional<Cut> separate_forest(const FractionalPoint& point, Random& random, double& work) {
  const Network& network = point.network();
  work += 2000 + 20.0 * (network.link_count() + network.commodity_count()) +
          500.0 * static_cast<double>(point.built().size());
  std::optional<ForestDerivation> derivation = Agglomeration(point, random).run();
  return derivation ? std::optional(derive_forest(network, std::move(*derivation))) : std::nullopt;
}

Cut derive_forest(const Network& network, ForestDerivation derivation) {
  const auto rest = static_cast<int>(derivation.parts.size());
  ByNode<int> part_of(network.node_count, rest);
  for (int part = 0; part < rest; ++part) {
    for (const int node : derivation.parts[part]) part_of[NodeId(node)] = part;
  }
  Cut cut{.family = CutFamily::partition, .derivation = std::move(derivation)};
  DisjointSets groups(rest + 1);
  for (const LinkId link : network.links.ids()) {
    const NetworkArc& arc = network.arcs[forward_arc(link)];
    if (network.links[link].existing() > 0) {
      groups.union_set(part_of[arc.tail], part_of[arc.head]);
    } else if (part_of[arc.tail] != part_of[arc.head]) {
      cut.add_units(link, 1);
    }
  }
  for (const CommodityId id : network.starting.all())
    cut.least +=
        join(groups, part_of[network.commodities[id].origin], part_of[network.commodities[id].destination]) ? 1 : 0;
  return cut;
}

}  // namespace ndcl
