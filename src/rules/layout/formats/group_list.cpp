#include "rules/layout/formats/group_list.hpp"

#include <fmt/format.h>

#include <set>

#include "formats/json_events.hpp"
#include "formats/writing/instance_tables.hpp"

namespace ndcl {
namespace {

class GroupListReader : public JsonEvents {
 public:
  struct Member {
    Field field{};
    std::string name;
    std::size_t offset = 0;
  };
  struct Entry {
    std::size_t offset = 0;
    std::string id{};
    std::string max_open{};
    std::vector<Member> members{};
  };

  explicit GroupListReader(const Source& source) : source_(source) {}

  std::vector<Entry> read(std::string_view list) {
    parse(list);
    return std::move(entries_);
  }

  bool null() override { return depth_ == 2 || value("null"); }
  bool boolean(bool /*truth*/) override { misplaced(); }
  bool start_array(std::size_t /*size*/) override { return open(depth_ == 0 || (depth_ == 2 && is_list())); }
  bool start_object(std::size_t /*size*/) override {
    entries_.push_back({offset()});
    keys_.clear();
    return open(depth_ == 1);
  }
  bool end_array() override { return --depth_ >= 0; }
  bool end_object() override {
    Entry& entry = entries_.back();
    if (entry.id.empty()) entry.id = std::to_string(entries_.size());
    if (!ids_.insert(entry.id).second)
      source_.fail(entry.offset, fmt::format("group {}: the id is used twice", printable(entry.id)));
    if (entry.max_open.empty())
      source_.fail(entry.offset, fmt::format("group {} has no \"max_open\"", printable(entry.id)));
    return --depth_ >= 0;
  }
  bool key(string_t& name) override {
    key_ = name;
    if (name != "id" && name != "max_open" && !is_list()) misplaced();
    if (!keys_.insert(name).second) source_.fail(offset(), fmt::format("{} is given twice", excerpt(name)));
    return true;
  }
  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    misplaced();
  }

 private:
  [[nodiscard]] std::size_t offset() const { return position() - source_.text.data(); }
  [[nodiscard]] bool is_list() const { return key_ == "arcs" || key_ == "hubs"; }
  [[noreturn]] void misplaced() const {
    source_.fail(
        offset(),
        R"("groups" must be a list of objects, each with an "id", a "max_open", and lists of "arcs" and "hubs")");
  }

  bool open(bool is_expected) {
    if (!is_expected) misplaced();
    return ++depth_ > 0;
  }

  bool value(std::string_view text) override {
    if (depth_ < 2 || is_list() != (depth_ == 3) || (depth_ == 3 && text.empty())) misplaced();
    Entry& entry = entries_.back();
    if (depth_ == 3) entry.members.push_back({key_ == "arcs" ? Field::arc : Field::hub, std::string(text), offset()});
    if (depth_ == 2) (key_ == "id" ? entry.id : entry.max_open) = text;
    return true;
  }

  const Source& source_;
  int depth_ = 0;  ///< 1 in the list, 2 in a group, 3 among its members.
  std::string key_;
  std::set<std::string> keys_;
  std::set<std::string> ids_;
  std::vector<Entry> entries_;
};

}  // namespace

void read_group_list(const Source& source, std::string_view list, LayoutRecords& records) {
  for (const GroupListReader::Entry& entry : GroupListReader(source).read(list)) {
    const auto add = [&](Field field, std::string_view text, std::size_t offset) {
      Record record{&source, offset};
      record.cells[Field::id] = entry.id;
      record.cells[field] = text;
      records.add_member(record);
    };
    add(Field::max_open, entry.max_open, entry.offset);
    for (const GroupListReader::Member& member : entry.members) add(member.field, member.name, member.offset);
  }
}

std::string layout_json(const Instance& instance) {
  const auto group_json = [&](const Group& group) {
    return fmt::format(R"({}{{"id": {}, "max_open": {}, "arcs": {}, "hubs": {}}})", "\n    ", json_string(group.id),
                       group.max_open,
                       json_list(group.arcs, [&](int arc) { return json_string(instance.arcs()[arc].id); }),
                       json_list(group.hubs, [&](int node) { return json_string(instance.nodes()[node].id); }));
  };
  const Layout& layout = instance.layout();
  return (layout.groups.empty() ? "" : ",\n  \"groups\": " + json_list(layout.groups, group_json)) +
         (layout.no_crossings ? ",\n  \"no_crossings\": true" : "");
}

WrittenTable groups_table(const Instance& instance) {
  WrittenTable table("groups", {"group", "max_open", "arc", "hub"});
  for (const Group& group : instance.layout().groups) {
    const auto add = [&](std::string_view arc, std::string_view hub) {
      table.text(exact_id(group.id)).whole(group.max_open).text(exact_id(arc)).text(exact_id(hub));
    };
    for (const int arc : group.arcs) add(instance.arcs()[arc].id, "");
    for (const int node : group.hubs) add("", instance.nodes()[node].id);
    if (group.arcs.empty() && group.hubs.empty()) add("", "");
  }
  return table;
}

}  // namespace ndcl
