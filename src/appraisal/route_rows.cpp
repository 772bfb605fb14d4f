#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "appraisal/given_rows.hpp"
#include "formats/records/node_names.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

class RouteRows {
 public:
  RouteRows(GivenTable& table, const Instance& instance, GivenNames& names)
      : row_(table), instance_(instance), names_(names) {}

  /// A row is one route, as a list of nodes.
  std::vector<StatedRoute> read_lists() {
    while (row_.next()) {
      StatedRoute route = begin_route();
      const bool is_via = !row_.has(GivenColumn::nodes);
      route.steps = steps_through(is_via ? GivenColumn::via : GivenColumn::nodes, route);
      if (!row_.list(GivenColumn::backup).empty()) route.backup = steps_through(GivenColumn::backup, route);
      if (!is_backup()) {
        routes_.push_back(std::move(route));
        continue;
      }
      const auto working = std::find_if(routes_.rbegin(), routes_.rend(), [&](const StatedRoute& other) {
        return std::tie(other.commodity, other.origin, other.destination) ==
               std::tie(route.commodity, route.origin, route.destination);
      });
      if (working == routes_.rend() || !working->backup.empty())
        row_.fail("this backup follows no working route of its commodity");
      working->backup = std::move(route.steps);
    }
    return std::move(routes_);
  }

  /// A row is one step. The steps of a route are in the order of their numbers, or else of their rows.
  std::vector<StatedRoute> read_steps() {
    using enum GivenColumn;
    std::map<std::array<std::string, 4>, std::size_t> places;
    std::vector<std::tuple<std::int64_t, std::size_t, bool, NamedStep>> steps;
    while (row_.next()) {
      const auto cell = [&](GivenColumn column) { return std::string(row_.text(column)); };
      const auto key = cell(commodity).empty()
                           ? std::array{cell(commodity), cell(route), cell(origin), cell(destination)}
                           : std::array<std::string, 4>{cell(commodity), cell(route)};
      const auto [place, is_new] = places.try_emplace(key, routes_.size());
      if (is_new) routes_.push_back(begin_route());
      if (!routes_[place->second].commodity && (key[2].empty() || key[3].empty()))
        row_.fail("this row needs a 'commodity', or both 'origin' and 'destination'");
      if (const auto copies = row_.whole(count); copies && copies != routes_[place->second].count)
        row_.fail("an earlier step of this route has another 'count'; give each route of a commodity its own 'route'");
      steps.emplace_back(row_.whole(step).value_or(0), place->second, is_backup(), names_.step(row_));
    }
    std::ranges::stable_sort(steps, {}, [](const auto& one) { return std::get<0>(one); });
    for (const auto& [number, place, of_backup, named] : steps)
      (of_backup ? routes_[place].backup : routes_[place].steps).push_back(named);
    return std::move(routes_);
  }

 private:
  /// In a table of lists, `from` and `to` are the route's ends as well.
  [[nodiscard]] std::string_view end_named(GivenColumn end, GivenColumn otherwise) const {
    return row_.text(row_.has(end) || !(row_.has(GivenColumn::nodes) || row_.has(GivenColumn::via)) ? end : otherwise);
  }

  StatedRoute begin_route() {
    using enum GivenColumn;
    StatedRoute stated{.offset = row_.offset(), .count = row_.whole(count), .amount = row_.amount(amount)};
    if (!row_.text(commodity).empty()) stated.commodity = names_.commodity(row_, row_.text(commodity));
    if (const auto name = end_named(origin, from); !name.empty()) stated.origin = names_.node(row_, name);
    if (const auto name = end_named(destination, to); !name.empty()) stated.destination = names_.node(row_, name);
    if (stated.commodity < 0 || !stated.commodity) return stated;
    const Commodity& own = instance_.commodities()[*stated.commodity];
    if (stated.origin < 0) stated.origin = own.origin;
    if (stated.destination < 0) stated.destination = own.destination;
    return stated;
  }

  bool is_backup() const {
    const std::string role = folded_name(row_.text(GivenColumn::role));
    if (!role.empty() && role != "working" && role != "backup")
      row_.fail(fmt::format("the role {} is neither working nor backup", excerpt(row_.text(GivenColumn::role))));
    return role == "backup";
  }

  /// Beside a `via`, a list may leave out the route's ends. Otherwise it gives those that the row does not.
  std::vector<NamedStep> steps_through(GivenColumn column, StatedRoute& route) {
    std::vector<int> nodes = names_.nodes(row_, column);
    const bool names_ends = !end_named(GivenColumn::origin, GivenColumn::from).empty() &&
                            !end_named(GivenColumn::destination, GivenColumn::to).empty();
    if (!row_.has(GivenColumn::nodes)) {
      if (!names_ends && !route.commodity)
        row_.fail("this row needs a 'commodity', or both 'origin' and 'destination'");
      if (nodes.empty() || nodes.front() != route.origin) nodes.insert(nodes.begin(), route.origin);
      if (nodes.back() != route.destination || route.destination < 0) nodes.push_back(route.destination);
    }
    if (nodes.empty()) row_.fail("this row has no nodes; leave out a commodity that has no route");
    if (!names_ends && !route.commodity && route.steps.empty())
      std::tie(route.origin, route.destination) = std::pair(nodes.front(), nodes.back());
    std::vector<NamedStep> steps;
    for (std::size_t at = 1; at < nodes.size(); ++at) steps.push_back({-1, nodes[at - 1], nodes[at]});
    return steps;
  }

  GivenTable& row_;
  const Instance& instance_;
  GivenNames& names_;
  std::vector<StatedRoute> routes_;
};

}  // namespace

std::vector<StatedRoute> read_routes(GivenTable& table, const Instance& instance, GivenNames& names) {
  RouteRows rows(table, instance, names);
  return table.has(GivenColumn::nodes) || table.has(GivenColumn::via) ? rows.read_lists() : rows.read_steps();
}

}  // namespace ndcl
