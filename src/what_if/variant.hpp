#pragma once

#include <algorithm>
#include <compare>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "model/design_cost.hpp"
#include "ndcl/solution.hpp"
#include "ndcl/usage.hpp"
#include "what_if/editing/editor.hpp"
#include "what_if/standing.hpp"

namespace ndcl {

/// In which ways a variant differs from another. If it is not easier, its optimum is no lower.
struct Relation {
  bool harder = false;
  bool easier = false;

  [[nodiscard]] bool same() const { return !harder && !easier; }

  /// Takes in one number of both, of which more is harder.
  template <class Burden>
  void weigh(Burden burden, Burden before) {
    harder = harder || burden > before;
    easier = easier || burden < before;
  }
};

/// What is known of an optimum: it lies from `bound` to `cost`.
struct OptimumRange {
  std::optional<Exact> bound;
  std::optional<Exact> cost;
};

/// What is built and paid for.
struct Paid {
  std::vector<std::vector<std::int64_t>> units{};  ///< By arc and size. A list that is too short ends in zeros.
  std::vector<int> hubs{};                         ///< The nodes whose hub cost is paid, rising.
  bool is_frozen = false;  ///< Whether nothing more may be built. Demand that then finds no room is lost.
};

/// A charge for each arc that is opened, closed or resized against a design. It is no part of any cost.
struct Steering {
  double change_cost = 0;
  std::span<const OpenArc> open_arcs{};  ///< Of that design.
};

/// The design with the lower score is the better one.
struct Score {
  Exact lost;  ///< Demand.
  Exact cost;  ///< With the change costs.

  friend std::strong_ordering operator<=>(const Score&, const Score&) = default;
};

/// The problem of one scenario: its instance, and the units that stand whether they are used or not.
/// It is for one thread at a time.
///
/// If it is frozen, its instance allows just those units, and a commodity that may be lost has an `unserved_cost` of 0.
/// A solution's bound is then for the designs that lose no more demand than its own.
class Variant {
 public:
  /// `paid` may be null.
  Variant(const Instance& base, const Scenario& scenario, const Paid* paid, const Steering& steering = {})
      : Variant(Edit(base, scenario).whole(), paid, steering) {}
  /// No commodity from `first_kept` on may be lost.
  Variant(Edited edited, const Paid* paid, const Steering& steering, int first_kept = std::numeric_limits<int>::max());

  [[nodiscard]] const Instance& instance() const { return edited_.instance; }
  [[nodiscard]] Standing standing(int arc) const {
    return {instance(), arc, paid_.units[arc], edited_.forced[arc], steps_[arc]};
  }
  [[nodiscard]] bool is_paid_hub(int node) const { return std::ranges::binary_search(paid_.hubs, node); }
  /// What is still to pay for opening the node as a hub.
  [[nodiscard]] double hub_cost(int node) const { return is_paid_hub(node) ? 0 : instance().nodes()[node].hub_cost; }
  [[nodiscard]] bool is_frozen() const { return paid_.is_frozen; }
  [[nodiscard]] bool may_lose(int commodity) const { return is_frozen() && losable_[commodity]; }
  [[nodiscard]] double change_cost() const { return change_cost_; }
  /// With a change cost: what the design that it is charged against has on the arc, if that is open there.
  [[nodiscard]] const std::optional<OpenArc>& reference(int arc) const { return reference_[arc]; }
  /// Whether these units on an arc, which is open unless they are null, bear the change cost.
  [[nodiscard]] bool is_charged(int arc, const OpenArc* open) const;
  /// The units with the lowest score that carry a load; none if no units do.
  [[nodiscard]] std::optional<OpenArc> install_for(int arc, const ArcLoad& load) const;
  /// `base` has the same paid units and hubs, and no forced units.
  [[nodiscard]] Relation against(const Variant& base) const;

  /// Gives a design that has only routes the units that they need, in the first measure alone. Returns the arcs on
  /// which no units do; those get none.
  std::vector<int> install_for(Design& routed) const;
  /// The checked design that these routes make here, if they are feasible. Routes of commodities that are absent here
  /// are left out, and a copy without a route is unserved. The design's units count only where vehicles rule them.
  [[nodiscard]] std::optional<Design> fit(const Design& design) const;
  /// Without the units and hubs that are paid for.
  [[nodiscard]] DesignCost cost(const Design& design) const;
  /// The copies that the design loses, by commodity.
  [[nodiscard]] std::vector<Unserved> losses(const Design& design) const;
  /// Their demand.
  [[nodiscard]] Exact lost(const Design& design) const;
  /// Of a design whose cost is known.
  [[nodiscard]] Score score(const Design& design, const Exact& cost) const;
  /// The solution's cost and bound, exactly.
  [[nodiscard]] OptimumRange range(const Solution& solution) const;

  /// Gives the solution this design if it is feasible and better or, with `on_tie`, no worse.
  bool offer(const std::optional<Design>& design, Solution& solution, bool on_tie) const;
  /// The same for a design of another instance, `source`. A commodity keeps the solution's routes if the source lacks
  /// it, or if the design leaves copies unserved that must be served here. Where its count differs, each route keeps
  /// its share.
  bool borrow(const Instance& source, const std::optional<Design>& design, Solution& solution, bool on_tie) const;
  /// Checks and prices the design of a solution from elsewhere. False if it is not feasible.
  [[nodiscard]] bool reprice(Solution& solution) const;
  /// Gives the solution the status and the rounded bound that `known` proves of its design, by the same rule as solve.
  /// Throws InternalError if they contradict each other.
  void settle(Solution& solution, const OptimumRange& known) const;
  void settle(Solution& solution) const { settle(solution, range(solution)); }

 private:
  [[nodiscard]] std::vector<ArcLoad> loads_of(const Design& design) const;
  [[nodiscard]] std::strong_ordering compare(const Design& design, const Exact& total, const Solution& solution) const;

  Edited edited_;
  Paid paid_;
  bool prices_unserved_;       ///< Whether it has optional demand besides that which may be lost.
  std::vector<bool> losable_;  ///< By commodity, if it is frozen.
  double change_cost_;
  std::vector<std::optional<OpenArc>> reference_;
  mutable std::vector<std::unique_ptr<const Staircase>> steps_;  ///< By arc, once needed.
};

/// Raises the solution's bound to the other's, which must hold for it too.
void take_bound(const Solution& other, Solution& solution);

}  // namespace ndcl
