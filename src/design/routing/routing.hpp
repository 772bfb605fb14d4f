#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "design/routing/distance_bounds.hpp"
#include "design/routing/member_set.hpp"
#include "design/routing/move_log.hpp"
#include "design/routing/plan.hpp"
#include "rules/layout/design/built_links.hpp"
#include "rules/trees/design/next_arcs.hpp"
#include "rules/vehicles/design/ruled_units.hpp"

namespace ndcl {

/// A link under load, in one cache line.
struct alignas(64) LinkUsage {
  Link link{};
  double rate = 0;           ///< capacity_rate(link)
  Load load = 0;             ///< On a duplex link, that of the fuller direction.
  Installation installed{};  ///< link.install_for(load), unless vehicles rule the link.
};

/// What a link with a catalogue or a rule of vehicles has besides.
struct CatalogueUsage {
  Installation below{};        ///< The step below its installation.
  std::array<Load, 2> ways{};  ///< The loads forwards and backwards, if it is duplex.
};

/// An arc as a path search needs it.
struct OutArc {
  ArcId arc{};
  LinkId link{};
  NodeId head{};
  float unit_cost = 0;
};

/// The state of the search: the pieces of each commodity, and the loads and cost that follow. Links may be overloaded,
/// the limits of the layout broken, and fleets out of balance. Routing trees never fork.
///
/// No two pieces of a commodity have the same path. Those of a divisible one come and go, and their numbers are used
/// again. Only a Trial changes a routing. While one is under way, `usage`, `open_arcs` and the rules show its changes,
/// and all else shows the state before it.
class Routing {
 public:
  /// The paths must be simple, and within their limits. One that would make its tree fork is left out. The links
  /// that vehicles rule keep a plan's `units` as far as they can; without those, they get the cheapest.
  Routing(const Network& network, const Pieces& pieces, const ByVariable<std::int64_t>& units = {});

  [[nodiscard]] const Network& network() const { return network_; }
  /// Every copy is in one of them.
  [[nodiscard]] const Pieces& pieces() const { return pieces_; }
  [[nodiscard]] const std::vector<PieceId>& pieces_of(CommodityId id) const { return pieces_of_[id]; }
  /// The commodity's piece that has this path; or none.
  [[nodiscard]] PieceId piece_on(CommodityId id, std::span<const ArcId> path) const;
  [[nodiscard]] const Path& path(PieceId piece) const { return pieces_[piece].path; }
  [[nodiscard]] CommodityId commodity_id(PieceId piece) const { return pieces_[piece].commodity; }
  [[nodiscard]] const NetworkCommodity& commodity(PieceId piece) const {
    return network_.commodities[commodity_id(piece)];
  }
  /// Of all its copies.
  [[nodiscard]] Load demand(PieceId piece) const { return demands_[piece]; }
  [[nodiscard]] const LinkUsage& usage(LinkId link) const { return usages_[link]; }
  [[nodiscard]] bool is_ruled(LinkId link) const { return ruled_ && network_.vehicles->rules(link); }
  /// The load as the penalty sees it, against the link's largest.
  [[nodiscard]] Load pressure(LinkId link) const {
    return is_ruled(link) ? network_.vehicles->pressure(network_, link, ruled_->load(link)) : usages_[link].load;
  }
  [[nodiscard]] bool is_overloaded(LinkId link) const { return pressure(link) > usages_[link].link.max_load(); }
  [[nodiscard]] bool is_built(LinkId link) const {
    return is_ruled(link) ? ruled_->is_built(link) : usages_[link].load > usages_[link].link.existing();
  }
  /// Of so many copies, in both measures.
  [[nodiscard]] Cargo cargo(CommodityId id, std::int64_t copies) const {
    return copies * Cargo{network_.commodities[id].demand, ruled_ ? network_.vehicles->second_demands[id] : 0};
  }
  [[nodiscard]] Cargo cargo(PieceId piece) const {
    return ruled_ ? cargo(commodity_id(piece), pieces_[piece].copies) : Cargo{demands_[piece]};
  }
  /// The step below the link's installation.
  [[nodiscard]] Installation below(LinkId link) const {
    const LinkUsage& usage = usages_[link];
    return usage.link.is_plain() && !is_ruled(link) ? Installation{usage.installed.capacity - usage.link.capacity,
                                                                   usage.installed.cost - usage.link.fixed_cost}
                                                    : catalogues_[link].below;
  }
  /// What the link's load would be with this much more on one of its arcs.
  [[nodiscard]] Load load_with(LinkId link, ArcId arc, Load amount) const {
    if (!is_duplex(link)) return usages_[link].load + amount;
    const int way = arc == forward_arc(link) ? 0 : 1;
    return std::max(catalogues_[link].ways[way] + amount, catalogues_[link].ways[1 - way]);
  }
  /// The load that shares the arc's capacity.
  [[nodiscard]] Load load_along(LinkId link, ArcId arc) const {
    return is_duplex(link) ? catalogues_[link].ways[arc == forward_arc(link) ? 0 : 1] : usages_[link].load;
  }
  [[nodiscard]] const std::vector<PieceId>& users(LinkId link) const { return users_[link]; }
  /// The arcs from a node over links that have users, or that the trial has opened or offered.
  [[nodiscard]] const std::vector<OutArc>& open_arcs(NodeId node) const { return open_arcs_[node]; }
  [[nodiscard]] const std::vector<LinkId>& open_links() const { return open_.items(); }
  [[nodiscard]] const std::vector<LinkId>& overloaded_links() const { return overloaded_.items(); }
  /// Each is null unless the network has that rule.
  [[nodiscard]] const NextArcs* next_arcs() const { return next_arcs_ ? &*next_arcs_ : nullptr; }
  [[nodiscard]] const BuiltLinks* built_links() const { return built_links_ ? &*built_links_ : nullptr; }
  [[nodiscard]] const RuledUnits* ruled_units() const { return ruled_ ? &*ruled_ : nullptr; }
  /// The overloaded links, the faults of the layout and the stops out of balance. A complete routing without any is
  /// feasible.
  [[nodiscard]] int faults() const {
    return static_cast<int>(overloaded_links().size() + (ruled_ ? ruled_->stops().unbalanced().size() : 0)) +
           (built_links_ ? built_links_->faults() : 0);
  }
  /// Without any penalty. It is kept up by increments.
  [[nodiscard]] double cost() const { return cost_; }

  [[nodiscard]] Plan plan() const;
  /// Brings `plan` up to date, in time proportional to what has changed since the last call with it.
  /// The units that vehicles rule are copied whole.
  void save_to(Plan& plan);

  /// Throws InternalError unless all that is kept up by increments equals a recomputation from the paths.
  void verify() const;

 private:
  friend class Trial;

  [[nodiscard]] bool is_duplex(LinkId link) const { return usages_[link].link.is_duplex(); }
  /// Returns what the load and the units that it needs add to the cost.
  double add_load(ArcId id, Load amount) {
    const NetworkArc& arc = network_.arcs[id];
    LinkUsage& usage = usages_[arc.link];
    const double routing_cost = arc.unit_cost * static_cast<double>(amount);
    if (!usage.link.is_plain()) return routing_cost + add_catalogue_load(arc.link, id, amount);
    usage.load += amount;
    const Installation installed = usage.link.install_for(usage.load);
    return routing_cost + (installed.cost - std::exchange(usage.installed, installed).cost);
  }
  /// Returns what the units add.
  double add_catalogue_load(LinkId link, ArcId arc, Load amount);
  /// Both are for a link that vehicles rule, and return what its load and its loaded units add. The second takes over
  /// a change of those units.
  double add_ruled_load(ArcId id, Cargo cargo);
  double read_units(LinkId link);
  void start_units(const ByVariable<std::int64_t>& units);
  void list_arcs(LinkId link);
  void unlist_arcs(LinkId link);
  /// Puts the link into the sets of open and overloaded links, or takes it out, by its load.
  void classify(LinkId link);
  /// The piece's path becomes `path`. The log gets the subpaths in which the two differ.
  void set_path(PieceId piece, std::span<const ArcId> path, MoveLog* log = nullptr);
  /// Moves so many of a commodity's copies from one path to another. Like set_path(), it leaves the loads alone.
  void shift(CommodityId id, std::int64_t copies, std::span<const ArcId> from, std::span<const ArcId> to);
  PieceId add_piece(CommodityId id);
  void add_copies(PieceId piece, std::int64_t copies);
  void note_change(PieceId piece);

  const Network& network_;
  Pieces pieces_;
  ByPiece<Load> demands_;
  ByCommodity<std::vector<PieceId>> pieces_of_;
  std::vector<PieceId> spare_;  ///< Those without copies.
  ByLink<LinkUsage> usages_;
  ByLink<CatalogueUsage> catalogues_;  ///< Empty if no link needs one.
  ByLink<std::vector<PieceId>> users_;
  ByNode<std::vector<OutArc>> open_arcs_;
  MemberSet<LinkId> open_;
  MemberSet<LinkId> overloaded_;
  std::optional<NextArcs> next_arcs_;
  std::optional<BuiltLinks> built_links_;
  std::optional<RuledUnits> ruled_;
  double cost_ = 0;
  std::vector<PieceId> unsaved_;
  ByPiece<std::uint8_t> is_unsaved_;
};

}  // namespace ndcl
