#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "mip/rows/rows.hpp"

namespace ndcl {

/// The constraint  sum t x <= T  on the binary flows of one route, as rows in which a solver sees the last digit.
///
/// With a deadline of few digits it is one row. Otherwise the times are added as on paper, in groups of digits from the
/// last on, with whole carries w:
///     d_i:  sum (group i of t) x + w_(i-1) <= (group i of T) + 1000 w_i
/// The last row takes all the digits that are left, and has no carry of its own. The rows hold just if the sum does,
/// and their LP is as strong as the one row.
class DeadlineRows {
 public:
  /// No number in the row is negative.
  explicit DeadlineRows(WholeRow times);

  [[nodiscard]] int carry_count() const { return static_cast<int>(groups_.size()) - 1; }
  /// Sets the carries to the least that the flows' values allow. None exceeds the number of flows that are 1.
  void set_carries(int shift, int first_carry, std::span<std::int64_t> values) const;
  /// For flows that lie `shift` columns after those of the given row. A row gets its group as the name's third index.
  void visit(Name name, int shift, int first_carry, const std::function<void(const Constraint&)>& visit) const;

 private:
  std::vector<WholeRow> groups_;
};

}  // namespace ndcl
