#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>

#include "model/links/staircase.hpp"
#include "model/stated_loads.hpp"
#include "ndcl/solution.hpp"
#include "what_if/arc_load.hpp"
#include "what_if/editing/arc_editor.hpp"

namespace ndcl {

/// What stands on one arc of a scenario, used or not. Paid units cost nothing, and neither does their arc's activation.
/// A design need not keep them: on an arc of one size, it may pay for another size in their place.
class Standing {
 public:
  /// `paid` is by size, and may be shorter than the arc's list. `steps` keeps a table between calls.
  Standing(const Instance& instance, int index, std::span<const std::int64_t> paid, const Forced& forced,
           std::unique_ptr<const Staircase>& steps)
      : instance_(instance), arc_(instance.arcs()[index]), index_(index), paid_(paid), forced_(forced), steps_(steps) {}

  [[nodiscard]] bool is_empty() const { return !is_activated() && !is_forced(); }
  [[nodiscard]] bool is_activated() const;
  [[nodiscard]] bool is_forced() const { return !forced_.empty(); }
  [[nodiscard]] bool is_forced(int size) const;
  /// Whether a unit is forced that is neither named nor paid for.
  [[nodiscard]] bool leaves_choice() const;
  /// Whether forcing makes some design dearer, or rules it out.
  [[nodiscard]] bool force_binds() const;

  /// The size's `max_units`, or 0 if another is forced as the arc's one size.
  [[nodiscard]] std::int64_t most(int size) const;
  [[nodiscard]] std::int64_t paid(int size) const;
  /// Paid for, or forced by name.
  [[nodiscard]] std::int64_t units(int size) const;
  /// Of the sizes that can be built, the one whose first unit costs least; -1 if there is none.
  [[nodiscard]] int cheapest_size() const;

  /// The cheapest units that carry a load, with those that are forced; none if no units do.
  [[nodiscard]] std::optional<OpenArc> install_for(const ArcLoad& both) const;
  /// The same for a positive load of an instance with rounded loads. Where the last digits of capacities decide, the
  /// units may not be the cheapest, or not be found.
  [[nodiscard]] std::optional<OpenArc> install_for(const StatedLoad& both) const;
  /// These units of an earlier design, if they may still stand and carry the load.
  [[nodiscard]] std::optional<OpenArc> keep(const OpenArc& open, const ArcLoad& both) const;
  /// Without the units that are paid for.
  [[nodiscard]] OpenArc unpaid(OpenArc open) const;
  /// What these units cost here, but for round-off.
  [[nodiscard]] long double estimate(const OpenArc& open) const;

 private:
  using Units = std::vector<std::int64_t>;  ///< By size.

  [[nodiscard]] Wide peak(const ArcLoad& both) const {
    return arc_.direction == Direction::duplex ? std::max(both.forwards, both.backwards) : both.total();
  }
  /// Both are for the load beyond the existing capacity.
  [[nodiscard]] std::optional<Units> pooled_units(Load load) const;
  [[nodiscard]] std::optional<Units> units_of_one_size(Load load) const;
  [[nodiscard]] OpenArc opened(const Units& units) const;

  const Instance& instance_;
  const Arc& arc_;
  int index_;
  std::span<const std::int64_t> paid_;
  const Forced& forced_;
  std::unique_ptr<const Staircase>& steps_;  ///< Of the units beyond those that stand.
};

}  // namespace ndcl
