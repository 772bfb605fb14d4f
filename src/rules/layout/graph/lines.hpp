#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "model/index.hpp"
#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {

/// The straight lines of the stated links, on a grid whose rows and columns hold equally many nodes.
class Lines {
 public:
  /// The cells that a line's bounding box covers.
  struct Cells {
    std::uint16_t left = 0;
    std::uint16_t right = 0;
    std::uint16_t bottom = 0;
    std::uint16_t top = 0;
  };
  /// By the ranks of the nodes' coordinates, which compare as those do.
  struct Box {
    int left = 0;
    int right = 0;
    int bottom = 0;
    int top = 0;

    [[nodiscard]] bool overlaps(const Box& other) const {
      // Without branches, since each comparison is a coin toss.
      return ((left - other.right) & (other.left - right) & (bottom - other.top) & (other.bottom - top)) < 0;
    }
  };

  explicit Lines(const Instance& stated);

  [[nodiscard]] bool has(LinkId link) const { return lines_.ids().contains(link); }
  [[nodiscard]] int side() const { return side_; }
  [[nodiscard]] const Box& box(LinkId link) const { return lines_[link].box; }
  [[nodiscard]] Cells cells(LinkId link) const { return lines_[link].cells; }
  /// Whether they meet in a single point that is an end of neither. It is exact.
  [[nodiscard]] bool cross(LinkId link, LinkId other) const {
    const Line& a = lines_[link];
    const Line& b = lines_[other];
    if (a.tail == b.tail || a.tail == b.head || a.head == b.tail || a.head == b.head) return false;
    return side_of(a, b.tail) * side_of(a, b.head) < 0 && side_of(b, a.tail) * side_of(b, a.head) < 0;
  }

 private:
  struct Line {
    NodeId tail{};
    NodeId head{};
    Cells cells{};
    Box box{};
  };

  /// 1 to the left of the line, -1 to its right, and 0 on it. Floating point decides all but the closest cases.
  [[nodiscard]] int side_of(const Line& line, NodeId node) const {
    const Position from = points_[line.tail];
    const Position to = points_[line.head];
    const double turn = (to.x - from.x) * (points_[node].y - from.y) - (to.y - from.y) * (points_[node].x - from.x);
    return turn > round_off_ ? 1 : turn < -round_off_ ? -1 : exact_side_of(line, node);
  }
  [[nodiscard]] int exact_side_of(const Line& line, NodeId node) const;

  ByLink<Line> lines_;
  ByNode<Position> points_;
  ByNode<std::array<BigInt, 2>> whole_points_;  ///< Times the power of ten that makes them all whole.
  double round_off_ = 0;
  int side_ = 1;
};

/// Some of the lines, which tell on demand those of them that any line crosses.
class LineIndex {
 public:
  explicit LineIndex(const Lines& lines) : lines_(&lines), cells_(lines.side() * lines.side()) {}

  void insert(LinkId link);
  void erase(LinkId link);

  /// Calls visit(other) once for each line in the index that crosses the link's.
  template <class Visit>
  void for_each_crossing(LinkId link, const Visit& visit) const {
    const Lines::Cells own = lines_->cells(link);
    const Lines::Box box = lines_->box(link);
    for (int row = own.bottom; row <= own.top; ++row) {
      for (int column = own.left; column <= own.right; ++column) {
        for (const Entry& entry : cells_[row * lines_->side() + column]) {
          // Two boxes that share several cells meet in the first of them.
          if (box.overlaps(entry.box) && column == std::max(own.left, entry.left) &&
              row == std::max(own.bottom, entry.bottom) && lines_->cross(link, entry.link))
            visit(entry.link);
        }
      }
    }
  }

 private:
  struct Entry {
    Lines::Box box{};
    LinkId link{};
    std::uint16_t left = 0;
    std::uint16_t bottom = 0;
  };

  const Lines* lines_;
  std::vector<std::vector<Entry>> cells_;
};

}  // namespace ndcl
