#include "rules/layout/formats/layout_records.hpp"

#include <fmt/format.h>

#include "formats/records/link_fields.hpp"
#include "rules/layout/model/layout.hpp"

namespace ndcl {
namespace {

constexpr std::string_view all_hubs_id = "max-hubs";

/// Finds arcs or nodes by their ids. An id as it stands comes before another's second spelling.
template <class Row>
class MemberNames {
 public:
  MemberNames(const std::vector<Row>& rows, const char* kind) : rows_(rows), kind_(kind) {
    for (int row = 0; row < std::ssize(rows); ++row)
      known_.emplace(rows[row].id.empty() ? std::to_string(row + 1) : rows[row].id, row);
    for (int row = 0; row < std::ssize(rows); ++row) known_.emplace(canonical_name(rows[row].id), row);
  }

  [[nodiscard]] int find(const std::string& name, const std::string& group, const Place& place) const {
    const auto found = known_.find(known_.contains(name) ? name : canonical_name(name));
    if (found != known_.end()) return found->second;
    const std::string nearest = rows_.empty() ? "" : nearest_name(name, rows_);
    place.fail(fmt::format("group {}: the network has no {} {}{}", printable(group), kind_, excerpt(name),
                           nearest.empty() ? "" : "; the nearest id is " + excerpt(nearest)));
  }

 private:
  const std::vector<Row>& rows_;
  const char* kind_;
  std::unordered_map<std::string, int> known_;
};

void add_all_hubs(Layout& layout, const std::vector<Node>& nodes, std::int64_t most, const std::string& network) {
  Group all{.max_open = most, .id = std::string(all_hubs_id)};
  const std::vector<bool> is_hub = hubs_among(nodes, layout);
  for (int node = 0; node < std::ssize(nodes); ++node) {
    if (is_hub[node]) all.hubs.push_back(node);
  }
  if (all.hubs.empty())
    throw InputError(network, 0,
                     "has no hubs for --max-hubs to count; a hub has a hub_cost, a hub_capacity or a handling_cost");
  std::erase_if(layout.groups, [](const Group& group) { return group.id == all_hubs_id; });
  layout.groups.push_back(std::move(all));
}

}  // namespace

void LayoutRecords::add_member(const Record& record) {
  const std::string id(record.cells[Field::id]);
  if (id.empty()) record.place().fail("this row of the groups has no 'group'");
  if (id.size() > limits::text_bytes)
    record.place().fail(fmt::format("its 'group' is longer than {} bytes", limits::text_bytes));
  const auto [entry, is_new] = places_.emplace(id, groups_.size());
  StatedGroup& group = is_new ? groups_.emplace_back(StatedGroup{id, record.place()}) : groups_[entry->second];
  if (!record.cells[Field::max_open].empty()) {
    const Cells cells{Table::groups, record};
    const std::int64_t most = cells.whole_number(Field::max_open);
    if (most < 0) cells.fail(Field::max_open, "is not a whole number of 0 or more");
    if (group.max_open.value_or(most) != most)
      cells.fail(Field::max_open,
                 fmt::format("differs from the {} that group {} has above", *group.max_open, printable(id)));
    group.max_open = most;
  }
  if (!record.cells[Field::arc].empty()) group.arcs.push_back({std::string(record.cells[Field::arc]), record.place()});
  if (!record.cells[Field::hub].empty()) group.hubs.push_back({std::string(record.cells[Field::hub]), record.place()});
}

void LayoutRecords::state_no_crossings(std::string_view text, const Place& place) {
  const std::optional<bool> truth = text.empty() ? false : truth_named(text);
  if (!truth) place.fail(fmt::format("the no_crossings {} is not true or false", excerpt(text)));
  no_crossings_ = no_crossings_ || *truth;
}

Layout LayoutRecords::finish(const std::vector<Node>& nodes, const std::vector<Arc>& arcs,
                             const std::string& network) const {
  Layout layout{.no_crossings = no_crossings_ || options_.no_crossings};
  if (!groups_.empty()) {
    const MemberNames arc_names(arcs, "arc");
    const MemberNames node_names(nodes, "node");
    for (const StatedGroup& stated : groups_) {
      if (!stated.max_open) stated.place.fail(fmt::format("group {} has no 'max_open'", printable(stated.id)));
      Group& group = layout.groups.emplace_back(Group{.max_open = *stated.max_open, .id = stated.id});
      for (const auto& [name, place] : stated.arcs) group.arcs.push_back(arc_names.find(name, stated.id, place));
      for (const auto& [name, place] : stated.hubs) group.hubs.push_back(node_names.find(name, stated.id, place));
      // A slip in a group's name leaves one member in a group of its own.
      if (group.arcs.size() + group.hubs.size() == 1 && group.max_open > 0)
        stated.place.warn(
            options_, fmt::format("group {} has only one member, so its max_open limits nothing", excerpt(stated.id)));
    }
  }
  if (options_.max_hubs) add_all_hubs(layout, nodes, *options_.max_hubs, network);
  return layout;
}

}  // namespace ndcl
