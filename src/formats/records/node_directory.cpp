#include "formats/records/node_directory.hpp"

#include <algorithm>
#include <utility>

#include "formats/columns/column_choices.hpp"

namespace ndcl {
namespace {

constexpr int most_name_warnings = 5;
/// One of the first two nodes with an alias differs from any given node, which is all that an error needs.
constexpr std::size_t most_aliases = 2;

std::string id_option(std::string_view title) { return column_option(Table::nodes, Field::id, title); }

}  // namespace

int NodeDirectory::spelling(const Record& record, Field field) {
  const int number =
      numbers_.number(record.cells[field], [&](int known) -> std::string_view { return spellings_[known].text; });
  if (number == std::ssize(spellings_)) spellings_.push_back({std::string(record.cells[field]), record.place()});
  return number;
}

void NodeDirectory::add_alias(Aliases& aliases, const Label& label, int node) {
  std::vector<Alias>& found = aliases[canonical_name(label.text)];
  // A name that rivals an id makes the weaker ones count for nothing.
  if (label.rivals_id) std::erase_if(found, [](const Alias& alias) { return !alias.rivals_id; });
  if (!found.empty() && (found.back().node == node || found.front().rivals_id != label.rivals_id)) return;
  if (found.size() < most_aliases) found.push_back({node, &*titles_.emplace(label.title).first, label.rivals_id});
}

void NodeDirectory::list(const Record& record, int node) {
  const int name = spelling(record, Field::id);
  spellings_[name].node = node;
  for (const Label& label : record.labels) add_alias(labels_, label, node);
  if (!record.cells[Field::zone].empty()) add_alias(zones_, {record.cells[Field::zone], "zone"}, node);
}

std::unordered_set<std::string> NodeDirectory::names() const {
  std::unordered_set<std::string> all;
  for (const Spelling& name : spellings_) all.insert(canonical_name(name.text));
  for (const Aliases* aliases : {&labels_, &zones_}) {
    for (const auto& entry : *aliases) all.insert(entry.first);
  }
  return all;
}

void NodeDirectory::resolve(std::vector<Arc>& arcs, std::vector<Node>& nodes, std::vector<Place>& node_places) {
  const std::size_t listed = nodes.size();
  ids_.reserve(spellings_.size());
  for (std::size_t node = 0; node < listed; ++node) ids_.emplace(canonical_name(nodes[node].id), node);
  std::vector<bool> is_used(listed);
  // Arcs are visited in their order, so that the nodes' order does not depend on that of the tables.
  for (Arc& arc : arcs) {
    for (int* end : {&arc.tail, &arc.head}) {
      if (*end < 0) continue;  // Its line will show it.
      Spelling& name = spellings_[*end];
      if (name.node < 0) {
        const std::string canonical = canonical_name(name.text);
        const auto label = labels_.find(canonical);
        const bool is_name = label != labels_.end() && label->second.size() == 1 && label->second.front().rivals_id;
        name.node = ids_.emplace(canonical, is_name ? label->second.front().node : nodes.size()).first->second;
      }
      if (name.node == std::ssize(nodes)) {
        nodes.push_back({name.text});
        node_places.push_back(name.first);
      }
      *end = name.node;
      if (*end < std::ssize(is_used)) is_used[*end] = true;
    }
  }
  named_nodes_ = nodes.size();
  warn_of_new_nodes(nodes, node_places, listed, std::ranges::count(is_used, false) > 0);
  const auto error = std::ranges::find_if(nodes, is_error_text, &Node::id);
  if (error == nodes.end()) return;
  node_places[error - nodes.begin()].warn(
      options_, fmt::format("{} is a spreadsheet's error, but is read as the name of one node; mend the formula that "
                            "gave it",
                            excerpt(error->id)));
}

// A typing error in an arc makes a new node, and nothing else would show it.
void NodeDirectory::warn_of_new_nodes(const std::vector<Node>& nodes, const std::vector<Place>& places,
                                      std::size_t listed, bool has_unused) const {
  if (listed == nodes.size()) return;
  // A program that leaves out defaults also lists only the nodes that have a field. A slip leaves one of them unused.
  const bool is_whole_list = listed > 0 && (!places.front().source->omits_defaults || has_unused);
  std::unordered_map<std::string, std::size_t> keys(nodes.size());
  int count = 0;
  std::size_t first_untold = 0;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const std::size_t twin = keys.emplace(lookalike_key(nodes[node].id), node).first->second;
    if (node < listed || (twin == node && !is_whole_list)) continue;
    if (count == most_name_warnings) first_untold = node;
    if (count++ >= most_name_warnings) continue;
    const std::string name = excerpt(nodes[node].id);
    std::string cause = twin == node ? name + " is not in the list of nodes, and is added to it"
                                     : fmt::format("{} and {} are read as two nodes; spell them alike if they are one",
                                                   name, excerpt(nodes[twin].id));
    if (const auto label = labels_.find(canonical_name(nodes[node].id)); label != labels_.end())
      cause += fmt::format("; with {}, it is the listed node of that name", id_option(*label->second.front().title));
    places[node].warn(options_, cause);
  }
  if (count > most_name_warnings)
    places[first_untold].warn(options_,
                              fmt::format("likewise for {} more names, from here on", count - most_name_warnings));
}

int NodeDirectory::node_in_zone(const Spelling& name, const Place& place, const std::vector<Node>& nodes) const {
  const auto zone = zones_.find(canonical_name(name.text));
  if (zone == zones_.end()) place.fail(fmt::format("no node lies in the zone {}", excerpt(name.text)));
  const std::vector<Alias>& found = zone->second;
  if (found.size() == 1) return found.front().node;
  place.fail(fmt::format("the zone {} could mean the node {} or {}; give the zone to one node only", excerpt(name.text),
                         excerpt(nodes[found[0].node].id), excerpt(nodes[found[1].node].id)));
}

int NodeDirectory::node_called(const Spelling& name, const Place& place, const std::vector<Node>& nodes) {
  const std::string canonical = canonical_name(name.text);
  int node = name.node;
  if (const auto id = ids_.find(canonical); node < 0 && id != ids_.end()) node = id->second;
  const auto label = labels_.find(canonical);
  if (label == labels_.end()) {
    if (node >= 0) return node;
    std::vector<Node> named = nodes;
    for (const auto& entry : labels_) named.push_back({entry.first});
    place.fail(
        fmt::format("the network has no node {}; {}", excerpt(name.text),
                    named.empty() ? "it is empty" : "the nearest name is " + excerpt(nearest_name(name.text, named))));
  }
  const std::vector<Alias>& found = label->second;
  const auto whose = [&](const Alias& alias) {
    return fmt::format("the {} of the node {}", printable(*alias.title), excerpt(nodes[alias.node].id));
  };
  if (node < 0 && found.size() == 1) return found.front().node;
  if (node < 0) {
    place.fail(fmt::format("{} is ambiguous: it is {} and {}; call the node by its id", excerpt(name.text),
                           whose(found[0]), whose(found[1])));
  }
  const auto other = std::ranges::find_if(found, [&](const Alias& alias) { return alias.node != node; });
  if (other == found.end()) return node;
  const std::string clash =
      fmt::format("{} is ambiguous: it is the id of one node and {}", excerpt(name.text), whose(*other));
  if (other->rivals_id) place.fail(fmt::format("{}; give {} or {}", clash, id_option(*other->title), id_option("@id")));
  if (!std::exchange(warned_of_label_, true))
    place.warn(options_, fmt::format("{}; the id is taken, unless you give {}", clash, id_option(*other->title)));
  return node;
}

void NodeDirectory::resolve(std::vector<Commodity>& commodities, const std::vector<Place>& places,
                            const std::vector<Node>& nodes) {
  for (std::size_t node = named_nodes_; node < nodes.size(); ++node) ids_.emplace(nodes[node].id, node);
  const bool by_zone = prefers_zones_ && !zones_.empty();
  std::vector<int> resolved(spellings_.size(), -1);
  for (std::size_t row = 0; row < commodities.size(); ++row) {
    for (int* end : {&commodities[row].origin, &commodities[row].destination}) {
      const Spelling& name = spellings_[*end];
      int& node = resolved[*end];
      if (node < 0) node = by_zone ? node_in_zone(name, places[row], nodes) : node_called(name, places[row], nodes);
      *end = node;
    }
  }
}

}  // namespace ndcl
