#include "what_if/editor.hpp"

#include <cmath>

#include "what_if/adjust.hpp"
#include "what_if/change_rules.hpp"
#include "what_if/rows.hpp"

namespace ndcl {
namespace {

/// None for a limit or a price that is unlimited.
std::optional<double> unless_unlimited(std::optional<double> amount) {
  return amount && std::isinf(*amount) ? std::nullopt : amount;
}

std::optional<std::int64_t> unless_unlimited(std::optional<std::int64_t> hops) {
  return hops == unlimited_units ? std::nullopt : hops;
}

void adjust_rule(std::optional<double>& rule, const Change& change) {
  double amount = rule.value_or(0);
  adjust(amount, change);
  rule = unless_unlimited(std::optional(amount));
}

void adjust_rule(std::optional<std::int64_t>& rule, const Change& change) {
  auto amount = static_cast<double>(rule.value_or(0));
  adjust(amount, change);
  rule = unless_unlimited(std::optional(whole_part(amount)));
}

class Editor {
 public:
  explicit Editor(const Instance& instance)
      : nodes_(instance.nodes()),
        arcs_(instance.arcs()),
        commodities_(instance.commodities()),
        geography_(instance.geography()) {}

  void make(const Change& change) {
    require_fields(change);
    switch (change.kind) {
      case ChangeKind::none:
        return;
      case ChangeKind::add_arc: {
        const int tail = node(change.from);
        return arcs_.add(change, tail, node(change.to));
      }
      case ChangeKind::close_node:
        return close_nodes(target_rows(nodes_, change.target, "node"));
      case ChangeKind::add_node:
        return nodes_.push_back({.id = new_id(nodes_, change.target, "node"),
                                 .hub_cost = change.hub_cost.value_or(0),
                                 .hub_capacity = change.hub_capacity.value_or(unlimited_capacity),
                                 .handling_cost = change.handling_cost.value_or(0),
                                 .handling_time = change.handling_time.value_or(0)});
      case ChangeKind::add_commodity:
        return commodities_.push_back({node(change.from), node(change.to), change.demand.value_or(1),
                                       change.count.value_or(1), new_id(commodities_, change.target, "commodity"),
                                       unless_unlimited(change.max_hops), unless_unlimited(change.max_time),
                                       unless_unlimited(change.unserved_cost)});
      case ChangeKind::remove_commodity:
        for (const int index : target_rows(commodities_, change.target, "commodity")) commodities_[index].count = 0;
        return;
      case ChangeKind::set_demand:
      case ChangeKind::scale_demand:
        for (const int index : target_rows(commodities_, change.target, "commodity"))
          adjust(commodities_[index].demand, change);
        return;
      case ChangeKind::set_hub_cost:
      case ChangeKind::scale_hub_cost:
        return adjust_nodes(&Node::hub_cost, change);
      case ChangeKind::set_hub_capacity:
      case ChangeKind::scale_hub_capacity:
        return adjust_nodes(&Node::hub_capacity, change);
      case ChangeKind::set_handling_cost:
      case ChangeKind::scale_handling_cost:
        return adjust_nodes(&Node::handling_cost, change);
      case ChangeKind::set_handling_time:
      case ChangeKind::scale_handling_time:
      case ChangeKind::shift_handling_time:
        return adjust_nodes(&Node::handling_time, change);
      case ChangeKind::set_max_hops:
      case ChangeKind::scale_max_hops:
      case ChangeKind::shift_max_hops:
        return adjust_rules(&Commodity::max_hops, "max_hops", change);
      case ChangeKind::set_max_time:
      case ChangeKind::scale_max_time:
      case ChangeKind::shift_max_time:
        return adjust_rules(&Commodity::max_time, "max_time", change);
      case ChangeKind::set_unserved_cost:
      case ChangeKind::scale_unserved_cost:
        return adjust_rules(&Commodity::unserved_cost, "unserved_cost", change);
      default:
        return arcs_.make(change);
    }
  }

  Edited finish() {
    auto [arcs, forced] = arcs_.finish();
    return {{std::move(nodes_), std::move(arcs), std::move(commodities_), std::move(geography_)}, std::move(forced)};
  }

 private:
  [[nodiscard]] int node(const std::string& id) const { return named_row(nodes_, id, "node"); }

  void adjust_nodes(double Node::*field, const Change& change) {
    for (const int index : target_rows(nodes_, change.target, "node")) adjust(nodes_[index].*field, change);
  }

  /// Only a rule that is there can be scaled or shifted. If none is, the change is a mistake.
  template <class Value>
  void adjust_rules(std::optional<Value> Commodity::*field, const char* name, const Change& change) {
    std::vector<int> targets = target_rows(commodities_, change.target, "commodity");
    if (adjustment_of(change.kind) != Adjustment::set) {
      std::erase_if(targets, [&](int index) { return !(commodities_[index].*field); });
      if (targets.empty()) {
        const std::string lack =
            change.target == "*" ? "no commodity has any" : "commodity " + excerpt(change.target) + " has no";
        throw InputError(fmt::format("{} {} for {}; set one first", lack, name, to_string(change.kind)));
      }
    }
    for (const int index : targets) adjust_rule(commodities_[index].*field, change);
  }

  void close_nodes(const std::vector<int>& nodes) {
    std::vector<bool> closed(nodes_.size());
    for (const int node : nodes) closed[node] = true;
    arcs_.close_at(closed);
  }

  std::vector<Node> nodes_;
  ArcEditor arcs_;
  std::vector<Commodity> commodities_;
  Geography geography_;
};

}  // namespace

Edited edit(const Instance& instance, const Scenario& scenario) {
  Editor editor(instance);
  std::size_t row = 0;
  try {
    for (std::size_t next = 0; next < scenario.changes.size(); ++next) editor.make(scenario.changes[row = next]);
    return editor.finish();
  } catch (const InputError& error) {
    throw InvalidRow(InvalidRow::Table::changes, row,
                     fmt::format("scenario {}: {}", excerpt(scenario.name), error.what()));
  }
}

Instance changed_instance(const Instance& instance, const Scenario& scenario) {
  return edit(instance, scenario).instance;
}

}  // namespace ndcl
