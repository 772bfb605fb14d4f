#pragma once

#include <optional>
#include <span>
#include <vector>

#include "what_if/local/draft_design.hpp"

namespace ndcl {

/// A scenario's problem on some of its nodes, while all outside them stays as the draft has it. Any design of the
/// region makes a design of the whole, whose cost differs by as much as the region's.
///
/// It has the arcs between those nodes. A commodity with both ends there has a row for its routes that stay inside,
/// and its copies without a route. Each stretch that any other route runs inside is a commodity of its own, which must
/// be served. The longest of a route's stretches gets the slack in its limits.
class Region {
 public:
  /// The nodes are in order, and hold the draft's core. If the scenario has rules, they must be all nodes.
  Region(const DraftDesign& draft, std::vector<int> nodes, double change_cost);

  [[nodiscard]] const Variant& variant() const { return *variant_; }
  /// The draft's routes, with the base's open arcs.
  [[nodiscard]] const Design& design() const { return design_; }
  /// The numbers in the whole.
  [[nodiscard]] const std::vector<int>& arcs() const { return arcs_; }
  [[nodiscard]] int commodity(int row) const { return owners_[row]; }

  /// Gives the draft, which must be as it was, the routes of a feasible design of the region.
  void hand_back(const Design& design, DraftDesign& draft) const;

 private:
  /// The arcs at the places from..to of a commodity's route with this place among its routes.
  struct Stretch {
    int route = 0;
    int from = 0;
    int to = 0;
  };

  /// The number here; -1 if it is outside.
  [[nodiscard]] static int place_in(const std::vector<int>& sorted, int index);
  [[nodiscard]] bool is_inside(std::span<const int> nodes) const;
  [[nodiscard]] std::vector<int> inner(std::span<const int> arcs) const;
  [[nodiscard]] std::vector<int> outer(std::span<const int> arcs) const;
  void add_own_row(const DraftDesign& draft, int index);
  void add_stretches(const DraftDesign& draft, const Route& route, int place);
  void pass_through(int node, const Exact& load);

  std::vector<int> nodes_;
  std::vector<int> arcs_;
  std::vector<int> owners_;  ///< By row: its commodity. The stretches come last.
  std::vector<Stretch> stretches_;
  Design design_;
  std::vector<OpenArc> reference_;  ///< The base's open arcs.
  std::vector<Node> node_rows_;     ///< These two are moved into the variant.
  std::vector<Commodity> commodity_rows_;
  std::optional<Variant> variant_;
};

}  // namespace ndcl
