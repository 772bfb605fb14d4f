#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace ndcl {

/// A demand, load or capacity as an exact integer: the user's value times Instance::load_scale().
using Load = std::int64_t;

inline constexpr double unlimited_capacity = std::numeric_limits<double>::infinity();
inline constexpr std::int64_t unlimited_units = std::numeric_limits<std::int64_t>::max();

namespace limits {
inline constexpr std::int64_t nodes = 10'000'000;
inline constexpr std::int64_t arcs = 50'000'000;
inline constexpr std::int64_t copies = 10'000'000;  ///< The sum of all commodities' counts.
inline constexpr double magnitude = 1e15;           ///< Any cost or demand.
inline constexpr Load total_load = 1'000'000'000'000'000'000;
inline constexpr std::uint64_t file_bytes = std::uint64_t{4} << 30;  ///< After unpacking.
inline constexpr std::uint64_t text_bytes = 10'000;                  ///< An id or a number in a file.
}  // namespace limits

struct Position {
  double x = 0;
  double y = 0;
};

/// In nodes, arcs and commodities, an empty id becomes the row number from 1.
struct Node {
  std::string id{};
  std::optional<Position> position{};
};

struct Arc {
  int tail = 0;  ///< An index into the nodes, like `head`.
  int head = 0;
  double fixed_cost = 0;  ///< Per installed unit.
  double unit_cost = 0;   ///< Per unit of demand carried.
  double capacity = unlimited_capacity;
  std::int64_t max_units = 1;
  std::string id{};
};

struct Commodity {
  int origin = 0;
  int destination = 0;
  double demand = 1;
  std::int64_t count = 1;  ///< Identical copies, each on a path of its own.
  std::string id{};

  [[nodiscard]] bool needs_route() const { return demand > 0 && count > 0 && origin != destination; }
};

/// A validated, immutable problem. Each number stands for its shortest decimal form, so 0.1 + 0.2 fits 0.3.
class Instance {
 public:
  /// Throws InvalidRow, or InputError if a limit on size is passed.
  Instance(std::vector<Node> nodes, std::vector<Arc> arcs, std::vector<Commodity> commodities);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }
  [[nodiscard]] const std::vector<Commodity>& commodities() const { return commodities_; }
  [[nodiscard]] int node_count() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] int arc_count() const { return static_cast<int>(arcs_.size()); }
  [[nodiscard]] int commodity_count() const { return static_cast<int>(commodities_.size()); }

  /// The power of ten that makes every load an integer.
  [[nodiscard]] double load_scale() const { return load_scale_; }
  [[nodiscard]] Load scaled_demand(int commodity) const { return demands_[commodity]; }
  [[nodiscard]] Load scaled_capacity(int arc) const { return capacities_[arc]; }

  /// The greatest common divisor of the scaled demands: every load is a multiple of it.
  [[nodiscard]] Load load_step() const { return load_step_; }
  /// The scaled capacity of one unit, but no more than all demand together. On an arc that is built at most once, it is
  /// rounded down to the load step.
  [[nodiscard]] Load usable_capacity(int arc) const;
  /// `max_units`, but no more than carry all demand together.
  [[nodiscard]] std::int64_t usable_units(int arc) const;

  /// Every design's cost is a multiple of this; 0 if no such step is known.
  [[nodiscard]] double cost_step() const { return cost_step_; }
  /// How far above the bound, as a share of its cost, an optimal design may be. It is 0 unless the costs have no step,
  /// as when some were computed to the full precision of a double.
  [[nodiscard]] double optimality_tolerance() const { return optimality_tolerance_; }
  /// The least cost that a design can have, given that none is cheaper than `bound`.
  [[nodiscard]] double round_up(double bound) const;
  /// A feasible instance has a design no dearer than this, so a higher bound proves infeasibility.
  [[nodiscard]] double cost_ceiling() const;

 private:
  void scale_loads();

  std::vector<Node> nodes_;
  std::vector<Arc> arcs_;
  std::vector<Commodity> commodities_;
  std::vector<Load> demands_;
  std::vector<Load> capacities_;
  Load total_demand_ = 0;
  Load load_step_ = 1;
  double load_scale_ = 1;
  double cost_step_ = 0;
  double optimality_tolerance_ = 0;
};

}  // namespace ndcl
