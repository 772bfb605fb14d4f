#include <array>

#include "formats/columns/column_advice.hpp"
#include "formats/readers.hpp"
#include "gis/neighbours.hpp"

namespace ndcl {
namespace {

/// Whether one arc serves both directions.
bool are_two_way(const ColumnMap& columns, const ReadOptions& options) {
  const std::optional<Direction> chosen =
      columns.has(Field::direction) ? direction_named(columns.sources[Field::direction]->text) : std::nullopt;
  return options.direction.value_or(chosen.value_or(Direction::one_way)) != Direction::one_way;
}

/// Before any search, so it counts each node's neighbours as if no two nodes had chosen each other.
void require_within_limit(const Source& source, std::int64_t nodes, std::int64_t neighbours, int ways) {
  const std::int64_t arcs = ways * std::min(nodes * (nodes - 1) / 2, nodes * neighbours);
  if (arcs <= limits::connected_arcs) return;
  const std::int64_t most = limits::connected_arcs / (ways * nodes);
  source.fail(0,
              fmt::format("{} nodes could give {} arcs, and the limit is {}; {}", nodes, arcs, limits::connected_arcs,
                          most > 0 ? fmt::format("--connect {} keeps within it", most) : "list the arcs in a table"));
}

}  // namespace

std::int64_t parse_connect(std::string_view text) {
  if (folded_name(text) == "all") return connect_all;
  const double count = parse_number(text).value_or(0);
  if (!(count >= 1) || count != std::floor(count))
    throw InputError(fmt::format("--connect takes 'all' or a number of neighbours from 1, not {}", excerpt(text)));
  return static_cast<std::int64_t>(std::min<double>(count, connect_all));
}

void connect_nodes(InstanceBuilder& builder) {
  const ReadOptions& options = builder.options();
  const std::string name =
      *options.connect >= connect_all ? "--connect all" : fmt::format("--connect {}", *options.connect);
  const Source& source =
      builder.keep({.name = name, .name_line = [name = name](std::size_t /*line*/) { return std::string(name); }});
  const std::vector<Node>& nodes = builder.nodes();
  if (nodes.empty()) source.fail(0, "there are no nodes to connect; give a table or a sheet of them, with coordinates");
  // The ends have these titles so that no advice offers them as a source.
  ColumnMap columns(Table::arcs, {"@id", "@from", "@to"}, builder.notes().choices(), true);
  const SizeTable& sizes = builder.links().size_table();
  columns.settle_sizes(!sizes.empty(), sizes.prices_by_length());
  if (!columns.fault.empty()) source.fail(0, columns.fault + "; the arcs that it makes have only a 'distance'");
  if (!columns.is_complete()) {
    source.fail(0, fmt::format("the arcs need a price; give {}, or a table of sizes",
                               column_option(Table::arcs, Field::fixed_cost, "distance*10")));
  }
  const int ways = are_two_way(columns, options) ? 1 : 2;
  const std::int64_t neighbours = std::min(*options.connect, connect_all);
  require_within_limit(source, std::ssize(nodes), neighbours, ways);

  std::vector<Position> points;
  for (const Node& node : nodes) {
    builder.coordinates().require_position(node, builder.place_of_node(points.size()), name);
    points.push_back(*node.position);
  }
  RecordMaker records(source, std::move(columns), RecordMaker::Shape::graph, options);
  PairIds ids;
  for (auto [from, to] :
       neighbouring_pairs(points, static_cast<int>(neighbours), builder.coordinates().is_geographic())) {
    for (int way = 0; way < ways; ++way, std::swap(from, to)) {
      const std::string id = ids.of(nodes[from].id, nodes[to].id);
      builder.add_connection(records.make(std::array<std::string_view, 3>{id, nodes[from].id, nodes[to].id}, 0));
    }
  }
  builder.notes().add(records, 0);
}

}  // namespace ndcl
