#include <algorithm>
#include <deque>
#include <limits>
#include <map>

#include "cuts/families.hpp"

namespace ndcl {
namespace {

constexpr int far = std::numeric_limits<int>::max() / 4;
constexpr std::size_t most_commodities = 24;

bool is_saturated(const FractionalPoint& point, int arc) {
  double load = 0;
  for (const FractionalPoint::Flow& flow : point.flows(arc)) load += point.load(flow);
  return load > 0.9 * static_cast<double>(point.network().arcs[arc].width);
}

/// Inequality (19) with one price on a group of arcs and none on the others, so that distances count priced arcs.
class PricedGroup {
 public:
  /// A commodity's part in the inequality, with the fewest priced arcs on any of its paths, and on one through `arc`.
  struct Choice {
    int commodity = 0;
    int shortest = 0;
    int arc = -1;
    int through = 0;
  };

  explicit PricedGroup(const Network& network) : network_(network), priced_(network.arcs.size()) {}

  [[nodiscard]] const std::vector<int>& arcs() const { return arcs_; }
  /// 1 for an arc of the group, and else 0.
  [[nodiscard]] int price(int arc) const { return priced_[arc]; }
  void add(int arc) {
    arcs_.push_back(arc);
    priced_[arc] = 1;
  }

  /// Breadth-first search with lengths 0 and 1.
  [[nodiscard]] std::vector<int> count_priced(int source, Load demand, bool forwards) const {
    std::vector<int> counts(network_.node_count, far);
    counts[source] = 0;
    for (std::deque<int> queue{source}; !queue.empty();) {
      const int node = queue.front();
      queue.pop_front();
      for (const int arc : (forwards ? network_.leaving : network_.entering)[node]) {
        const int next = forwards ? network_.arcs[arc].head : network_.arcs[arc].tail;
        if (network_.arcs[arc].width < demand || counts[node] + priced_[arc] >= counts[next]) continue;
        counts[next] = counts[node] + priced_[arc];
        if (priced_[arc] == 0) queue.push_front(next);
        if (priced_[arc] != 0) queue.push_back(next);
      }
    }
    return counts;
  }

  /// One copy's term max(-d dist, 1 - d dist_through), with p = 1 / denominator and times the denominator.
  [[nodiscard]] Wide gain(const Choice& choice, Load denominator) const {
    const Wide demand = network_.commodities[choice.commodity].demand;
    const Wide base = -demand * choice.shortest;
    return choice.arc < 0 ? base : std::max(base, denominator - demand * choice.through);
  }

  /// r_m <= sum u m p + the copies' gains.
  [[nodiscard]] Cut make_cut(const std::vector<Choice>& choices, Load denominator) const {
    IncompatibleDerivation derivation{.denominator = denominator};
    Cut cut{.family = CutFamily::incompatible};
    Wide most = 0;
    for (const int arc : arcs_) {
      derivation.prices.push_back({arc, 1});
      most += network_.arcs[arc].width;
    }
    for (const Choice& choice : choices) {
      most += gain(choice, denominator) * network_.commodities[choice.commodity].count;
      if (choice.arc >= 0 || choice.shortest > 0) derivation.choices.push_back({choice.commodity, choice.arc});
      if (choice.arc >= 0) cut.flow.push_back({choice.arc, choice.commodity, -1});
    }
    cut.least = -floor_divide<Wide>(most, denominator);
    cut.derivation = std::move(derivation);
    return cut;
  }

 private:
  const Network& network_;
  std::vector<std::uint8_t> priced_;
  std::vector<int> arcs_;
};

/// Chooses the group, and an arc for each commodity that uses it, that a point violates most.
class IncompatibleSearch {
 public:
  IncompatibleSearch(const FractionalPoint& point, double& work)
      : point_(point), network_(point.network()), group_(network_), work_(work) {}

  /// Joins saturated arcs that share split commodities.
  void grow(int seed_arc, Random& random) {
    const std::size_t size = 1 + random.below(6);
    add(seed_arc);
    for (int tries = 0; tries < 30 && group_.arcs().size() < size; ++tries) {
      const int from = random.pick(group_.arcs());
      const bool onwards = random.chance(0.5);
      const std::span<const int> next =
          point_.built(onwards ? network_.arcs[from].head : network_.arcs[from].tail, random.chance(0.5));
      if (next.empty()) continue;
      const int arc = random.pick(next);
      const std::span<const FractionalPoint::Flow> flows = point_.flows(arc);
      const auto is_shared = [&](const FractionalPoint::Flow& flow) { return users_.contains(flow.commodity); };
      if (group_.price(arc) == 0 && is_saturated(point_, arc) && std::any_of(flows.begin(), flows.end(), is_shared))
        add(arc);
    }
  }

  std::optional<Cut> separate() {
    if (users_.size() > most_commodities) return std::nullopt;
    int longest = 1;
    for (auto& [commodity, user] : users_) {
      const NetworkCommodity& ends = network_.commodities[commodity];
      const std::vector<int> before = group_.count_priced(ends.origin, ends.demand, true);
      const std::vector<int> after = group_.count_priced(ends.destination, ends.demand, false);
      work_ += 10.0 * network_.arc_count() + 20.0 * network_.node_count;
      user.shortest = before[ends.destination];
      if (user.shortest >= far) return std::nullopt;
      for (const int arc : point_.built()) {
        const int through = before[network_.arcs[arc].tail] + group_.price(arc) + after[network_.arcs[arc].head];
        const double copies = through > user.shortest && through < far ? point_.copies(arc, commodity) : 0;
        if (copies <= 0) continue;
        user.options.push_back({arc, through, copies});
        longest = std::max(longest, through);
      }
    }
    std::optional<Cut> best;
    double most = least_violation;
    for (const auto& [commodity, user] : users_) {
      for (int hops = 1; hops <= std::min(longest, 4); ++hops) {
        Cut cut = make_cut(hops * network_.commodities[commodity].demand);
        const double violation = cut.violation(point_);
        if (violation <= most || cut.flow.empty()) continue;
        most = violation;
        best = std::move(cut);
      }
      if (network_.equal_demands) break;
    }
    return best;
  }

 private:
  struct Option {
    int arc = 0;
    int through = 0;  ///< The fewest priced arcs on a path through it.
    double copies = 0;
  };
  struct User {
    int shortest = 0;
    std::vector<Option> options;
  };

  void add(int arc) {
    group_.add(arc);
    for (const FractionalPoint::Flow& flow : point_.flows(arc)) {
      if (flow.copies > 0.05) users_.try_emplace(flow.commodity);
    }
  }

  /// Each commodity chooses the arc whose flow exceeds by most what it adds to the right side.
  [[nodiscard]] Cut make_cut(Load denominator) const {
    std::vector<PricedGroup::Choice> choices;
    for (const auto& [index, user] : users_) {
      PricedGroup::Choice& chosen = choices.emplace_back(PricedGroup::Choice{index, user.shortest});
      const Wide base = group_.gain(chosen, denominator);
      double best = 0;
      for (const Option& option : user.options) {
        const PricedGroup::Choice choice{index, user.shortest, option.arc, option.through};
        const Wide added = (group_.gain(choice, denominator) - base) * network_.commodities[index].count;
        const double net = option.copies - static_cast<double>(added) / static_cast<double>(denominator);
        if (net <= best) continue;
        best = net;
        chosen = choice;
      }
    }
    return group_.make_cut(choices, denominator);
  }

  const FractionalPoint& point_;
  const Network& network_;
  PricedGroup group_;
  std::map<int, User> users_;
  double& work_;
};

}  // namespace

std::optional<Cut> separate_incompatible(const FractionalPoint& point, int seed_arc, Random& random, double& work) {
  work += 100;
  if (!is_saturated(point, seed_arc)) return std::nullopt;
  work += 3000 + 0.1 * point.network().arc_count();
  IncompatibleSearch search(point, work);
  search.grow(seed_arc, random);
  return search.separate();
}

std::optional<Cut> derive_incompatible(const Network& network, const IncompatibleDerivation& derivation) {
  PricedGroup group(network);
  for (const auto& [arc, numerator] : derivation.prices) {
    if (numerator != 1) return std::nullopt;
    group.add(arc);
  }
  std::vector<PricedGroup::Choice> choices;
  for (const auto& [commodity, arc] : derivation.choices) {
    const NetworkCommodity& ends = network.commodities[commodity];
    const std::vector<int> before = group.count_priced(ends.origin, ends.demand, true);
    PricedGroup::Choice& choice = choices.emplace_back(PricedGroup::Choice{commodity, before[ends.destination]});
    if (choice.shortest >= far) return std::nullopt;
    if (arc < 0 || network.arcs[arc].width < ends.demand) continue;
    const std::vector<int> after = group.count_priced(ends.destination, ends.demand, false);
    choice.arc = arc;
    choice.through = before[network.arcs[arc].tail] + group.price(arc) + after[network.arcs[arc].head];
    if (choice.through >= far) return std::nullopt;
  }
  return group.make_cut(choices, derivation.denominator);
}

}  // namespace ndcl
