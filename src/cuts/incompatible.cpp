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
class IncompatibleSearch {
 public:
  IncompatibleSearch(const FractionalPoint& point, double& work)
      : point_(point), network_(point.network()), priced_(network_.arcs.size()), work_(work) {}

  /// Joins saturated arcs that share split commodities.
  void grow(int seed_arc, Random& random) {
    const std::size_t size = 1 + random.below(6);
    add(seed_arc);
    for (int tries = 0; tries < 30 && group_.size() < size; ++tries) {
      const int from = random.pick(group_);
      const bool onwards = random.chance(0.5);
      const std::span<const int> next =
          point_.built(onwards ? network_.arcs[from].head : network_.arcs[from].tail, random.chance(0.5));
      if (next.empty()) continue;
      const int arc = random.pick(next);
      const std::span<const FractionalPoint::Flow> flows = point_.flows(arc);
      const auto is_shared = [&](const FractionalPoint::Flow& flow) { return users_.contains(flow.commodity); };
      if (priced_[arc] == 0 && is_saturated(point_, arc) && std::any_of(flows.begin(), flows.end(), is_shared))
        add(arc);
    }
  }

  std::optional<Cut> separate() {
    if (users_.size() > most_commodities) return std::nullopt;
    int longest = 1;
    for (auto& [commodity, user] : users_) {
      const NetworkCommodity& ends = network_.commodities[commodity];
      const std::vector<int> before = count_priced(ends.origin, ends.demand, true);
      const std::vector<int> after = count_priced(ends.destination, ends.demand, false);
      user.shortest = before[ends.destination];
      if (user.shortest >= far) return std::nullopt;
      for (const int arc : point_.built()) {
        const int through = before[network_.arcs[arc].tail] + priced_[arc] + after[network_.arcs[arc].head];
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
    group_.push_back(arc);
    priced_[arc] = 1;
    for (const FractionalPoint::Flow& flow : point_.flows(arc)) {
      if (flow.copies > 0.05) users_.try_emplace(flow.commodity);
    }
  }

  /// Breadth-first search with lengths 0 and 1.
  std::vector<int> count_priced(int source, Load demand, bool forwards) {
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
    work_ += 5.0 * network_.arc_count() + 10.0 * network_.node_count;
    return counts;
  }

  /// r_m <= sum u m p + sum_k max(-d dist, 1 - d dist_through), with p = 1 / denominator; all times the denominator.
  [[nodiscard]] Cut make_cut(Load denominator) const {
    IncompatibleDerivation derivation{.denominator = denominator};
    Cut cut{.family = CutFamily::incompatible};
    Wide most = 0;
    for (const int arc : group_) {
      derivation.prices.push_back({arc, 1});
      most += network_.arcs[arc].width;
    }
    for (const auto& [index, user] : users_) {
      const NetworkCommodity& commodity = network_.commodities[index];
      const Wide base = -static_cast<Wide>(commodity.demand) * user.shortest;
      int chosen = -1;
      Wide gain = base;
      double best = 0;
      for (const Option& option : user.options) {
        const Wide with = std::max(base, denominator - static_cast<Wide>(commodity.demand) * option.through);
        const double net =
            option.copies - static_cast<double>((with - base) * commodity.count) / static_cast<double>(denominator);
        if (net <= best) continue;
        best = net;
        chosen = option.arc;
        gain = with;
      }
      most += gain * commodity.count;
      if (chosen >= 0 || gain != 0) derivation.choices.push_back({index, chosen});
      if (chosen >= 0) cut.flow.push_back({chosen, index, -1});
    }
    cut.least = -floor_divide<Wide>(most, denominator);
    cut.derivation = std::move(derivation);
    return cut;
  }

  const FractionalPoint& point_;
  const Network& network_;
  std::vector<std::uint8_t> priced_;
  std::vector<int> group_;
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

}  // namespace ndcl
