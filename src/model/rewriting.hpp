#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// An instance restated without hubs and unserved demand, and the way there and back. The engine, the certificates and
/// the exported models all work on the rewritten instance. docs/certificates.md fixes its numbering.
///
/// A hub becomes two nodes, for arrivals and for departures, with a hub arc from the first to the second. A two-way arc
/// ends in a port of its own there. An optional commodity gets a private end, with a bypass to its other end.
/// Both routes of a protected copy take the access, or both take the bypass.
/// A plain arc of several units that a limit of the layout counts gets a list of its one size, and with that a
/// variable for being built at all. Copies that their tree holds together become one. A size whose fleet cannot
/// return has no units. Stated nodes, arcs and commodities keep their numbers. Limits, times, trees, the layout and the
/// fleets' stops are left to the stated instance: an added arc counts no hop and takes no time.
class Rewriting {
 public:
  /// What an added node or arc is for. The roles come in the order of their numbers.
  struct Part {
    enum class Role : std::uint8_t {
      hub,          ///< The node for departures, and the hub arc. The owner is the stated node.
      tail_port,    ///< A port, and the arc from it to the hub's arrivals. The owner is the two-way arc.
      head_port,    ///< The same at the arc's head.
      tail_supply,  ///< The arc from the hub's departures to the port.
      head_supply,
      access,  ///< The private end, and the arc that joins it to the network. The owner is the commodity.
      bypass   ///< One unit of it is built for each copy that stays unserved.
    };
    Role role = Role::hub;
    int owner = 0;

    friend std::strong_ordering operator<=>(const Part&, const Part&) = default;
  };

  /// The stated instance must outlive it.
  explicit Rewriting(const Instance& stated);

  [[nodiscard]] const Instance& stated() const { return stated_; }
  [[nodiscard]] const Instance& instance() const { return rewritten_ ? *rewritten_ : stated_; }
  [[nodiscard]] bool changes_anything() const { return rewritten_.has_value(); }

  /// None for one that is stated.
  [[nodiscard]] std::optional<Part> node_part(int node) const;
  [[nodiscard]] std::optional<Part> arc_part(int arc) const;
  /// The number of an added node or arc; -1 if there is no such part.
  [[nodiscard]] int node_for(Part part) const;
  [[nodiscard]] int arc_for(Part part) const;
  /// The number here of a node or an arc of another rewriting, whose stated rows this one keeps; -1 if it has none.
  [[nodiscard]] int node_like(const Rewriting& other, int node) const;
  [[nodiscard]] int arc_like(const Rewriting& other, int arc) const;
  /// The nodes from this number on are private ends.
  [[nodiscard]] int first_private_node() const { return first_private_node_; }
  /// The stated node that a node is part of, or that a private end stands in for.
  [[nodiscard]] int stated_node(int node) const;

  /// The same design on the rewritten instance. A route that is not a walk is left out, and its copies stay missing.
  [[nodiscard]] Design rewrite(const Design& design) const;
  [[nodiscard]] Design restore(Design design) const;
  /// An overload of a rewritten arc, as one of a stated arc or a hub.
  [[nodiscard]] Overload restore(Overload overload) const;

 private:
  using Role = Part::Role;

  void split_hubs(std::vector<Arc>& arcs, std::vector<Commodity>& commodities);
  void add_ports(std::vector<Arc>& arcs);
  void add_bypasses(std::vector<Arc>& arcs, std::vector<Commodity>& commodities);
  int add_node(Part part);
  void add_arc(Part part, Arc arc, std::vector<Arc>& arcs);
  [[nodiscard]] bool joins_copies(int commodity) const {
    return instance().commodities()[commodity].count != stated_.commodities()[commodity].count;
  }
  /// The node from which routes leave a stated one.
  [[nodiscard]] int departures(int node) const;
  [[nodiscard]] std::optional<std::vector<int>> rewrite(const Route& route) const;

  const Instance& stated_;
  std::optional<Instance> rewritten_;
  std::vector<Part> node_parts_;  ///< Both are sorted.
  std::vector<Part> arc_parts_;
  int first_private_node_;
  bool has_private_origins_ = true;
};

}  // namespace ndcl
