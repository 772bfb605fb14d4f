#include "what_if/editing/arc_editor.hpp"

#include <map>

#include "model/fields.hpp"
#include "rules/vehicles/what_if/new_vehicles.hpp"
#include "what_if/editing/adjust.hpp"
#include "what_if/editing/rows.hpp"
#include "what_if/editing/sizes.hpp"

namespace ndcl {
namespace {

bool names_one_size(const Change& change) { return !change.size.empty() && change.size != "*"; }

/// All the arc's sizes, unless the change names one. A change to all arcs passes over those that lack it.
std::vector<int> chosen_sizes(const Arc& arc, const Change& change) {
  if (!names_one_size(change)) return all_rows(arc.size_count());
  const std::vector<Size> sizes = sizes_of(arc);
  if (change.target == "*" && find_row(sizes, change.size) < 0) return {};
  return {named_row(sizes, change.size, "size", "arc " + excerpt(arc.id))};
}

template <class Edit>
void edit_sizes(Arc& arc, const std::vector<int>& chosen, const Edit& edit) {
  for (const int index : chosen) {
    Size size = arc.size(index);
    edit(size);
    set_size(arc, index, std::move(size));
  }
}

/// A change that would do nothing to the one arc that it names is a mistake.
void require_sizes(const Arc& arc, const Change& change) {
  if (arc.size_count() > 0 || change.target == "*") return;
  throw InputError(fmt::format("arc {} has no sizes for {}; add one, or change its existing capacity", excerpt(arc.id),
                               to_string(change.kind)));
}

/// The value that all share, or else a default.
template <class Value>
class Common {
 public:
  void see(Value value) {
    differs_ = differs_ || value_.value_or(value) != value;
    value_ = value;
  }
  [[nodiscard]] Value value_or(Value otherwise) const { return differs_ ? otherwise : value_.value_or(otherwise); }

 private:
  std::optional<Value> value_;
  bool differs_ = false;
};

/// Leaves only what can still be built, and names the size where there is no choice.
void settle_forced(const Arc& arc, Forced& forced) {
  const bool any = std::erase(forced, any_size) > 0;
  std::erase_if(forced, [&](int size) { return arc.size(size).max_units == 0; });
  if (arc.one_size && forced.size() > 1)
    throw InputError(fmt::format("arc {} may have only one size, but {} are forced", excerpt(arc.id), forced.size()));
  if (!any || !forced.empty()) return;
  forced = buildable_sizes(arc);
  if (forced.size() > 1) forced = {any_size};
}

}  // namespace

Size ArcEditor::new_size(const Change& change) const {
  if ((change.kind == ChangeKind::add_size || !change.size.empty()) && change.capacity == 0)
    throw InputError("a size needs a capacity above 0");
  Common<double> capacity;
  Common<std::int64_t> units;
  for (int row = 0; row < arcs_.size(); ++row) {
    const Arc& arc = arcs_[row];
    for (int index = 0; index < arc.size_count(); ++index) {
      const Size size = arc.size(index);
      if (size.max_units == 0) continue;
      capacity.see(size.capacity);
      units.see(size.max_units);
    }
  }
  return {change.capacity.value_or(capacity.value_or(unlimited_capacity)),
          change.fixed_cost.value_or(0),
          change.max_units.value_or(units.value_or(1)),
          {},
          change.second_capacity.value_or(usual_second_capacity(arcs_, change.size)),
          change.returning_fleet};
}

void ArcEditor::add(const Change& change, int tail, int head) {
  Common<Direction> direction;
  Common<bool> one_size;
  for (int row = 0; row < arcs_.size(); ++row) {
    const Arc& arc = arcs_[row];
    if (is_closed(arc)) continue;
    direction.see(arc.direction);
    one_size.see(arc.one_size);
  }
  Arc arc{.tail = tail,
          .head = head,
          .unit_cost = change.unit_cost.value_or(0),
          .id = new_id(arcs_, change.target, "arc"),
          .direction = change.direction.value_or(direction.value_or(Direction::one_way)),
          .one_size = change.one_size.value_or(one_size.value_or(false))};
  arc = with_fields_of(change, std::move(arc));
  if (change.fixed_cost && change.size.empty()) {
    set_size(arc, 0, new_size(change));
  } else {
    std::vector<Size> listed = change.sizes.value_or(std::vector<Size>{});
    if (change.fixed_cost) listed.emplace_back(new_size(change)).id = change.size;
    std::vector<Size>& sizes = arc.sizes.emplace();
    for (Size& size : listed) {
      if (size.capacity == 0) throw InputError("a size needs a capacity above 0");
      size.id = new_id(sizes, size.id, "size", "size");
      sizes.push_back(std::move(size));
    }
  }
  for (int index = 0; index < arc.size_count() && !arc.is_two_way(); ++index) {
    Size size = arc.size(index);
    if (size.returning_fleet.empty()) size.returning_fleet = usual_fleet(arcs_, size.id);
    set_size(arc, index, std::move(size));
  }
  arcs_.add(std::move(arc));
}

void ArcEditor::make(const Change& change) {
  const std::vector<int> targets = target_rows(arcs_, change.target, "arc");
  if (change.kind == ChangeKind::add_size) {
    Size size = new_size(change);
    std::map<std::string, std::string> fleets;  // By the id, which mostly is the same on all arcs.
    for (const int index : targets) {
      std::vector<Size>& sizes = list_sizes(arcs_.change(index));
      size.id = new_id(sizes, change.size, "size", "size");
      if (!fleets.contains(size.id)) fleets[size.id] = usual_fleet(arcs_, size.id);
      if (change.returning_fleet.empty()) size.returning_fleet = arcs_[index].is_two_way() ? "" : fleets[size.id];
      sizes.push_back(size);
    }
    return;
  }
  if (names_one_size(change) &&
      std::ranges::all_of(targets, [&](int index) { return chosen_sizes(arcs_[index], change).empty(); }))
    throw InputError(fmt::format("no arc has a size {}", excerpt(change.size)));
  for (const int index : targets) make(change, index);
}

void ArcEditor::make(const Change& change, int index) {
  Arc& arc = arcs_.change(index);
  const auto each_size = [&](const auto& edit) { edit_sizes(arc, chosen_sizes(arc, change), edit); };
  // Scaling a whole arc scales all its capacity, or all that building on it costs.
  const auto adjust_sizes = [&](double Size::*field, double& besides) {
    const bool is_whole = change.size.empty() && adjustment_of(change.kind) == Adjustment::scale;
    is_whole ? adjust(besides, change) : require_sizes(arc, change);
    each_size([&](Size& size) { adjust(size.*field, change); });
  };
  switch (change.kind) {
    case ChangeKind::close_arc:
      return close(index);
    case ChangeKind::force_open:
      return force(change, index);
    case ChangeKind::set_capacity:
    case ChangeKind::scale_capacity:
      if (change.kind == ChangeKind::scale_capacity && change.size.empty() && change.value > 0)
        each_size([&](Size& size) { adjust(size.second_capacity, change); });
      return adjust_sizes(&Size::capacity, arc.existing_capacity);
    case ChangeKind::set_second_capacity:
    case ChangeKind::scale_second_capacity:
      require_sizes(arc, change);
      return each_size([&](Size& size) { adjust(size.second_capacity, change); });
    case ChangeKind::set_fixed_cost:
    case ChangeKind::scale_fixed_cost:
      return adjust_sizes(&Size::fixed_cost, arc.activation_cost);
    case ChangeKind::set_unit_cost:
    case ChangeKind::scale_unit_cost:
      return adjust(arc.unit_cost, change);
    case ChangeKind::set_max_units:
    case ChangeKind::remove_size:
      require_sizes(arc, change);
      return each_size([units = change.value.value_or(0)](Size& size) { size.max_units = whole_part(units); });
    default:
      for_each_field_of<Arc>([&](const auto& field) {
        if (field.is_changed_by(change.kind)) adjust(field, arc, change);
      });
      arc.direction = change.direction.value_or(arc.direction);
      arc.one_size = change.one_size.value_or(arc.one_size);
  }
}

void ArcEditor::close(int index) {
  Arc& arc = arcs_.change(index);
  edit_sizes(arc, all_rows(arc.size_count()), [](Size& size) { size.max_units = 0; });
  arc.existing_capacity = 0;
  forced_.erase(index);
}

void ArcEditor::force(const Change& change, int index) {
  Arc& arc = arcs_.change(index);
  require_sizes(arc, change);
  const std::vector<int> chosen = chosen_sizes(arc, change);
  if (chosen.empty()) return;
  if (names_one_size(change) || buildable_sizes(arc).empty())
    edit_sizes(arc, chosen, [](Size& size) { size.max_units = std::max<std::int64_t>(1, size.max_units); });
  const int size = names_one_size(change) ? chosen.front() : any_size;
  if (std::ranges::count(forced_[index], size) == 0) forced_[index].push_back(size);
}

void ArcEditor::close_at(const std::vector<bool>& nodes) {
  for (int index = 0; index < arcs_.size(); ++index) {
    if (nodes[arcs_[index].tail] || nodes[arcs_[index].head]) close(index);
  }
}

void ArcEditor::finish() {
  for (const auto& entry : arcs_.changed()) {
    Arc& arc = arcs_.change(entry.first);
    for (int at = 0; arc.sizes && at < arc.size_count(); ++at) {
      // A listed size cannot have a capacity of 0, so it is removed.
      if (Size& size = (*arc.sizes)[at]; size.capacity == 0)
        size = {unlimited_capacity, size.fixed_cost, 0, size.id, unlimited_capacity, size.returning_fleet};
    }
  }
  for (auto& [index, sizes] : forced_) settle_forced(arcs_[index], sizes);
}

}  // namespace ndcl
