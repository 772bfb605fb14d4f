#include "report/layout.hpp"

// GCC 12 reports this falsely inside Boost's edge iterators.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/graph/kamada_kawai_spring_layout.hpp>
#include <boost/graph/topology.hpp>
#pragma GCC diagnostic pop

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "runtime/random.hpp"

namespace ndcl {
namespace {

constexpr int most_pivots = 24;
constexpr int most_sprung_nodes = 150;  // Springs take cubic time.

using Sketch = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                                     boost::property<boost::edge_weight_t, double>>;

/// Connected, with lengths that follow the costs but stay near 1.
Sketch sketch_of(const Instance& instance, const std::optional<Design>& design) {
  std::vector<double> costs;
  for (const Arc& arc : instance.arcs())
    costs.push_back(arc.activation_cost + (arc.size_count() > 0 ? arc.size(0).fixed_cost : 0) + arc.unit_cost);
  std::vector<double> sorted = costs;
  std::ranges::sort(sorted);
  const double median = sorted.empty() ? 0 : sorted[sorted.size() / 2];
  const bool dense = instance.arc_count() > 0.1 * instance.node_count() * instance.node_count();
  std::vector<bool> drawn(costs.size(), !dense || !design);
  for (std::size_t at = 0; design && at < design->open_arcs.size(); ++at) drawn.at(design->open_arcs[at].arc) = true;
  Sketch sketch(instance.node_count());
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Arc& arc = instance.arcs()[index];
    const double length = median > 0 && !dense ? std::clamp(costs[index] / median, 0.5, 3.0) : 1;
    if (drawn[index] && arc.tail != arc.head) boost::add_edge(arc.tail, arc.head, length, sketch);
  }
  std::vector<int> parts(instance.node_count());
  std::vector<bool> joined(boost::connected_components(sketch, parts.data()));
  for (int node = 1; node < instance.node_count(); ++node) {
    if (parts[node] != parts[0] && !joined[parts[node]]) boost::add_edge(0, node, 3.0, sketch);
    joined[parts[node]] = true;
  }
  return sketch;
}

/// For far-apart pivots: the squared distances to all nodes, doubly centred.
std::vector<std::vector<double>> pivot_columns(const Sketch& sketch) {
  const std::size_t nodes = boost::num_vertices(sketch);
  std::vector<std::vector<double>> columns(std::min<std::size_t>(most_pivots, nodes), std::vector<double>(nodes));
  std::vector<double> nearest(nodes, std::numeric_limits<double>::infinity());
  std::vector<double> means(nodes);
  for (std::vector<double>& column : columns) {
    const std::size_t pivot = std::ranges::max_element(nearest) - nearest.begin();
    boost::dijkstra_shortest_paths_no_color_map(sketch, pivot, boost::distance_map(column.data()));
    const double mean =
        std::inner_product(column.begin(), column.end(), column.begin(), 0.0) / static_cast<double>(nodes);
    for (std::size_t node = 0; node < nodes; ++node) {
      nearest[node] = std::min(nearest[node], column[node]);
      column[node] = column[node] * column[node] - mean;
      means[node] += column[node] / static_cast<double>(columns.size());
    }
  }
  for (std::vector<double>& column : columns) std::ranges::transform(column, means, column.begin(), std::minus<>());
  return columns;
}

/// Pivot scaling: the two leading singular vectors of the columns, by power iteration.
std::vector<Position> scaled_positions(const Sketch& sketch) {
  const std::vector<std::vector<double>> columns = pivot_columns(sketch);
  const std::size_t nodes = boost::num_vertices(sketch);
  const auto dot = [](const auto& one, const auto& other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
  };
  const auto add = [](std::vector<double>& sum, double weight, const std::vector<double>& term) {
    for (std::size_t at = 0; at < sum.size(); ++at) sum[at] += weight * term[at];
  };
  Random random(1);
  std::array<std::vector<double>, 2> axes;
  std::array<double, 2> spreads{};
  for (std::size_t side = 0; side < 2; ++side) {
    std::vector<double>& axis = axes.at(side);
    std::generate_n(std::back_inserter(axis), nodes, [&] { return random.unit(); });
    for (int sweep = 0; sweep < 40; ++sweep) {
      std::vector<double> next(nodes);
      for (const std::vector<double>& column : columns) add(next, dot(column, axis), column);
      if (side == 1) add(next, -dot(axes[0], next), axes[0]);
      spreads.at(side) = std::sqrt(dot(next, next)) + 1e-9;
      std::ranges::transform(next, axis.begin(), [&](double value) { return value / spreads.at(side); });
    }
  }
  // The jitter parts nodes that lie alike towards every pivot.
  const double aspect = std::pow(spreads[1] / spreads[0], 0.25);
  const double jitter = 0.7 / static_cast<double>(nodes);
  std::vector<Position> positions(nodes);
  for (std::size_t node = 0; node < nodes; ++node)
    positions[node] = {axes[0][node] + jitter * random.unit(), aspect * axes[1][node] + jitter * random.unit()};
  return positions;
}

void relax_springs(const Sketch& sketch, std::vector<Position>& positions) {
  using Plane = boost::square_topology<>;
  std::vector<Plane::point_type> points(positions.size());
  for (std::size_t node = 0; node < points.size(); ++node) {
    points[node][0] = positions[node].x * static_cast<double>(points.size());
    points[node][1] = positions[node].y * static_cast<double>(points.size());
  }
  // Boost's own test of convergence can go on for ever.
  const auto done = [steps = std::size_t{0}, most = 120 * points.size()](double force, auto&&...) mutable {
    return !(force > 1e-3) || ++steps > most;
  };
  boost::kamada_kawai_spring_layout(sketch, points.data(), boost::get(boost::edge_weight, sketch), Plane(),
                                    boost::edge_length(1.0), done);
  if (!std::ranges::all_of(points, [](const auto& point) { return std::abs(point[0]) + std::abs(point[1]) < 1e4; }))
    return;
  for (std::size_t node = 0; node < points.size(); ++node) positions[node] = {points[node][0], points[node][1]};
}

MapLayout given_layout(const Instance& instance) {
  std::vector<Position> positions;
  Position mean;
  double known = 0;
  bool degrees = true;
  for (const Node& node : instance.nodes()) {
    const Position position = positions.emplace_back(node.position.value_or(Position{}));
    known += node.position ? 1 : 0;
    mean = {mean.x + position.x, mean.y + position.y};
    degrees = degrees && std::abs(position.x) <= 180 && std::abs(position.y) <= 75;
  }
  mean = {mean.x / known, mean.y / known};
  for (int sweep = 0; sweep < 20 && known < instance.node_count(); ++sweep) {
    std::vector<std::array<double, 3>> sums(positions.size(), {1e-6 * mean.x, 1e-6 * mean.y, 1e-6});
    for (const Arc& arc : instance.arcs()) {
      for (const auto& [node, other] : {std::pair(arc.tail, arc.head), std::pair(arc.head, arc.tail)}) {
        if (sweep == 0 && !instance.nodes()[other].position) continue;
        sums[node] = {sums[node][0] + positions[other].x, sums[node][1] + positions[other].y, sums[node][2] + 1};
      }
    }
    for (std::size_t node = 0; node < positions.size(); ++node) {
      if (!instance.nodes()[node].position)
        positions[node] = {sums[node][0] / sums[node][2], sums[node][1] / sums[node][2]};
    }
  }
  // What may be longitude and latitude is drawn true at its mean latitude.
  const double x_scale = degrees || instance.geography().is_lon_lat ? std::cos(mean.y * std::numbers::pi / 180) : 1;
  for (Position& position : positions) position.x *= x_scale;
  return {std::move(positions), true, x_scale};
}

}  // namespace

MapLayout lay_out(const Instance& instance, const std::optional<Design>& design) {
  const auto known =
      std::ranges::count_if(instance.nodes(), [](const Node& node) { return node.position.has_value(); });
  if (2 * known > instance.node_count()) return given_layout(instance);
  if (instance.node_count() < 2) return {std::vector<Position>(instance.node_count())};
  const Sketch sketch = sketch_of(instance, design);
  std::vector<Position> positions = scaled_positions(sketch);
  if (instance.node_count() <= most_sprung_nodes) relax_springs(sketch, positions);
  return {positions};
}

}  // namespace ndcl
