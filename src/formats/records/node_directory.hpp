#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "formats/records/record.hpp"
#include "model/name_index.hpp"

namespace ndcl {

/// The names by which rows call nodes: ids, labels and zones. Until they are resolved, arcs and commodities hold the
/// numbers of their ends' spellings.
class NodeDirectory {
 public:
  explicit NodeDirectory(const ReadOptions& options) : options_(options) {}

  int spelling(const Record& record, Field field);
  /// A row of the list of nodes.
  void list(const Record& record, int node);
  /// Commodities then name zones, if any node has one.
  void prefer_zones() { prefers_zones_ = true; }

  /// The canonical form of every name so far.
  [[nodiscard]] std::unordered_set<std::string> names() const;

  /// Adds the nodes that only arcs name, with their places.
  void resolve(std::vector<Arc>& arcs, std::vector<Node>& nodes, std::vector<Place>& node_places);
  /// After the arcs.
  void resolve(std::vector<Commodity>& commodities, const std::vector<Place>& places, const std::vector<Node>& nodes);

 private:
  struct Spelling {
    std::string text;
    Place first;
    int node = -1;
  };
  /// A further name of a node.
  struct Alias {
    int node;
    const std::string* title;
    bool rivals_id;
  };
  using Aliases = std::unordered_map<std::string, std::vector<Alias>>;

  void add_alias(Aliases& aliases, const Label& label, int node);
  void warn_of_new_nodes(const std::vector<Node>& nodes, const std::vector<Place>& places, std::size_t listed,
                         bool has_unused) const;
  [[nodiscard]] int node_called(const Spelling& name, const Place& place, const std::vector<Node>& nodes);
  [[nodiscard]] int node_in_zone(const Spelling& name, const Place& place, const std::vector<Node>& nodes) const;

  const ReadOptions& options_;
  std::vector<Spelling> spellings_;
  NameIndex numbers_;
  std::unordered_map<std::string, int> ids_;  ///< By canonical name, once the arcs are resolved.
  std::unordered_set<std::string> titles_;
  Aliases labels_;
  Aliases zones_;
  std::size_t named_nodes_ = 0;  ///< Any later ones stand at the ends of lines.
  bool prefers_zones_ = false;
  bool warned_of_label_ = false;
};

}  // namespace ndcl
