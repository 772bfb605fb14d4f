#pragma once

#include <optional>
#include <vector>

#include "design/routing/member_set.hpp"
#include "rules/layout/graph/layout_limits.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// The links that have a unit built, as the limits of the layout see them. They may break those.
class BuiltLinks {
 public:
  /// The network must have such limits.
  explicit BuiltLinks(const Network& network);

  [[nodiscard]] const LayoutLimits& limits() const { return *limits_; }
  [[nodiscard]] bool is_built(LinkId link) const { return built_.contains(link); }
  [[nodiscard]] const std::vector<LinkId>& links() const { return built_.items(); }
  /// How many more links a listed limit allows; negative if it is broken.
  [[nodiscard]] int room(int limit) const { return rooms_[limit]; }
  /// For a link that is built.
  [[nodiscard]] bool is_crossed(LinkId link) const { return crossings_[link] > 0; }
  /// The listed limits that are broken, and the links that are crossed.
  [[nodiscard]] int faults() const { return static_cast<int>(broken_.items().size() + crossed_.items().size()); }
  /// Whether the link is built, and a limit that counts it is broken.
  [[nodiscard]] bool is_at_fault(LinkId link) const;
  /// One of those links. There must be a fault.
  [[nodiscard]] LinkId draw_at_fault(Random& random) const;
  [[nodiscard]] std::vector<Limit> broken_limits() const;

  /// Calls visit(other) for each built link that crosses this one.
  template <class Visit>
  void for_each_crossing(LinkId link, const Visit& visit) const {
    if (limits_->has_line(link) && (!is_built(link) || is_crossed(link))) index_->for_each_crossing(link, visit);
  }

  void set(LinkId link, bool is_built);

 private:
  const LayoutLimits* limits_;
  MemberSet<LinkId> built_;
  std::vector<int> rooms_;
  MemberSet<int> broken_;
  std::optional<LineIndex> index_;
  ByLink<int> crossings_;
  MemberSet<LinkId> crossed_;
};

}  // namespace ndcl
