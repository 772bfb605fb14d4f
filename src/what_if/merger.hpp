#pragma once

#include <functional>
#include <span>
#include <vector>

#include "what_if/ledger.hpp"

namespace ndcl {

/// A feasible design of a variant, which takes over the routes of other designs where that pays.
///
/// Commodities whose moves change the load of the same arc or hub form a *group*. No group affects another, so each is
/// judged by itself, and then each commodity of the groups that are left.
class Merger {
 public:
  /// Whether the difference in a commodity, whose move changes the load of these arcs, is of any concern.
  using Concerns = std::function<bool(int commodity, std::span<const int> arcs)>;

  Merger(const Variant& variant, const Design& design);

  /// Takes what lowers the score from a design of `source`. Returns whether there was any.
  bool take_gains(const Instance& source, const Design& other) { return take(source, other, -1, {}); }
  /// Takes all that does not raise it. With `concerns`, it also takes the groups that are of no concern, at any cost.
  bool go_back_to(const Instance& source, const Design& other, const Concerns& concerns = {}) {
    return take(source, other, 0, concerns);
  }

  /// Without the open arcs, unless the instance has vehicles.
  [[nodiscard]] Design design() const;

 private:
  struct Difference {
    int commodity = 0;
    Spread own{};
    Spread other{};
    std::vector<int> arcs{};  ///< Whose load it changes.
    bool is_taken = false;
  };
  using Group = std::vector<Difference*>;

  bool take(const Instance& source, const Design& other, int worst_sign, const Concerns& concerns);
  [[nodiscard]] std::vector<Difference> differences(const Instance& source, const Design& other) const;
  [[nodiscard]] std::vector<Group> groups_of(std::vector<Difference>& all) const;
  bool try_to_take(std::span<Difference* const> group, int worst_sign, bool at_any_cost);
  /// The routes are the group's others already.
  bool takes_vehicles(std::span<Difference* const> group, int worst_sign, const Score& before);

  const Variant& variant_;
  Ledger ledger_;
  std::vector<std::vector<Route>> routes_;  ///< By commodity.
  std::vector<OpenArc> units_;
  const Design* other_ = nullptr;  ///< While it takes from one.
};

}  // namespace ndcl
