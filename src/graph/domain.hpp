#pragma once

#include <cstdint>
#include <vector>

#include "model/index.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {

struct Network;

/// The values that a design variable may take.
struct UnitRange {
  std::int64_t least = 0;
  std::int64_t most = 0;
};

/// What a design may use: the arcs of each commodity, and the units of each design variable. It only ever narrows.
///
/// A network holds the domain that reachability and the limits leave. Branching and the export narrow copies of that.
/// A member that takes a network must get the domain's own.
class Domain {
 public:
  Domain() = default;
  /// All that the links' capacities and units allow.
  explicit Domain(const Network& network);

  /// Whether any commodity may use the arc, and whether one of this demand may.
  [[nodiscard]] bool allows(ArcId arc) const { return largest_demands_[arc] > 0; }
  [[nodiscard]] bool allows(ArcId arc, Load demand) const { return demand <= largest_demands_[arc]; }
  /// For a search that keeps these in its own order. It is 0 if no commodity may use the arc.
  [[nodiscard]] Load largest_demand(ArcId arc) const { return largest_demands_[arc]; }
  /// Whether any commodity may use an arc over the link.
  [[nodiscard]] bool allows(const Network& network, LinkId link) const;
  /// The full test, which also knows the commodity's ends, reach and limits. False if no simple route can use the arc.
  [[nodiscard]] bool allows(const Network& network, ArcUse use) const;
  /// Those that pass it, in order.
  [[nodiscard]] std::vector<ArcId> arcs_of(const Network& network, CommodityId commodity) const;
  [[nodiscard]] UnitRange units(VariableId variable) const { return units_[variable]; }
  /// Whether propagate() has found that the link can carry nothing any more. Its arcs are then removed.
  [[nodiscard]] bool is_closed(LinkId link) const { return closed_[link] != 0; }

  void remove(ArcId arc) { largest_demands_[arc] = 0; }
  /// Leaves each commodity only these arcs, which must be in order.
  void keep_only(ByCommodity<std::vector<ArcId>> arcs);
  /// The two ranges must have a value in common.
  void narrow(VariableId variable, UnitRange range);
  /// Draws the consequences of that for the link's other variables and its arcs. Each value that is left is then that
  /// of some installation.
  void propagate(const Network& network, LinkId link);

 private:
  void propagate_sizes(const Network& network, LinkId link);

  ByArc<Load> largest_demands_;
  ByCommodity<std::vector<ArcId>> listed_;  ///< Empty before keep_only().
  ByVariable<UnitRange> units_;
  ByLink<std::uint8_t> closed_;
};

}  // namespace ndcl
