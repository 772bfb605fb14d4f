#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "appraisal/given_rows.hpp"
#include "io/text_file.hpp"
#include "model/service.hpp"
#include "ndcl/appraisal.hpp"
#include "what_if/variant.hpp"

namespace ndcl {
namespace {

/// Among parallel arcs, each route in turn takes the one on which it fits and adds the least cost.
class ArcChoice {
 public:
  ArcChoice(const std::vector<OpenArc>& open_arcs, const Source& source, const Instance& instance, GivenNames& names)
      : source_(source),
        instance_(instance),
        names_(names),
        loads_(instance.arcs().size()),
        listed_(instance.arcs().size()) {
    for (const OpenArc& open : known_part(instance, {open_arcs}).open_arcs) listed_[open.arc] = open;
  }

  Route route_of(const StatedRoute& stated) {
    Route route{stated.commodity.value_or(-1), stated.count.value_or(1)};
    const bool is_loaded = route.commodity >= 0 && route.count <= limits::copies;
    const Wide load = is_loaded ? static_cast<Wide>(instance_.scaled_demand(route.commodity)) * route.count : 0;
    for (const auto& [steps, arcs] :
         {std::pair(&stated.steps, &route.arcs), std::pair(&stated.backup, &route.backup)}) {
      for (const NamedStep& step : *steps) {
        const int arc = step.arc >= 0 ? step.arc : choose(step, route, load, stated.offset);
        arcs->push_back(arc);
        if (arc >= 0) loads_[arc].add(is_backwards(arc, step), load);
      }
    }
    return route;
  }

 private:
  [[nodiscard]] bool is_backwards(int arc, const NamedStep& step) const {
    return step.from == instance_.arcs()[arc].head;
  }

  int choose(const NamedStep& step, const Route& route, Wide load, std::size_t offset) {
    if (step.from < 0 || step.to < 0) return -1;
    const std::span<const int> joining = names_.arcs_between(step.from, step.to);
    if (joining.empty()) names_.note_unknown(source_, offset, names_.describe_no_arc(step.from, step.to));
    if (joining.size() < 2 || route.commodity < 0) return joining.empty() ? -1 : joining.front();
    names_.warn(source_, offset, "parallel arcs",
                fmt::format("several arcs lead from {} to {}; in such a step, a route takes the one that adds the "
                            "least cost, unless a column 'arc' names one",
                            excerpt(instance_.nodes()[step.from].id), excerpt(instance_.nodes()[step.to].id)));
    if (!variant_) variant_.emplace(instance_, Scenario{}, nullptr);
    const Commodity& commodity = instance_.commodities()[route.commodity];
    const auto burden = [&](int arc) {
      const Standing standing = variant_->standing(arc);
      ArcLoad after = loads_[arc];
      after.add(is_backwards(arc, step), load);
      const std::optional<OpenArc> then = standing.install_for(after);
      const std::optional<OpenArc> now = standing.install_for(loads_[arc]);
      const long double added = then && now ? standing.estimate(*then) - standing.estimate(*now) : 0;
      const bool fits_listed = listed_[arc] && standing.keep(*listed_[arc], after);
      return std::tuple(std::ranges::count(route.arcs, arc), !fits_listed, !then,
                        commodity.max_time ? instance_.arcs()[arc].time : 0,
                        (fits_listed ? 0 : added) +
                            instance_.arcs()[arc].unit_cost * static_cast<long double>(load) / instance_.load_scale());
    };
    const int cheapest = std::ranges::min(joining, {}, burden);
    if (commodity.routing_tree.empty()) return cheapest;
    return tree_arcs_.try_emplace({commodity.routing_tree, step.from, step.to}, cheapest).first->second;
  }

  const Source& source_;
  const Instance& instance_;
  GivenNames& names_;
  std::vector<ArcLoad> loads_;
  std::vector<std::optional<OpenArc>> listed_;
  std::optional<Variant> variant_;
  std::map<std::tuple<std::string, int, int>, int> tree_arcs_;
};

}  // namespace

std::vector<Route> choose_arcs(const std::vector<StatedRoute>& routes, const std::vector<OpenArc>& open_arcs,
                               const Source& source, const Instance& instance, GivenNames& names) {
  // The largest loads choose first, as in first-fit decreasing.
  std::vector<std::size_t> order(routes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), [&](std::size_t at) {
    const int commodity = routes[at].commodity.value_or(-1);
    return commodity < 0 ? 0
                         : instance.commodities()[commodity].demand * static_cast<double>(routes[at].count.value_or(1));
  });
  ArcChoice choice(open_arcs, source, instance, names);
  std::vector<Route> chosen(routes.size());
  for (const std::size_t at : order) chosen[at] = choice.route_of(routes[at]);
  return chosen;
}

}  // namespace ndcl
