#pragma once

#include <functional>
#include <vector>

#include "mip/rows/rows.hpp"
#include "model/index.hpp"

namespace ndcl {

/// The rows that tie the units y of a link's sizes to its activation z. Their LP has whole vertices.
///     m_a_s:  y <= (its upper bound) z
///     l_a:    z <= sum y
/// If only one size may be built, each has a binary choice o, which takes the place of z in m_a_s, and
///     q_a:    sum o <= z
/// A size of at most one unit is its own choice.
struct SizeRows {
  struct Size {
    int number = 0;  ///< Its place in the link's list.
    int column = 0;
    std::int64_t most = 0;
    int choice_column = -1;
  };

  [[nodiscard]] bool needs_choice_column(const Size& size) const { return is_exclusive() && size.most > 1; }
  [[nodiscard]] bool is_exclusive() const { return one_size && sizes.size() > 1; }
  /// Whether a unit can be built while z, or its choice, is 0 to a solver's tolerance.
  [[nodiscard]] bool may_build_unseen() const;
  void visit(const std::function<void(const Constraint&)>& visit) const;

  LinkId link{};
  int activation_column = -1;  ///< -1 if nothing can be built.
  bool one_size = false;
  std::vector<Size> sizes{};  ///< Those that can be built.
};

}  // namespace ndcl
