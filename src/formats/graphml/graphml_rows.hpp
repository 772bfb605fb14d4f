#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "formats/builder.hpp"
#include "formats/graphml/graphml_attributes.hpp"

namespace ndcl {

/// A node or an edge of GraphML.
struct GraphElement {
  std::size_t offset = 0;
  std::string id;
  std::string source;
  std::string target;
  bool is_undirected = false;
  std::vector<std::string> values;  ///< By column of its attributes.
};

/// Gives a graph's elements to the builder, as rows of the tables of nodes and arcs.
class GraphmlRows {
 public:
  GraphmlRows(const Source& source, const GraphmlAttributes& of_nodes, const GraphmlAttributes& of_edges,
              InstanceBuilder& builder);

  void add_node(const GraphElement& node);
  void add_edge(const GraphElement& edge);
  /// A file of our own leaves out a value where it means the default.
  void finish(bool is_own_file);

 private:
  void add_arc(const GraphElement& edge, std::string_view from, std::string_view to);
  void take_values(const GraphElement& element, std::optional<std::size_t> verbatim);

  const Source& source_;
  InstanceBuilder& builder_;
  RecordMaker nodes_;
  RecordMaker edges_;
  std::size_t node_keys_;  ///< An offset.
  std::size_t edge_keys_;
  std::vector<std::string_view> cells_;
  /// Where an option names the nodes by an attribute, edges wait until the names of all ids are known.
  bool renames_nodes_;
  std::unordered_map<std::string, std::string> names_;
  std::vector<GraphElement> waiting_;
  bool has_edge_ = false;
  bool has_own_ids_ = false;
};

}  // namespace ndcl
