#pragma once

#include <array>
#include <limits>
#include <map>

#include "runtime/random.hpp"
#include "what_if/variant.hpp"

namespace ndcl::test {

inline constexpr double no_way = std::numeric_limits<double>::infinity();
inline constexpr double sum_error = 1e-9;  ///< Above the round-off of a tiny instance's cost, and below its step.

/// How often a change is of each kind. The others are to links.
struct ChangeShares {
  double service = 0;  ///< Of those that are not to counts.
  double counts = 0;
  double layout = 0;
  double vehicles = 0;
};

/// A random scenario, and its problem, worked out apart from the engine. Every arc lists its sizes here.
struct ScenarioModel {
  ScenarioModel(const Instance& base, Paid already_paid, Random& random, int changes, ChangeShares shares = {});

  [[nodiscard]] Instance instance() const { return {nodes, arcs, commodities, {}, {}, layout}; }
  /// Whether the design keeps the rules with a unit on each forced arc.
  [[nodiscard]] bool has_room_for_forced(Design design = {}) const;
  /// None if there are too many designs to try.
  [[nodiscard]] std::optional<double> optimum() const;
  /// With the design's own units.
  [[nodiscard]] double cost(const Design& design) const;
  /// Requires that all the solution says is true. Returns whether it is as good as can be.
  [[nodiscard]] bool require_true(const Solution& solution, double best) const;

  std::vector<Node> nodes;
  std::vector<Arc> arcs;
  std::vector<Commodity> commodities;
  Layout layout;
  Paid paid;
  std::map<int, int> forced;  ///< By arc: its size, or -1 for any.
  Scenario scenario;

 private:
  static bool can_build(const Arc& arc);

  void change_sizes(int index, Change& change, Random& random);
  void change_link(int index, Change& change, Random& random);
  void close(int index);
  Change change_node(Random& random);
  Change change_commodity(Random& random);
  Change change_counts(Random& random);
  Change change_times(Random& random);
  Change change_layout(Random& random);
  Change change_second_measure(Random& random);
  /// The new size of a change, in the fleet of trucks if there is one, and with room for 4 in the second measure.
  void equip(Size& size, Change* change, bool is_two_way) const;
  bool has_fleets_ = false;
  bool has_second_measure_ = false;
  void add_hub(Random& random);

  /// Infinite if these units, by size, lack one that is forced, or mix sizes that may not be mixed.
  [[nodiscard]] double price(int index, const std::vector<std::int64_t>& units) const;
  [[nodiscard]] double cheapest(int index, double missing, std::vector<std::int64_t> units = {}) const;
  /// By arc: the loads forwards and backwards.
  [[nodiscard]] std::vector<std::array<double, 2>> loads(const Design& design) const;
  /// Of hubs and unserved copies.
  [[nodiscard]] double service_cost(const Design& design) const;
};

/// Without an arc of capacity 0, which cannot be a listed size.
Instance listable(const Instance& instance);
/// Any feasible design, and so seldom a good one.
std::optional<Design> some_design(const Instance& instance, Random& random);
Paid paid_for(const Instance& instance, const std::optional<Design>& design);

/// Returns whether the stand-in is exact.
bool require_stand_ins_enclose(const Variant& variant, double best);

}  // namespace ndcl::test
