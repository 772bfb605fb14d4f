#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/columns/units.hpp"
#include "formats/records/field_use.hpp"
#include "gis/reference_system.hpp"

namespace ndcl {

/// Whether all their positions could be longitude and latitude.
bool are_on_earth(const std::vector<Node>& nodes);

/// Reads the positions of nodes and the lines of arcs, keeps what the files say of their reference system, and measures
/// in it.
class Coordinates {
 public:
  explicit Coordinates(const ReadOptions& options);

  /// A file or a row names the system. A name that is not known says nothing.
  void state(std::string_view crs, const Place& place);
  std::optional<Position> read_position(const Record& node);
  /// False if the arc has no line. If it `needs_line` for its ends, a bad one is an error at once.
  bool read_line(const Record& record, std::size_t arc, bool needs_line);
  void reverse_line(std::size_t arc);

  /// Once all rows are read.
  void settle();
  [[nodiscard]] bool is_geographic() const { return system_ && system_->kind == ReferenceSystem::Kind::degrees; }
  /// Of distance(), if it is known.
  [[nodiscard]] std::optional<Unit> unit() const;
  [[nodiscard]] std::vector<std::vector<Position>>& lines() { return lines_; }
  /// Throws unless the node has a position that can be measured from. `need` is what needs it.
  void require_position(const Node& node, const Place& place, const std::string& need) const;
  /// Along the line, or between the nodes if it is empty.
  double distance(const std::vector<Node>& nodes, int from, int to, std::span<const Position> line, const Place& place,
                  const std::function<std::string()>& need);

  [[nodiscard]] Geography geography(const std::vector<Node>& nodes);

 private:
  /// None for a shape that is empty or does not fit, which `use` then remembers.
  std::optional<std::vector<Position>> read_shape(const Record& record, Table table, FieldUse& use);
  void warn_of_unit(const std::vector<Node>& nodes, const Place& place) const;

  const ReadOptions& options_;
  std::optional<ReferenceSystem> system_;
  std::string system_name_;
  std::optional<Place> stated_at_;
  std::vector<std::vector<Position>> lines_;  ///< Up to the last arc that has one.
  FieldUse of_nodes_;
  FieldUse of_arcs_;
  bool has_measured_ = false;
};

}  // namespace ndcl
