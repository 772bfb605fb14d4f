#include "what_if/editor.hpp"

#include "model/fields.hpp"
#include "what_if/adjust.hpp"
#include "what_if/change_rules.hpp"
#include "what_if/rows.hpp"

namespace ndcl {
namespace {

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
        return nodes_.push_back(with_fields_of(change, Node{new_id(nodes_, change.target, "node")}));
      case ChangeKind::add_commodity:
        return commodities_.push_back(with_fields_of(
            change, Commodity{node(change.from), node(change.to), change.demand.value_or(1), change.count.value_or(1),
                              new_id(commodities_, change.target, "commodity")}));
      case ChangeKind::remove_commodity:
        for (const int index : target_rows(commodities_, change.target, "commodity")) commodities_[index].count = 0;
        return;
      case ChangeKind::set_demand:
      case ChangeKind::scale_demand:
        for (const int index : target_rows(commodities_, change.target, "commodity"))
          adjust(commodities_[index].demand, change);
        return;
      default:
        if (!adjust_declared(nodes_, "node", change) && !adjust_declared(commodities_, "commodity", change))
          arcs_.make(change);
    }
  }

  Edited finish() {
    auto [arcs, forced] = arcs_.finish();
    return {{std::move(nodes_), std::move(arcs), std::move(commodities_), std::move(geography_)}, std::move(forced)};
  }

 private:
  [[nodiscard]] int node(const std::string& id) const { return named_row(nodes_, id, "node"); }

  /// False unless the change is to a declared field of these rows. Only a value that is there can be scaled or shifted.
  /// If none is, the change is a mistake.
  template <class Row>
  static bool adjust_declared(std::vector<Row>& rows, const char* kind, const Change& change) {
    bool is_theirs = false;
    for_each_field_of<Row>([&](const auto& field) {
      if (!field.is_changed_by(change.kind)) return;
      is_theirs = true;
      std::vector<int> targets = target_rows(rows, change.target, kind);
      if (field.is_optional && adjustment_of(change.kind) != Adjustment::set) {
        std::erase_if(targets, [&](int index) { return !field.is_set(rows[index]); });
        const std::string lack = change.target == "*" ? fmt::format("no {} has any", kind)
                                                      : fmt::format("{} {} has no", kind, excerpt(change.target));
        if (targets.empty())
          throw InputError(fmt::format("{} {} for {}; set one first", lack, field.name, to_string(change.kind)));
      }
      for (const int index : targets) adjust(field, rows[index], change);
    });
    return is_theirs;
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
