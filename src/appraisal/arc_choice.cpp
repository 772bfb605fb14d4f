#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "appraisal/given_rows.hpp"
#include "io/text_file.hpp"
#include "model/numbers/tolerances.hpp"
#include "ndcl/appraisal.hpp"
#include "what_if/variant.hpp"

namespace ndcl {
namespace {

/// Among parallel arcs, each route in turn takes the one that keeps its deadline, has room, and adds the least cost.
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
      spare_time_ = spare_time_of(route.commodity, *steps);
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

  [[nodiscard]] double least_time(const NamedStep& step) const {
    if (step.arc >= 0) return instance_.arcs()[step.arc].time;
    const std::span<const int> joining = names_.arcs_between(step.from, step.to);
    const auto time = [&](int arc) { return instance_.arcs()[arc].time; };
    return joining.empty() ? 0 : time(std::ranges::min(joining, {}, time));
  }

  /// What the deadline leaves if each step takes its quickest arc.
  [[nodiscard]] double spare_time_of(int commodity, const std::vector<NamedStep>& steps) const {
    if (commodity < 0) return 0;
    double spare =
        instance_.commodities()[commodity].max_time.value_or(unlimited_capacity) * (1 + tolerance::written_sum);
    for (const NamedStep& step : steps)
      spare -=
          least_time(step) + (&step != steps.data() && step.from >= 0 ? instance_.nodes()[step.from].handling_time : 0);
    return spare;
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
    const auto delay = [&](int arc) { return instance_.arcs()[arc].time - least_time(step); };
    const auto burden = [&](int arc) {
      const Standing standing = variant_->standing(arc);
      ArcLoad after = loads_[arc];
      after.add(is_backwards(arc, step), load);
      const std::optional<OpenArc> then = standing.install_for(after);
      const std::optional<OpenArc> now = standing.install_for(loads_[arc]);
      const long double added = then && now ? standing.estimate(*then) - standing.estimate(*now) : 0;
      const bool fits_listed = listed_[arc] && standing.keep(*listed_[arc], after);
      return std::tuple(std::ranges::count(route.arcs, arc), delay(arc) > spare_time_, !fits_listed, !then,
                        (fits_listed ? 0 : added) +
                            instance_.arcs()[arc].unit_cost * static_cast<long double>(load) / instance_.load_scale());
    };
    const int cheapest = std::ranges::min(joining, {}, burden);
    spare_time_ -= delay(cheapest);
    if (commodity.routing_tree.empty()) return cheapest;
    return tree_arcs_.try_emplace({commodity.routing_tree, step.from, step.to}, cheapest).first->second;
  }

  const Source& source_;
  const Instance& instance_;
  GivenNames& names_;
  std::vector<ArcLoad> loads_;
  std::vector<std::optional<OpenArc>> listed_;
  std::optional<Variant> variant_;
  double spare_time_ = 0;  ///< Of the route that is choosing.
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
