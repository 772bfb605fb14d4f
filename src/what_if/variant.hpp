#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "model/design_cost.hpp"
#include "ndcl/solution.hpp"
#include "what_if/editor.hpp"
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
};

/// The problem of one scenario: its instance, and the units that stand whether they are used or not.
/// It is for one thread at a time.
class Variant {
 public:
  /// `paid` may be null.
  Variant(const Instance& base, const Scenario& scenario, const Paid* paid);

  [[nodiscard]] const Instance& instance() const { return edited_.instance; }
  [[nodiscard]] Standing standing(int arc) const {
    return {instance(), arc, paid_.units[arc], edited_.forced[arc], steps_[arc]};
  }
  [[nodiscard]] bool is_paid_hub(int node) const { return std::ranges::binary_search(paid_.hubs, node); }
  /// What is still to pay for opening the node as a hub.
  [[nodiscard]] double hub_cost(int node) const { return is_paid_hub(node) ? 0 : instance().nodes()[node].hub_cost; }
  /// `base` has the same paid units and hubs, and no forced units.
  [[nodiscard]] Relation against(const Variant& base) const;

  /// The checked design that these routes make here, if they are feasible. Routes of commodities that are absent here
  /// are left out, and a copy without a route is unserved.
  [[nodiscard]] std::optional<Design> fit(const Design& design) const;
  /// Without the units and hubs that are paid for.
  [[nodiscard]] DesignCost cost(const Design& design) const;
  /// The solution's cost and bound, exactly.
  [[nodiscard]] OptimumRange range(const Solution& solution) const;

  /// Gives the solution this design if it is feasible and cheaper or, with `on_tie`, no dearer.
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
  Edited edited_;
  Paid paid_;
  mutable std::vector<std::unique_ptr<const Staircase>> steps_;  ///< By arc, once needed.
};

/// Raises the solution's bound to the other's, which must hold for it too.
void take_bound(const Solution& other, Solution& solution);

}  // namespace ndcl
