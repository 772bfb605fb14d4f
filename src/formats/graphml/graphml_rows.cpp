#include "formats/graphml/graphml_rows.hpp"

#include <algorithm>
#include <utility>

#include "formats/columns/column_advice.hpp"

namespace ndcl {
namespace {

/// What the tag itself says follows the attributes, under titles that begin with @.
ColumnMap columns_with(Table table, const GraphmlAttributes& attributes, InstanceBuilder& builder,
                       std::initializer_list<std::pair<Field, const char*>> of_tag) {
  std::vector<std::string> titles = attributes.titles;
  for (const auto& entry : of_tag) titles.emplace_back(entry.second);
  ColumnMap columns(table, std::move(titles), builder.notes().choices());
  std::size_t column = attributes.titles.size();
  for (const auto& entry : of_tag) {
    const Field field = entry.first;
    const std::size_t own = column++;
    if (columns.sources[field]->choice != nullptr) continue;
    std::vector<std::size_t>& rivals = columns.rivals[field];
    rivals.insert(rivals.begin(), *columns.column_of(field));
    std::erase_if(rivals, [&](std::size_t rival) { return rival == own || field != Field::id; });
    columns.sources[field] = FieldSource{{own}};
  }
  return columns;
}

ColumnMap edge_columns(const GraphmlAttributes& attributes, InstanceBuilder& builder) {
  ColumnMap columns =
      columns_with(Table::arcs, attributes, builder, {{Field::from, "@source"}, {Field::to, "@target"}});
  const SizeTable& sizes = builder.links().size_table();
  columns.settle_sizes(!sizes.empty(), sizes.prices_by_length());
  return columns;
}

}  // namespace

GraphmlRows::GraphmlRows(const Source& source, const GraphmlAttributes& of_nodes, const GraphmlAttributes& of_edges,
                         InstanceBuilder& builder)
    : source_(source),
      builder_(builder),
      nodes_(source, columns_with(Table::nodes, of_nodes, builder, {{Field::id, "@id"}}), RecordMaker::Shape::graph,
             builder.options()),
      edges_(source, edge_columns(of_edges, builder), RecordMaker::Shape::graph, builder.options()),
      node_keys_(of_nodes.offset),
      edge_keys_(of_edges.offset),
      renames_nodes_(nodes_.columns().column_of(Field::id) != of_nodes.titles.size()) {
  if (!nodes_.columns().is_complete()) source.fail(node_keys_, describe_incomplete(nodes_.columns(), "node attribute"));
}

void GraphmlRows::take_values(const GraphElement& element, std::optional<std::size_t> verbatim) {
  cells_.clear();
  for (const std::string& value : element.values)
    cells_.push_back(cells_.size() == verbatim ? std::string_view(value) : trimmed(value));
}

void GraphmlRows::add_node(const GraphElement& node) {
  take_values(node, std::nullopt);
  cells_.emplace_back(node.id);
  Record& record = nodes_.make(cells_, node.offset);
  if (record.cells[Field::id].empty()) record.cells[Field::id] = node.id;
  if (renames_nodes_) names_.emplace(node.id, record.cells[Field::id]);
  builder_.add(Table::nodes, record);
}

void GraphmlRows::add_edge(const GraphElement& edge) {
  if (builder_.options().connect) return builder_.add(Table::arcs, {&source_, edge.offset});
  if (const ColumnMap& columns = edges_.columns(); !std::exchange(has_edge_, true) && !columns.is_complete())
    source_.fail(edge.offset,
                 (columns.fault.empty() ? "the graph " : "") + describe_incomplete(columns, "edge attribute"));
  if (!renames_nodes_) return add_arc(edge, edge.source, edge.target);
  waiting_.push_back(edge);
}

void GraphmlRows::add_arc(const GraphElement& edge, std::string_view from, std::string_view to) {
  take_values(edge, edges_.columns().column_of(Field::id));
  cells_.insert(cells_.end(), {from, to});
  Record& record = edges_.make(cells_, edge.offset);
  has_own_ids_ = has_own_ids_ || !record.cells[Field::id].empty();
  if (record.cells[Field::id].empty()) record.cells[Field::id] = edge.id;
  record.is_undirected = record.is_undirected || edge.is_undirected;
  builder_.add(Table::arcs, record);
}

void GraphmlRows::finish(bool is_own_file) {
  const auto name = [&](const std::string& id) -> std::string_view {
    const auto found = names_.find(id);
    return found == names_.end() ? id : found->second;
  };
  for (const GraphElement& edge : waiting_) add_arc(edge, name(edge.source), name(edge.target));
  // For a multigraph, networkx writes each edge's key as its id, and those repeat.
  if (builder_.drop_unfit_arc_ids(has_own_ids_))
    source_.warn(builder_.options(), edge_keys_,
                 "not every edge has an id of its own, so the arcs are numbered in their order");
  for (const auto& [table, keys] : {std::pair(&nodes_, node_keys_), std::pair(&edges_, edge_keys_)}) {
    table->warn_of_ignored(keys);
    if (!is_own_file) table->warn_of_empty_cells();
    builder_.notes().add(*table, keys);
  }
}

}  // namespace ndcl
