#include "rules/layout/graph/lines.hpp"

#include <limits>

#include "model/numbers/decimal.hpp"

namespace ndcl {
namespace {

constexpr double nodes_per_cell = 8;  // With fewer, a line lies in so many cells that they save nothing.

/// By node: how many nodes have a lower coordinate.
ByNode<int> ranks_along(const ByNode<Position>& points, double Position::*axis) {
  std::vector<double> sorted(points.size());
  std::ranges::transform(points, sorted.begin(), axis);
  std::ranges::sort(sorted);
  ByNode<int> ranks;
  ranks.reserve(points.size());
  for (const Position& point : points)
    ranks.push_back(static_cast<int>(std::ranges::lower_bound(sorted, point.*axis) - sorted.begin()));
  return ranks;
}

}  // namespace

Lines::Lines(const Instance& stated)
    : side_(std::max(1, static_cast<int>(std::sqrt(stated.node_count() / nodes_per_cell)))) {
  int places = 0;
  double largest = 0;
  Position some;  // A node without a position has no line, so it may lie anywhere.
  for (const Node& node : stated.nodes()) some = node.position.value_or(some);
  double extent = 0;
  for (const Node& node : stated.nodes()) {
    const auto [x, y] = node.position.value_or(some);
    points_.push_back({x, y});
    places = std::max({places, Decimal(std::abs(x)).places(), Decimal(std::abs(y)).places()});
    largest = std::max({largest, std::abs(x), std::abs(y)});
    extent = std::max({extent, 2 * std::abs(x - some.x), 2 * std::abs(y - some.y)});
  }
  for (const auto [x, y] : points_) whole_points_.push_back({Exact(x).scaled(places), Exact(y).scaled(places)});
  // A difference is off by 2 ulps of the largest coordinate at most, against that of the decimals. Four of them, each
  // times the extent, and the products' own round-off stay below half of this.
  const double error = 2 * std::numeric_limits<double>::epsilon() * largest;
  round_off_ = 16 * error * (extent + error) + std::numeric_limits<double>::min();

  const ByNode<int> columns = ranks_along(points_, &Position::x);
  const ByNode<int> rows = ranks_along(points_, &Position::y);
  const auto cell = [&](int rank) {
    return static_cast<std::uint16_t>(std::int64_t{rank} * side_ / stated.node_count());
  };
  lines_.reserve(stated.arcs().size());
  for (const Arc& arc : stated.arcs()) {
    const NodeId tail(arc.tail);
    const NodeId head(arc.head);
    const Box box{std::min(columns[tail], columns[head]), std::max(columns[tail], columns[head]),
                  std::min(rows[tail], rows[head]), std::max(rows[tail], rows[head])};
    lines_.push_back({tail, head, {cell(box.left), cell(box.right), cell(box.bottom), cell(box.top)}, box});
  }
}

int Lines::exact_side_of(const Line& line, NodeId node) const {
  const auto& [from_x, from_y] = whole_points_[line.tail];
  const auto& [to_x, to_y] = whole_points_[line.head];
  const auto& [x, y] = whole_points_[node];
  return ((to_x - from_x) * (y - from_y) - (to_y - from_y) * (x - from_x)).sign();
}

void LineIndex::insert(LinkId link) {
  const Lines::Cells own = lines_->cells(link);
  for (int row = own.bottom; row <= own.top; ++row) {
    for (int column = own.left; column <= own.right; ++column)
      cells_[row * lines_->side() + column].push_back({lines_->box(link), link, own.left, own.bottom});
  }
}

void LineIndex::erase(LinkId link) {
  const Lines::Cells own = lines_->cells(link);
  for (int row = own.bottom; row <= own.top; ++row) {
    for (int column = own.left; column <= own.right; ++column) {
      std::vector<Entry>& cell = cells_[row * lines_->side() + column];
      *std::ranges::find(cell, link, &Entry::link) = cell.back();
      cell.pop_back();
    }
  }
}

}  // namespace ndcl
