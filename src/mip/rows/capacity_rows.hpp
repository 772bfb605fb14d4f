#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "mip/grain.hpp"
#include "mip/rows/rows.hpp"

namespace ndcl {

/// The constraint  sum d x <= existing + sum u y  of a link, or of one direction of a duplex link, as rows that a
/// solver can work with.
///
/// With loads of few digits it is the one row u_a. Otherwise the loads that are near a multiple of the grain get
///     g_a:  their grains + t <= the grains of the capacity
///     r_a:  their residues - that of the capacity <= M t
/// with a binary t: if the residues add up to more than the capacity's, the last grain is not to be had. Where that
/// covers every load it is exact, and u_a is left out.
class CapacityRows {
 public:
  /// A variable, what each of its units weighs or holds, and its upper bound.
  struct Item {
    int column = 0;
    Load load = 0;
    std::int64_t most = 0;
  };

  struct Contents {
    Load existing = 0;
    std::vector<Item> units{};
    std::vector<Item> flows{};
    Wide offered = 0;  ///< The most load that simple routes can bring.
  };

  /// `tie_column` is the column that t has, if it is needed.
  CapacityRows(const Grain& grain, const Contents& contents, int tie_column);

  [[nodiscard]] bool needs_tie_column() const { return residues_.has_value(); }
  /// The value of t, given those of the other columns.
  [[nodiscard]] bool tie_value(const std::function<std::int64_t(int)>& value) const;
  /// Whether a solver's tolerance can let a load past the capacity of the units that it builds.
  [[nodiscard]] bool may_overload() const;
  /// The rows get the indices of this name.
  void visit(Name name, const std::function<void(const Constraint&)>& visit) const;

 private:
  void count_in_grains(const Grain& grain, const Contents& contents);

  int tie_column_;
  bool binds_ = false;  ///< Whether the flows can overfill the least capacity that the link can have.
  std::optional<WholeRow> loads_;
  std::optional<WholeRow> grains_;
  std::optional<WholeRow> residues_;
};

}  // namespace ndcl
