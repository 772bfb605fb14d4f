#include "what_if/editor.hpp"

#include "what_if/change_rules.hpp"
#include "what_if/rows.hpp"

namespace ndcl {
namespace {

class Editor {
 public:
  explicit Editor(const Instance& instance)
      : nodes_(instance.nodes()), arcs_(instance.arcs()), commodities_(instance.commodities()) {}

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
        return nodes_.push_back({new_id(nodes_, change.target, "node")});
      case ChangeKind::add_commodity:
        return commodities_.push_back({node(change.from), node(change.to), change.demand.value_or(1),
                                       change.count.value_or(1), new_id(commodities_, change.target, "commodity")});
      case ChangeKind::remove_commodity:
        for (const int index : target_rows(commodities_, change.target, "commodity")) commodities_[index].count = 0;
        return;
      case ChangeKind::set_demand:
      case ChangeKind::scale_demand:
        for (const int index : target_rows(commodities_, change.target, "commodity"))
          adjust(commodities_[index].demand, change);
        return;
      default:
        return arcs_.make(change);
    }
  }

  Edited finish() {
    auto [arcs, forced] = arcs_.finish();
    return {{std::move(nodes_), std::move(arcs), std::move(commodities_)}, std::move(forced)};
  }

 private:
  [[nodiscard]] int node(const std::string& id) const { return named_row(nodes_, id, "node"); }

  void close_nodes(const std::vector<int>& nodes) {
    std::vector<bool> closed(nodes_.size());
    for (const int node : nodes) closed[node] = true;
    arcs_.close_at(closed);
  }

  std::vector<Node> nodes_;
  ArcEditor arcs_;
  std::vector<Commodity> commodities_;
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
