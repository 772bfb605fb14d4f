#include "rules/trees/model/trees.hpp"

#include <fmt/format.h>

#include <map>
#include <string_view>
#include <unordered_map>

#include "model/numbers/decimal.hpp"
#include "model/numbers/exact.hpp"
#include "model/numbers/tolerances.hpp"
#include "model/service.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {

StatedTrees::StatedTrees(const std::vector<Commodity>& commodities) : of(commodities.size(), -1) {
  struct Members {
    const Commodity* first = nullptr;
    const Commodity* other_origin = nullptr;  ///< The first that differs from `first` in that.
    const Commodity* other_destination = nullptr;
  };
  std::unordered_map<std::string_view, int> numbers;
  std::vector<Members> trees;
  for (std::size_t row = 0; row < commodities.size(); ++row) {
    const Commodity& item = commodities[row];
    if (item.routing_tree.empty()) continue;
    of[row] = numbers.try_emplace(item.routing_tree, static_cast<int>(trees.size())).first->second;
    if (of[row] == std::ssize(trees)) trees.push_back({&item});
    Members& tree = trees[of[row]];
    if (tree.other_origin == nullptr && item.origin != tree.first->origin) tree.other_origin = &item;
    if (tree.other_destination == nullptr && item.destination != tree.first->destination)
      tree.other_destination = &item;
    if (tree.other_origin == nullptr || tree.other_destination == nullptr) continue;
    throw InvalidRow(
        InvalidRow::Table::commodities, row,
        fmt::format("commodity {}: the commodities of the routing_tree '{}' must share their destination or "
                    "their origin, but {} and {} differ in the first, and {} and {} in the second",
                    item.id, item.routing_tree, tree.first->id, tree.other_destination->id, tree.first->id,
                    tree.other_origin->id));
  }
  for (const Members& tree : trees) is_from_origin.push_back(tree.other_destination != nullptr);
}

std::optional<double> whole_demand(const Commodity& commodity) {
  if (!travels_whole(commodity)) return std::nullopt;
  const auto of_all = [&](double demand) -> std::optional<double> {
    const Decimal one(demand);
    const Wide digits = Wide{one.digits} * commodity.count;
    const double whole = Exact(digits, one.exponent).nearest();
    if (digits >= power_of_ten(tolerance::computed_digits - 1) || whole > limits::magnitude) return std::nullopt;
    return whole;
  };
  return of_all(commodity.second_demand) ? of_all(commodity.demand) : std::nullopt;
}

std::vector<std::string> forks_in(const Instance& instance, const Design& design) {
  if (!instance.has_trees()) return {};
  struct Taken {
    int arc = 0;
    int commodity = 0;
    bool is_reported = false;
  };
  const StatedTrees trees(instance.commodities());
  std::unordered_map<std::int64_t, Taken> taken;  // By tree and node.
  std::vector<std::string> forks;
  for (const Route& route : design.routes) {
    for (const RouteStep& step : known_steps(instance, route)) {
      const int tree = trees.of[route.commodity];
      if (tree < 0) break;
      const int node = trees.is_from_origin[tree] ? step.to : step.from;
      Taken& first = taken.try_emplace(tree * limits::nodes + node, Taken{step.arc, route.commodity}).first->second;
      if (first.arc == step.arc || std::exchange(first.is_reported, true)) continue;
      const Commodity& commodity = instance.commodities()[route.commodity];
      forks.push_back(fmt::format("tree {} forks at node {}: commodity {} {} by arc {}, and commodity {} by arc {}",
                                  commodity.routing_tree, instance.nodes()[node].id,
                                  instance.commodities()[first.commodity].id,
                                  trees.is_from_origin[tree] ? "enters" : "leaves", instance.arcs()[first.arc].id,
                                  commodity.id, instance.arcs()[step.arc].id));
    }
  }
  return forks;
}

}  // namespace ndcl
