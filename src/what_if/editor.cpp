#include "what_if/editor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/node_names.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

class Editor {
 public:
  explicit Editor(const Instance& instance)
      : nodes_(instance.nodes()), arcs_(instance.arcs()), commodities_(instance.commodities()), forced_(arcs_.size()) {}

  void make(const Change& change) {
    require_fields(change);
    switch (change.kind) {
      case ChangeKind::none:
        return;
      case ChangeKind::close_arc:
        for (const int arc : targets(arcs_, change.target, "arc")) close(arc);
        return;
      case ChangeKind::force_open:
        for (const int arc : targets(arcs_, change.target, "arc")) {
          arcs_[arc].max_units = std::max<std::int64_t>(1, arcs_[arc].max_units);
          forced_[arc] = true;
        }
        return;
      case ChangeKind::add_arc:
        return add_arc(change);
      case ChangeKind::close_node:
        return close_nodes(targets(nodes_, change.target, "node"));
      case ChangeKind::add_node:
        return nodes_.push_back({new_id(nodes_, change.target, "node")});
      case ChangeKind::add_commodity:
        return commodities_.push_back({row(nodes_, change.from, "node"), row(nodes_, change.to, "node"),
                                       change.demand.value_or(1), change.count.value_or(1),
                                       new_id(commodities_, change.target, "commodity")});
      case ChangeKind::remove_commodity:
        for (const int index : targets(commodities_, change.target, "commodity")) commodities_[index].count = 0;
        return;
      case ChangeKind::set_capacity:
      case ChangeKind::scale_capacity:
        return adjust(arcs_, &Arc::capacity, change, "arc");
      case ChangeKind::set_fixed_cost:
      case ChangeKind::scale_fixed_cost:
        return adjust(arcs_, &Arc::fixed_cost, change, "arc");
      case ChangeKind::set_unit_cost:
      case ChangeKind::scale_unit_cost:
        return adjust(arcs_, &Arc::unit_cost, change, "arc");
      case ChangeKind::set_demand:
      case ChangeKind::scale_demand:
        return adjust(commodities_, &Commodity::demand, change, "commodity");
    }
  }

  Edited finish() { return {{std::move(nodes_), std::move(arcs_), std::move(commodities_)}, std::move(forced_)}; }

 private:
  /// A field that the change would ignore is more likely a mistake than a comment.
  static void require_fields(const Change& change) {
    const bool arc = change.kind == ChangeKind::add_arc;
    const bool commodity = change.kind == ChangeKind::add_commodity;
    const bool adjusts = change.kind >= ChangeKind::set_capacity;
    const auto field = [&](const char* name, bool given, bool allowed, bool needed) {
      if (given ? allowed : !needed) return;
      throw InputError(fmt::format("{} {} '{}'", to_string(change.kind), given ? "takes no" : "needs a", name));
    };
    field("target", !change.target.empty(), true, change.kind != ChangeKind::none && !arc && !commodity);
    field("from", !change.from.empty(), arc || commodity, arc || commodity);
    field("to", !change.to.empty(), arc || commodity, arc || commodity);
    field("value", change.value.has_value(), adjusts, adjusts);
    field("fixed_cost", change.fixed_cost.has_value(), arc, arc);
    field("unit_cost", change.unit_cost.has_value(), arc, arc);
    field("capacity", change.capacity.has_value(), arc, false);
    field("max_units", change.max_units.has_value(), arc, false);
    field("demand", change.demand.has_value(), commodity, false);
    field("count", change.count.has_value(), commodity, false);
    for (const auto& amount : {change.value, change.fixed_cost, change.unit_cost, change.capacity, change.demand}) {
      if (!(amount.value_or(0) >= 0)) throw InputError(fmt::format("{} is not a number of 0 or more", *amount));
    }
  }

  template <class Item>
  static int row(const std::vector<Item>& items, const std::string& id, const char* kind) {
    auto found = std::ranges::find(items, id, &Item::id);
    if (found == items.end())
      found = std::ranges::find(items, canonical_name(id), [](const Item& item) { return canonical_name(item.id); });
    if (found != items.end()) return static_cast<int>(found - items.begin());
    throw InputError(fmt::format("the instance has no {} {}{}", kind, excerpt(id),
                                 items.empty() ? "" : "; the nearest id is " + excerpt(nearest_name(id, items))));
  }

  template <class Item>
  static std::vector<int> targets(const std::vector<Item>& items, const std::string& id, const char* kind) {
    if (id != "*") return {row(items, id, kind)};
    std::vector<int> all(items.size());
    for (int index = 0; index < std::ssize(all); ++index) all[index] = index;
    return all;
  }

  template <class Item>
  static std::string new_id(const std::vector<Item>& items, const std::string& wanted, const char* kind) {
    std::string id = wanted.empty() ? std::to_string(items.size() + 1) : wanted;
    if (id != "*" && std::ranges::find(items, id, &Item::id) == items.end()) return id;
    throw InputError(fmt::format("{} is taken; give the new {} an id of its own as the target", excerpt(id), kind));
  }

  template <class Item>
  static void adjust(std::vector<Item>& items, double Item::*field, const Change& change, const char* kind) {
    const bool scales = to_string(change.kind).starts_with("scale");
    for (const int index : targets(items, change.target, kind)) {
      double& amount = items[index].*field;
      if (!scales) amount = *change.value;
      if (scales && *change.value != 1) amount = *change.value == 0 ? 0 : tidy(amount * *change.value);
    }
  }

  void close(int arc) {
    arcs_[arc].max_units = 0;
    forced_[arc] = false;
  }

  void close_nodes(const std::vector<int>& nodes) {
    std::vector<bool> closed(nodes_.size());
    for (const int node : nodes) closed[node] = true;
    for (int arc = 0; arc < std::ssize(arcs_); ++arc) {
      if (closed[arcs_[arc].tail] || closed[arcs_[arc].head]) close(arc);
    }
  }

  /// The value of a field that all arcs have that are not closed, or else its default.
  template <class Value>
  [[nodiscard]] Value shared(Value Arc::*field) const {
    std::optional<Value> value;
    for (const Arc& arc : arcs_) {
      if (arc.max_units == 0) continue;
      if (value.value_or(arc.*field) != arc.*field) return Arc{}.*field;
      value = arc.*field;
    }
    return value.value_or(Arc{}.*field);
  }

  void add_arc(const Change& change) {
    arcs_.push_back({row(nodes_, change.from, "node"), row(nodes_, change.to, "node"), *change.fixed_cost,
                     *change.unit_cost, change.capacity.value_or(shared(&Arc::capacity)),
                     change.max_units.value_or(shared(&Arc::max_units)), new_id(arcs_, change.target, "arc")});
    forced_.push_back(false);
  }

  std::vector<Node> nodes_;
  std::vector<Arc> arcs_;
  std::vector<Commodity> commodities_;
  std::vector<bool> forced_;
};

}  // namespace

double tidy(double value) { return std::isfinite(value) ? *parse_number(fmt::format("{:.12g}", value)) : value; }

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
