#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ndcl {

/// A demand, load or capacity as an exact integer: the user's value times Instance::load_scale().
using Load = std::int64_t;

inline constexpr double unlimited_capacity = std::numeric_limits<double>::infinity();
inline constexpr std::int64_t unlimited_units = std::numeric_limits<std::int64_t>::max();

namespace limits {
inline constexpr std::int64_t nodes = 10'000'000;
inline constexpr std::int64_t arcs = 50'000'000;
inline constexpr std::int64_t commodities = 10'000'000;
inline constexpr std::int64_t connected_arcs = 1'000'000;  ///< That ReadOptions::connect may make.
inline constexpr std::int64_t sizes = 1000;                ///< Of one arc.
inline constexpr std::int64_t copies = 1'000'000'000'000;  ///< The sum of all commodities' counts.
inline constexpr double magnitude = 1e15;                  ///< Any cost, demand or time.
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
  // These four are for routes that pass through. A route's own two ends never count as that.
  double hub_cost = 0;                       ///< Paid once if any does.
  double hub_capacity = unlimited_capacity;  ///< The most load that may; 0 bars transit.
  double handling_cost = 0;                  ///< For each unit of that load.
  double handling_time = 0;                  ///< What it adds to each such route's time.

  std::optional<std::int64_t> max_arcs{};  ///< The most arcs with a unit built that may start or end here.

  /// Whether passing through costs anything, or has a limit.
  [[nodiscard]] bool is_hub() const { return hub_cost > 0 || handling_cost > 0 || hub_capacity < unlimited_capacity; }
};

/// How an arc may be travelled. Whichever it is, the arc is built and paid for once.
enum class Direction : std::uint8_t {
  one_way,
  shared,  ///< Both ways, and both directions together must fit the capacity.
  duplex   ///< Both ways, and each direction must fit it.
};

/// "one-way", "shared" or "duplex".
std::string_view to_string(Direction direction);
/// Ignores letter case and separators. Throws InputError.
Direction parse_direction(std::string_view name);

/// One kind of unit that can be built on an arc.
struct Size {
  double capacity = unlimited_capacity;  ///< It must be positive.
  double fixed_cost = 0;                 ///< Per installed unit.
  std::int64_t max_units = 1;
  std::string id{};  ///< An empty one becomes the place in the arc's list, from 1.
  /// What one unit holds in the second measure, such as weight beside pallets. It is pooled as `capacity` is.
  double second_capacity = unlimited_capacity;
  /// At each node, as many units of the fleet with this name arrive as leave. Empty for none; one-way arcs only.
  std::string returning_fleet{};
};

struct Arc {
  int tail = 0;  ///< An index into the nodes, like `head`.
  int head = 0;
  double fixed_cost = 0;  ///< Per installed unit.
  double unit_cost = 0;   ///< Per unit of demand carried, in either direction.
  double capacity = unlimited_capacity;
  std::int64_t max_units = 1;
  std::string id{};
  Direction direction = Direction::one_way;
  /// If there is a list, `fixed_cost`, `capacity` and `max_units` are not read. The capacities of all installed units
  /// are pooled. With an empty list, nothing can be built.
  std::optional<std::vector<Size>> sizes{};
  bool one_size = false;         ///< Whether all installed units must be of the same size.
  double existing_capacity = 0;  ///< It is there already, and costs nothing.
  double activation_cost = 0;    ///< Paid once if any unit is built.
  double time = 0;               ///< What a passage adds to a route's time.
  /// These two are those of its own size, and are not read if there is a list. With existing capacity, an arc has no
  /// limit in the second measure.
  double second_capacity = unlimited_capacity;
  std::string returning_fleet{};

  /// An arc without a list of sizes is its own only size, with the id "1".
  [[nodiscard]] int size_count() const { return sizes ? static_cast<int>(sizes->size()) : 1; }
  [[nodiscard]] Size size(int index) const {
    return sizes ? (*sizes)[index] : Size{capacity, fixed_cost, max_units, "1", second_capacity, returning_fleet};
  }
  [[nodiscard]] bool is_two_way() const { return direction != Direction::one_way; }
  /// Whether it is one-way, and has no list of sizes, no existing capacity and no activation cost.
  [[nodiscard]] bool is_plain() const {
    return !is_two_way() && !sizes && existing_capacity == 0 && activation_cost == 0;
  }
};

/// The loss that a commodity must survive. Each copy then has two routes that share no arc, and with `node` no node but
/// their ends. Both carry the whole demand, are charged, and keep the limits.
enum class Protection : std::uint8_t { none, arc, node };

/// "none", "arc" or "node".
std::string_view to_string(Protection protection);
/// Ignores letter case. Throws InputError.
Protection parse_protection(std::string_view name);

struct Commodity {
  int origin = 0;
  int destination = 0;
  double demand = 1;
  std::int64_t count = 1;  ///< Identical copies, each on a path of its own.
  std::string id{};
  std::optional<std::int64_t> max_hops{};  ///< The most arcs in each route.
  std::optional<double> max_time{};        ///< The longest time of each route.
  std::optional<double> unserved_cost{};   ///< Each copy may stay without a route at this price.
  /// Commodities with one name share their destination, and all leave a node by the same arc. Or else they share their
  /// origin, and all enter a node by the same arc. Empty for none.
  std::string routing_tree{};
  double second_demand = 0;                  ///< Of one copy, in the second measure.
  Protection protection = Protection::none;  ///< A commodity cannot have both this and a `routing_tree`.

  /// Whether each copy takes a route, unless it stays unserved.
  [[nodiscard]] bool needs_route() const { return demand > 0 && count > 0 && origin != destination; }
  [[nodiscard]] bool is_optional() const { return needs_route() && unserved_cost; }
  [[nodiscard]] bool has_limit() const { return max_hops || max_time; }
  [[nodiscard]] bool is_protected() const { return needs_route() && protection != Protection::none; }
  /// Those of all its copies together, if all are served.
  [[nodiscard]] std::int64_t routes() const { return is_protected() ? 2 * count : needs_route() ? count : 0; }
};

/// At most `max_open` of these arcs have a unit built and these nodes a route passing through, counted together.
struct Group {
  std::int64_t max_open = 0;
  std::vector<int> arcs{};
  std::vector<int> hubs{};  ///< Any node may be one.
  std::string id{};         ///< An empty one becomes the place in the list, from 1.

  bool operator==(const Group&) const = default;
};

/// The limits on what is built, besides the nodes' `max_arcs`.
struct Layout {
  std::vector<Group> groups{};
  /// The straight lines of two arcs with a unit built may not meet in a single point that is an end of neither.
  bool no_crossings = false;

  bool operator==(const Layout&) const = default;
};

/// Where the network lies, beyond its nodes' positions. It is for maps and tables, and no design depends on it.
struct Geography {
  bool is_lon_lat = false;  ///< Whether x and y are longitude and latitude, in degrees.
  /// By arc: the points of its line, from its tail to its head. An arc without any, or past the end, is straight.
  std::vector<std::vector<Position>> lines{};
  /// By arc: its `length`, where its file states one. arc_length() also measures.
  std::vector<std::optional<double>> lengths{};

  [[nodiscard]] std::optional<double> stated_length(int arc) const {
    return arc < std::ssize(lengths) ? lengths[arc] : std::nullopt;
  }

  [[nodiscard]] std::span<const Position> line_of(int arc) const {
    return arc < std::ssize(lines) ? lines[arc] : std::span<const Position>();
  }
};

/// What an instance remembers of split(), so that earlier designs and a scenario's changes keep their meaning.
struct Splitting {
  double unit = 1;
  std::vector<std::int64_t> loads{};  ///< By commodity: its count before the split.
};

/// A validated, immutable problem. Each number stands for its shortest decimal form, so 0.1 + 0.2 fits 0.3.
class Instance {
 public:
  /// Throws InvalidRow, or InputError if a limit on size is passed.
  Instance(std::vector<Node> nodes, std::vector<Arc> arcs, std::vector<Commodity> commodities, Geography geography = {},
           std::optional<Splitting> splitting = {}, Layout layout = {});

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }
  [[nodiscard]] const std::vector<Commodity>& commodities() const { return commodities_; }
  [[nodiscard]] const Geography& geography() const { return geography_; }
  /// Each group's members are in order.
  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// None unless it comes from split(). No design or bound depends on it, and files do not hold it.
  [[nodiscard]] const std::optional<Splitting>& splitting() const { return splitting_; }
  [[nodiscard]] int node_count() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] int arc_count() const { return static_cast<int>(arcs_.size()); }
  [[nodiscard]] int commodity_count() const { return static_cast<int>(commodities_.size()); }

  /// Whether any node is a hub, any commodity is optional, and any has a limit on hops or time.
  [[nodiscard]] bool has_hubs() const { return has_hubs_; }
  [[nodiscard]] bool has_optional_demand() const { return has_optional_demand_; }
  [[nodiscard]] bool has_limits() const { return has_limits_; }
  /// Whether any commodity has a `routing_tree`, and whether there is a `max_arcs`, a group or a ban on crossings.
  [[nodiscard]] bool has_trees() const { return has_trees_; }
  [[nodiscard]] bool has_layout() const { return has_layout_; }
  /// Whether any size has a `returning_fleet`; whether there is a `second_demand` or a `second_capacity`; and either.
  [[nodiscard]] bool has_fleets() const { return has_fleets_; }
  [[nodiscard]] bool has_second_measure() const { return has_second_measure_; }
  [[nodiscard]] bool has_vehicle_rules() const { return has_fleets_ || has_second_measure_; }
  /// Whether any commodity states a `protection`.
  [[nodiscard]] bool has_protection() const { return has_protection_; }
  /// Whether it has any of these.
  [[nodiscard]] bool has_rules() const { return has_trees_ || has_layout_ || has_vehicle_rules() || has_protection_; }
  /// Whether the node is a hub by its own fields, or as a member of a group.
  [[nodiscard]] bool is_hub(int node) const { return is_hub_[node]; }
  /// Whether it has optional commodities and no other that needs a route, so that serving nothing is a design.
  [[nodiscard]] bool has_only_optional_demand() const;
  /// The decimals that make the time of every arc and node an integer. It is 0 if no commodity has a `max_time`.
  [[nodiscard]] int time_places() const { return time_places_; }

  /// Whether the numbers have more decimals than a Load holds beside the total demand. Scaled demands are then rounded
  /// up, so what fits in scaled units fits as stated. Costs, bounds and checks are still of the stated numbers.
  [[nodiscard]] bool has_rounded_loads() const { return rounded_demands_ + rounded_capacities_ > 0; }
  /// One sentence for the user on how they are rounded; none if they are not.
  [[nodiscard]] std::optional<std::string> rounding_warning() const;
  /// The decimals of the load scale.
  [[nodiscard]] int load_places() const { return load_places_; }

  /// The power of ten that makes every load an integer.
  [[nodiscard]] double load_scale() const { return load_scale_; }
  [[nodiscard]] Load scaled_demand(int commodity) const { return demands_[commodity]; }
  /// Of one unit; 0 for an arc with a list of sizes.
  [[nodiscard]] Load scaled_capacity(int arc) const { return capacities_[arc]; }
  /// Any capacity, scaled and rounded down. An unlimited one is above every load.
  [[nodiscard]] Load scaled(double capacity) const;
  /// The scaled demand of all copies that need a route. A protected one counts twice.
  [[nodiscard]] Load total_demand() const { return total_demand_; }

  /// The greatest common divisor of the scaled demands: every load is a multiple of it.
  [[nodiscard]] Load load_step() const { return load_step_; }
  /// The decimals to which the second measure is scaled, and the second demand of all copies that need a route, each
  /// rounded down to that.
  [[nodiscard]] int second_places() const { return second_places_; }
  [[nodiscard]] Load total_second_demand() const { return total_second_demand_; }
  /// The scaled capacity of one unit of a plain arc, but no more than all demand together. On an arc that is built at
  /// most once, it is rounded down to the load step.
  [[nodiscard]] Load usable_capacity(int arc) const;
  /// A plain arc's `max_units`, but no more than carry all demand together, in both measures.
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
  void scale_times();

  std::vector<Node> nodes_;
  std::vector<Arc> arcs_;
  std::vector<Commodity> commodities_;
  Geography geography_;
  std::optional<Splitting> splitting_;
  Layout layout_;
  std::vector<bool> is_hub_;
  std::vector<Load> demands_;
  std::vector<Load> capacities_;
  Load total_demand_ = 0;
  Load load_step_ = 1;
  Load total_second_demand_ = 0;
  int second_places_ = 0;
  std::int64_t rounded_demands_ = 0;
  std::int64_t rounded_capacities_ = 0;
  int load_places_ = 0;
  int time_places_ = 0;
  bool has_hubs_ = false;
  bool has_optional_demand_ = false;
  bool has_limits_ = false;
  bool has_trees_ = false;
  bool has_layout_ = false;
  bool has_fleets_ = false;
  bool has_second_measure_ = false;
  bool has_protection_ = false;
  double load_scale_ = 1;
  double cost_step_ = 0;
  double optimality_tolerance_ = 0;
};

}  // namespace ndcl
