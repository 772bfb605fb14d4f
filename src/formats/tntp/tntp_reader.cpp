#include <fmt/format.h>

#include <array>
#include <set>

#include "formats/readers.hpp"
#include "formats/tntp/tntp_links.hpp"
#include "formats/tntp/tntp_table.hpp"
#include "formats/tntp/tntp_trips.hpp"

namespace ndcl {
namespace tntp {
namespace {

constexpr std::array<Column, 3> node_columns = {{{"node", "|node|nodeid|id|", Need::node},
                                                 {"x", "|x|xcoord|xcoordinate|lon|long|lng|longitude|", Need::value},
                                                 {"y", "|y|ycoord|ycoordinate|lat|latitude|", Need::value}}};
constexpr Layout node_layout{node_columns, node_columns.size(), "'node x y'", false};

/// States platooning as network design. A zone that no route may pass through is two nodes: one that roads only leave,
/// and one that they only enter.
class PlatooningModel {
 public:
  PlatooningModel(const Network& network, InstanceBuilder& builder) : network_(network), builder_(builder) {}

  void add_links() {
    const double saving = builder_.options().saving.value_or(default_saving);
    for (const Link& link : network_.links) {
      // Fewer digits than a double has keep 0.1 * 6 at 0.6.
      add(Table::arcs, link.place,
          {{Field::id, std::to_string(link.row)},
           {Field::from, name(link.from, false)},
           {Field::to, name(link.to, true)},
           {Field::fixed_cost, fmt::format("{:.14g}", saving * link.time)},
           {Field::unit_cost, fmt::format("{:.14g}", (1 - saving) * link.time)},
           {Field::max_units, "unlimited"}});
    }
  }

  void add_nodes(const Source* coordinates) {
    if (coordinates != nullptr) {
      read_rows(*coordinates, node_layout, builder_.options(), [&](const Place& place, auto cells) {
        add_node(place, read_node(place, cells[0]), cells[1], cells[2]);
      });
    }
    for (const auto& [node, place] : network_.nodes) {
      if (!added_.contains(node)) add_node(place, node, "", "");
    }
    if (coordinates == nullptr || unplaced_.empty()) return;
    coordinates->warn(builder_.options(), 0,
                      fmt::format("gives no position for {} of the {} nodes, such as {}", unplaced_.size(),
                                  added_.size(), unplaced_.front()));
  }

  void add_trucks(const std::vector<Trip>& trips) {
    for (const Trip& trip : trips) {
      for (const NodeNumber zone : {trip.origin, trip.destination}) {
        if (added_.contains(zone)) continue;
        trip.place.fail(
            fmt::format("there are trips from {} to {}, but the network has no node {}; do the files belong "
                        "together?",
                        trip.origin, trip.destination, zone));
      }
      add(Table::commodities, trip.place,
          {{Field::id, fmt::format("{}-{}", trip.origin, trip.destination)},
           {Field::from, name(trip.origin, false)},
           {Field::to, name(trip.destination, true)},
           {Field::count, std::to_string(trip.trucks)}});
    }
  }

 private:
  [[nodiscard]] std::string name(NodeNumber node, bool arriving) const {
    return std::to_string(node) + (arriving && network_.bars_transit(node) ? " (arrival)" : "");
  }

  void add(Table table, const Place& place, std::initializer_list<std::pair<Field, std::string>> cells) {
    Record record{place.source, place.offset};
    for (const auto& [field, text] : cells) record.cells[field] = text;
    builder_.add(table, record);
  }

  void add_node(const Place& place, NodeNumber node, std::string_view x, std::string_view y) {
    for (const std::string& id : std::set{name(node, false), name(node, true)})
      add(Table::nodes, place, {{Field::id, id}, {Field::x, std::string(x)}, {Field::y, std::string(y)}});
    added_.insert(node);
    if (x.empty()) unplaced_.push_back(node);
  }

  const Network& network_;
  InstanceBuilder& builder_;
  std::set<NodeNumber> added_;
  std::vector<NodeNumber> unplaced_;
};

}  // namespace
}  // namespace tntp

void read_tntp(const Source& network, const Source& trips, const Source* nodes, InstanceBuilder& builder) {
  const tntp::Network roads = tntp::read_network(network, builder.options());
  tntp::PlatooningModel model(roads, builder);
  model.add_links();
  model.add_nodes(nodes);
  model.add_trucks(tntp::read_trips(trips, builder.options()));
}

}  // namespace ndcl
