#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "formats/records/schema.hpp"
#include "io/text_file.hpp"
#include "ndcl/scenario.hpp"

namespace ndcl {
namespace {

constexpr std::array<std::string_view, 45> change_names = {"none",
                                                           "close_arc",
                                                           "force_open",
                                                           "add_arc",
                                                           "close_node",
                                                           "add_node",
                                                           "add_commodity",
                                                           "remove_commodity",
                                                           "set_capacity",
                                                           "scale_capacity",
                                                           "set_fixed_cost",
                                                           "scale_fixed_cost",
                                                           "set_unit_cost",
                                                           "scale_unit_cost",
                                                           "set_demand",
                                                           "scale_demand",
                                                           "set_existing_capacity",
                                                           "scale_existing_capacity",
                                                           "set_activation_cost",
                                                           "scale_activation_cost",
                                                           "set_max_units",
                                                           "set_direction",
                                                           "set_one_size",
                                                           "add_size",
                                                           "remove_size",
                                                           "set_time",
                                                           "scale_time",
                                                           "shift_time",
                                                           "set_hub_cost",
                                                           "scale_hub_cost",
                                                           "set_hub_capacity",
                                                           "scale_hub_capacity",
                                                           "set_handling_cost",
                                                           "scale_handling_cost",
                                                           "set_handling_time",
                                                           "scale_handling_time",
                                                           "shift_handling_time",
                                                           "set_max_hops",
                                                           "scale_max_hops",
                                                           "shift_max_hops",
                                                           "set_max_time",
                                                           "scale_max_time",
                                                           "shift_max_time",
                                                           "set_unserved_cost",
                                                           "scale_unserved_cost"};
static_assert(change_names.size() == static_cast<std::size_t>(ChangeKind::scale_unserved_cost) + 1);

}  // namespace

std::string_view to_string(ChangeKind kind) { return change_names.at(static_cast<std::size_t>(kind)); }

ChangeKind parse_change_kind(std::string_view name) {
  const std::string letters = squeezed(name);
  for (std::size_t index = 0; index < change_names.size(); ++index) {
    if (letters == squeezed(change_names.at(index))) return static_cast<ChangeKind>(index);
  }
  if (letters == "openarc" || letters == "forcearc" || letters == "forceopenarc") return ChangeKind::force_open;
  if (letters == "removearc") return ChangeKind::close_arc;
  throw InputError(fmt::format("{} is not a change; use {}", excerpt(name), fmt::join(change_names, ", ")));
}

std::string to_string(const Change& change) {
  std::string text(to_string(change.kind));
  if (!change.target.empty()) text += " " + change.target;
  if (!change.size.empty()) text += " size " + change.size;
  const auto add = [&](const char* label, const auto& value) {
    if (value) text += fmt::format("{} {}", label, *value);
  };
  add(text.starts_with("scale") || text.starts_with("shift") ? " by" : " to", change.value);
  if (!change.from.empty() || !change.to.empty()) text += fmt::format(" from {} to {}", change.from, change.to);
  add(", fixed_cost", change.fixed_cost);
  add(", unit_cost", change.unit_cost);
  add(", capacity", change.capacity);
  add(", max_units", change.max_units);
  add(", demand", change.demand);
  add(", count", change.count);
  if (change.direction)
    text.append(change.kind == ChangeKind::set_direction ? " to " : ", direction ")
        .append(to_string(*change.direction));
  add(change.kind == ChangeKind::set_one_size ? " to" : ", one_size", change.one_size);
  add(", existing_capacity", change.existing_capacity);
  add(", activation_cost", change.activation_cost);
  add(", time", change.time);
  add(", hub_cost", change.hub_cost);
  add(", hub_capacity", change.hub_capacity);
  add(", handling_cost", change.handling_cost);
  add(", handling_time", change.handling_time);
  add(", max_hops", change.max_hops);
  add(", max_time", change.max_time);
  add(", unserved_cost", change.unserved_cost);
  if (!change.sizes) return text;
  if (change.sizes->empty()) text += ", no sizes";
  for (const Size& size : *change.sizes) {
    text += fmt::format(", size {}{}(capacity {}, fixed_cost {}, max_units {})", size.id, size.id.empty() ? "" : " ",
                        size.capacity, size.fixed_cost, size.max_units);
  }
  return text;
}

}  // namespace ndcl
