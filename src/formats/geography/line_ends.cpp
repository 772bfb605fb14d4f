#include "formats/geography/line_ends.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "gis/distance.hpp"
#include "gis/point_index.hpp"

namespace ndcl {
namespace {

/// A site's coordinates with four decimals of a degree may be that far off.
constexpr double usual_reach_in_metres = 10;
/// Where the unit is not known: those 10 m on a map of 100 km.
constexpr double usual_reach_by_extent = 1e-4;
/// Lines that meet are drawn to meet, so their ends must lie nearer: two ducts may run a few metres apart.
constexpr double junction_share = 0.1;

class LineMatcher {
 public:
  LineMatcher(const PlacedNetwork& network, Coordinates& coordinates, const ReadOptions& options)
      : nodes_(network.nodes),
        arcs_(network.arcs),
        network_(network),
        lines_(coordinates.lines()),
        options_(options),
        is_geographic_(coordinates.is_geographic()),
        unit_(coordinates.unit() ? " m" : ""),
        reach_(options.snap.value_or(coordinates.unit() ? usual_reach_in_metres : usual_reach_by_extent * extent())),
        junction_reach_(options.snap.value_or(junction_share * reach_)) {}

  void match() {
    place_nodes();
    turn_lines();
    const auto is_unnamed = [](const Arc& arc) { return arc.tail == unnamed_end || arc.head == unnamed_end; };
    if (std::ranges::any_of(arcs_, is_unnamed)) find_nodes();
    warn_of_far_ends();
  }

 private:
  /// In metres, or in the unit of the coordinates.
  [[nodiscard]] double gap(Position one, Position other) const {
    return distance_between(one, other, is_geographic_) * (is_geographic_ ? 1000 : 1);
  }

  [[nodiscard]] double extent() const {
    const auto first = std::ranges::find_if_not(lines_, &std::vector<Position>::empty);
    double most = 0;
    for (const std::vector<Position>& line : lines_) {
      for (const Position& point : line) most = std::max(most, gap(point, first->front()));
    }
    return most;
  }

  [[nodiscard]] bool has_line(std::size_t arc) const { return arc < lines_.size() && !lines_[arc].empty(); }
  [[nodiscard]] const Position* position_of(int node) const {
    return node != unnamed_end && nodes_[node].position ? &*nodes_[node].position : nullptr;
  }

  /// A line may be drawn in either direction. So a node lies at the end that its lines share, and failing that, at the
  /// end where the line's other node does not.
  void place_nodes() {
    std::vector<std::vector<std::size_t>> arcs_at(nodes_.size());
    for (std::size_t arc = 0; arc < lines_.size(); ++arc) {
      for (const int node : {arcs_[arc].tail, arcs_[arc].head}) {
        if (has_line(arc) && node != unnamed_end && !nodes_[node].position) arcs_at[node].push_back(arc);
      }
    }
    for (const bool by_shared_end : {true, false}) {
      for (int node = 0; node < std::ssize(arcs_at); ++node) {
        if (arcs_at[node].empty() || nodes_[node].position) continue;
        const Arc& arc = arcs_[arcs_at[node].front()];
        const std::vector<Position>& line = lines_[arcs_at[node].front()];
        // Above 0 where the node lies at the line's first point.
        double lead = 0;
        for (const std::size_t other : arcs_at[node]) lead += miss(line.back(), other) - miss(line.front(), other);
        if (by_shared_end && std::abs(lead) <= junction_reach_) continue;
        if (!by_shared_end) {
          const Position* opposite = position_of(arc.tail == node ? arc.head : arc.tail);
          lead = opposite != nullptr ? gap(line.front(), *opposite) - gap(line.back(), *opposite)
                 : arc.tail == node  ? 1
                                     : -1;
        }
        nodes_[node].position = lead > 0 ? line.front() : line.back();
      }
    }
  }

  /// From the point to the nearer end of the arc's line.
  [[nodiscard]] double miss(Position point, std::size_t arc) const {
    return std::min(gap(point, lines_[arc].front()), gap(point, lines_[arc].back()));
  }

  /// How far the points lie from the arc's tail and from its head. An end that has no position yet counts as 0.
  [[nodiscard]] std::pair<double, double> gaps(const Arc& arc, Position first, Position last) const {
    const Position* tail = position_of(arc.tail);
    const Position* head = position_of(arc.head);
    return {tail != nullptr ? gap(*tail, first) : 0, head != nullptr ? gap(*head, last) : 0};
  }

  void turn_lines() {
    for (std::size_t arc = 0; arc < lines_.size(); ++arc) {
      if (!has_line(arc)) continue;
      const auto [at_tail, at_head] = gaps(arcs_[arc], lines_[arc].front(), lines_[arc].back());
      const auto [turned_tail, turned_head] = gaps(arcs_[arc], lines_[arc].back(), lines_[arc].front());
      if (turned_tail + turned_head < at_tail + at_head) std::ranges::reverse(lines_[arc]);
    }
  }

  /// `unnamed_end` if the nearest is out of reach, or is nearer still to the line's other end.
  [[nodiscard]] int node_near(const PointIndex& index, Position end, Position other_end, double reach) const {
    for (const int node : index.nearest(end, 1)) {
      const double distance = gap(*nodes_[node].position, end);
      if (distance <= reach && distance <= gap(*nodes_[node].position, other_end)) return node;
    }
    return unnamed_end;
  }

  void find_nodes() {
    const auto listed = static_cast<int>(nodes_.size());
    PointIndex sites(is_geographic_);
    PointIndex junctions(is_geographic_);
    for (int node = 0; node < listed; ++node) {
      if (nodes_[node].position) sites.insert(*nodes_[node].position, node);
    }
    for (std::size_t arc = 0; arc < arcs_.size(); ++arc) {
      for (int* node : {&arcs_[arc].tail, &arcs_[arc].head}) {
        if (*node != unnamed_end) continue;
        const Place& place = network_.arc_places[arc];
        if (!has_line(arc))
          place.fail("this arc names no node for one of its ends, and has no line that would show it");
        Position end = lines_[arc].front();
        Position other_end = lines_[arc].back();
        if (node == &arcs_[arc].head) std::swap(end, other_end);
        *node = node_near(sites, end, other_end, reach_);
        if (*node != unnamed_end) note_moved_end(*node, end, place);
        if (*node == unnamed_end) *node = node_near(junctions, end, other_end, junction_reach_);
        if (*node != unnamed_end) continue;
        *node = static_cast<int>(nodes_.size());
        junctions.insert(end, *node);
        nodes_.push_back({fmt::format("{} {}", end.x, end.y), end});
        network_.node_places.push_back(place);
      }
    }
    warn_of_loose_ends(junctions, listed);
  }

  void note_moved_end(int node, Position end, const Place& place) {
    const double distance = gap(*nodes_[node].position, end);
    if (distance <= junction_reach_ || std::exchange(has_moved_end_, true)) return;
    place.warn(options_, fmt::format("this line ends {:.3g}{} from the node {}, and is joined to it, like any within "
                                     "{:.3g}{}; --snap sets that distance",
                                     distance, unit_, excerpt(nodes_[node].id), reach_, unit_));
  }

  /// Of the nodes that no line reaches, and of the lines that stop just short of another.
  void warn_of_loose_ends(const PointIndex& junctions, int listed) const {
    std::vector<int> degrees(nodes_.size());
    for (const Arc& arc : arcs_) {
      ++degrees[arc.tail];
      ++degrees[arc.head];
    }
    for (const bool of_sites : {true, false}) {
      int count = 0;
      int worst = 0;
      double widest = 0;
      for (int node = of_sites ? 0 : listed; node < (of_sites ? listed : std::ssize(nodes_)); ++node) {
        if (!nodes_[node].position || degrees[node] > (of_sites ? 0 : 1)) continue;
        const std::vector<int> near = junctions.nearest(*nodes_[node].position, of_sites ? 1 : 2);
        if (near.empty() || near.back() == node) continue;
        const double distance = gap(*nodes_[node].position, *nodes_[near.back()].position);
        if (!of_sites && distance > reach_) continue;
        ++count;
        if (distance >= widest) std::tie(widest, worst) = std::pair(distance, node);
      }
      if (count == 0) continue;
      network_.node_places[worst].warn(
          options_, fmt::format("{} {}, which lies {:.3g}{} from the end of {} line{}; --snap {:.2g} joins them",
                                of_sites ? "no line ends at the node" : "this line alone ends at",
                                excerpt(nodes_[worst].id), widest, unit_, of_sites ? "the nearest" : "another",
                                count > 1 ? fmt::format(", and {} more lie nearer", count - 1) : "", 1.1 * widest));
    }
  }

  /// A site may stand well off the street, so only a gap that is longer than the line shows a mistake.
  void warn_of_far_ends() const {
    for (std::size_t arc = 0; arc < lines_.size(); ++arc) {
      if (!has_line(arc)) continue;
      const auto [at_tail, at_head] = gaps(arcs_[arc], lines_[arc].front(), lines_[arc].back());
      const double widest = std::max(at_tail, at_head);
      if (widest <= reach_ || widest <= length_of(lines_[arc], is_geographic_) * (is_geographic_ ? 1000 : 1)) continue;
      return network_.arc_places[arc].warn(
          options_,
          fmt::format("this arc's line ends {:.3g}{} from its node {}; are both in one reference system, "
                      "with x before y?",
                      widest, unit_, excerpt(nodes_[at_tail > at_head ? arcs_[arc].tail : arcs_[arc].head].id)));
    }
  }

  std::vector<Node>& nodes_;
  std::vector<Arc>& arcs_;
  const PlacedNetwork& network_;
  std::vector<std::vector<Position>>& lines_;
  const ReadOptions& options_;
  bool is_geographic_;
  const char* unit_;
  double reach_;  ///< From a line's end to a listed node.
  double junction_reach_;
  bool has_moved_end_ = false;
};

}  // namespace

void match_line_ends(const PlacedNetwork& network, Coordinates& coordinates, const ReadOptions& options) {
  LineMatcher(network, coordinates, options).match();
}

}  // namespace ndcl
