#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "appraisal/given_rows.hpp"
#include "io/text_file.hpp"
#include "model/numbers/tolerances.hpp"

namespace ndcl {
namespace {

/// Hands the commodities' copies to the routes, in the order of the rows.
class RouteOwners {
 public:
  RouteOwners(const Source& source, const Instance& instance, GivenNames& names)
      : source_(source), instance_(instance), names_(names) {
    for (int index = 0; index < instance.commodity_count(); ++index) {
      const Commodity& commodity = instance.commodities()[index];
      left_.push_back(commodity.count);
      if (commodity.needs_route()) between_[{commodity.origin, commodity.destination}].commodities.push_back(index);
    }
  }

  std::vector<StatedRoute> assign(std::vector<StatedRoute> routes) {
    // A route that says more comes first, so that one without a count gets what is left.
    std::ranges::stable_sort(routes, {}, [](const StatedRoute& route) {
      return std::pair(!route.commodity, !route.count && !route.amount);
    });
    for (const StatedRoute& route : routes) between_[{route.origin, route.destination}].rows += route.commodity ? 0 : 1;
    for (StatedRoute& route : routes) {
      if (route.count == 0 || (!route.count && route.amount == 0)) continue;
      route.commodity ? assign_named(std::move(route)) : assign_by_ends(std::move(route));
    }
    std::ranges::stable_sort(assigned_, {}, &StatedRoute::offset);
    return std::move(assigned_);
  }

 private:
  struct Ends {
    std::vector<int> commodities{};
    std::int64_t rows = 0;  ///< Without a commodity, and still to be assigned.
  };

  static bool is_near(double one, double other) { return std::abs(one - other) <= tolerance::stated_value * other; }

  /// None if the amount is no whole number of them. After a split, an amount holds whatever the unit was.
  [[nodiscard]] std::optional<std::int64_t> copies_of(const StatedRoute& route, int commodity) const {
    if (!route.count && !route.amount) return left_[commodity];
    if (!route.amount || (route.count && !instance_.splitting())) return route.count;
    const double demand = instance_.commodities()[commodity].demand;
    const double copies = demand > 0 ? std::round(*route.amount / demand) : 0;
    const bool is_whole = copies <= static_cast<double>(limits::copies) && is_near(copies * demand, *route.amount);
    return is_whole ? std::optional(static_cast<std::int64_t>(copies)) : route.count;
  }

  void give(StatedRoute route, int commodity, std::int64_t copies) {
    if (commodity >= 0) left_[commodity] -= std::min(copies, left_[commodity]);
    route.commodity = commodity;
    route.count = copies;
    assigned_.push_back(std::move(route));
  }

  void assign_named(StatedRoute route) {
    const int index = *route.commodity;
    if (index < 0) return give(std::move(route), -1, 1);
    const Commodity& commodity = instance_.commodities()[index];
    const std::optional<std::int64_t> copies = copies_of(route, index);
    if (!copies) {
      source_.fail(
          route.offset,
          fmt::format(
              "the amount {} is no multiple of {}, the demand of commodity {}; --split lets a demand be divided",
              *route.amount, commodity.demand, excerpt(commodity.id)));
    }
    if (*copies == 0 && commodity.count > 0) {
      source_.fail(route.offset,
                   fmt::format("commodity {} has a route already; give each of its routes a 'count' or an 'amount'",
                               excerpt(commodity.id)));
    }
    if (*copies > 0) give(std::move(route), index, *copies);
  }

  void assign_by_ends(StatedRoute route) {
    Ends& ends = between_[{route.origin, route.destination}];
    const bool is_last = --ends.rows == 0;
    if (ends.commodities.empty()) {
      if (route.origin >= 0 && route.destination >= 0) {
        names_.note_unknown(
            source_, route.offset,
            fmt::format("the instance has no commodity from {} to {}", excerpt(instance_.nodes()[route.origin].id),
                        excerpt(instance_.nodes()[route.destination].id)));
      }
      return give(std::move(route), -1, 1);
    }
    std::vector<int> waiting = ends.commodities;
    std::erase_if(waiting, [&](int commodity) { return left_[commodity] == 0; });
    double all = 0;
    for (const int commodity : waiting)
      all += instance_.commodities()[commodity].demand * static_cast<double>(left_[commodity]);
    if (!waiting.empty() && !route.count && (route.amount ? is_near(all, *route.amount) : is_last)) {
      for (const int commodity : waiting) give(route, commodity, left_[commodity]);
      return;
    }
    const auto fitting = std::ranges::find_if(waiting, [&](int commodity) {
      return copies_of(route, commodity).value_or(unlimited_units) <= left_[commodity];
    });
    route.commodity = fitting != waiting.end() ? *fitting : waiting.empty() ? ends.commodities.back() : waiting.front();
    assign_named(std::move(route));
  }

  const Source& source_;
  const Instance& instance_;
  GivenNames& names_;
  std::vector<std::int64_t> left_;  ///< By commodity: its copies without a route.
  std::map<std::pair<int, int>, Ends> between_;
  std::vector<StatedRoute> assigned_;
};

}  // namespace

void assign_commodities(std::vector<StatedRoute>& routes, const Source& source, const Instance& instance,
                        GivenNames& names) {
  routes = RouteOwners(source, instance, names).assign(std::move(routes));
}

}  // namespace ndcl
