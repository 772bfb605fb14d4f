#include <algorithm>
#include <limits>

#include "model/stated_loads.hpp"

#include "ndcl/appraisal.hpp"
#include "rules/vehicles/model/second_measure.hpp"
#include "what_if/variant.hpp"

namespace ndcl {
namespace {

/// All that can be built on an arc: of its roomiest size, if it may have only one.
OpenArc largest_units(const Arc& arc, int index) {
  OpenArc open{index, 0};
  const auto room = [&](const BuiltSize& built) {
    return arc.size(built.size).capacity * static_cast<double>(built.units);
  };
  for (int size = 0; size < arc.size_count(); ++size) {
    if (const std::int64_t most = arc.size(size).max_units; most > 0)
      open.sizes.push_back({size, std::min(most, limits::copies)});
  }
  if (arc.one_size && !open.sizes.empty()) open.sizes = {std::ranges::max(open.sizes, {}, room)};
  for (const BuiltSize& built : open.sizes) open.units += built.units;
  if (!arc.sizes) open.sizes.clear();
  return open;
}

/// The choice of vehicles as an instance of its own: the load of each arc is a commodity that may take only one hop.
struct FixedLoads {
  FixedLoads(const Instance& instance, const Design& design) {
    const std::vector<ArcUsage> usage = usage_of(instance, design);
    const std::vector<StatedLoad> second = second_loads(instance, design);
    const auto add = [&](int arc, int from, int to, double load, const Exact& second_load) {
      if (load == 0) return;
      routed.routes.push_back({static_cast<int>(commodities.size()), 1, {arc}});
      commodities.push_back(
          {.origin = from, .destination = to, .demand = load, .max_hops = 1, .second_demand = second_load.at_least()});
    };
    for (std::size_t at = 0; at < usage.size(); ++at) {
      const int arc = design.open_arcs[at].arc;
      const int tail = instance.arcs()[arc].tail;
      const int head = instance.arcs()[arc].head;
      add(arc, tail, head, usage[at].forward_load, second[arc].forwards);
      add(arc, head, tail, usage[at].backward_load, second[arc].backwards);
    }
  }

  std::vector<Commodity> commodities;
  Design routed;
};

/// A vehicle's size and its way back are one choice, which the engine makes. None if it finds no units.
std::optional<std::vector<OpenArc>> vehicles_for(const Instance& instance, const Design& design) {
  // About two seconds for 50 depots. With 100, the vehicles there cost up to 2.6% more, and with 300 up to 0.3%.
  constexpr std::int64_t most_iterations = 1000;
  constexpr std::int64_t most_arc_iterations = 5'000'000;  // So that a larger network takes seconds too.
  const std::int64_t iterations =
      std::clamp<std::int64_t>(most_arc_iterations / std::max(1, instance.arc_count()), 1, most_iterations);
  const FixedLoads loads(instance, design);
  const Variant variant({instance.nodes(), instance.arcs(), loads.commodities, {}, {}, instance.layout()}, {}, nullptr);
  Options options{.time_limit = std::numeric_limits<double>::infinity(), .iterations = iterations};
  options.start = variant.fit(loads.routed);
  std::optional<Design> found = solve(variant.instance(), options).design;
  // The engine may have moved a load to a parallel arc.
  if (found) found = variant.fit({found->open_arcs, loads.routed.routes});
  if (!found) found = std::move(options.start);
  return found ? std::optional(std::move(found->open_arcs)) : std::nullopt;
}

}  // namespace

Design design_for_routes(const Instance& instance, std::vector<Route> routes) {
  Design design = known_part(instance, {.routes = routes});
  const std::vector<int> overloaded = Variant(instance, {}, nullptr).install_for(design);
  for (const int arc : overloaded) design.open_arcs.push_back(largest_units(instance.arcs()[arc], arc));
  std::ranges::sort(design.open_arcs, {}, &OpenArc::arc);
  if (instance.has_vehicle_rules()) {
    if (auto vehicles = vehicles_for(instance, design)) design.open_arcs = std::move(*vehicles);
  }
  for (OpenArc& open : design.open_arcs) open.load.reset();
  design.routes = std::move(routes);
  return design;
}

}  // namespace ndcl
