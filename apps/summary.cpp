#include "summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "console.hpp"
#include "ndcl/usage.hpp"

namespace ndcl::cli {
namespace {

std::string percent(std::optional<double> share) { return share ? fmt::format("{:.2f}%", 100 * *share) : "-"; }

/// The units of each size, over all arcs; the commonest first.
std::string describe_sizes(const Instance& instance, const Design& design) {
  constexpr std::size_t most_shown = 6;
  std::map<std::string_view, double> units;
  for (const OpenArc& open : design.open_arcs) {
    const Arc& arc = instance.arcs()[open.arc];
    if (!arc.sizes) continue;
    for (const BuiltSize& built : open.sizes) units[arc.sizes->at(built.size).id] += static_cast<double>(built.units);
    if (open.sizes.empty() && open.units > 0) units[arc.sizes->at(0).id] += static_cast<double>(open.units);
  }
  std::vector<std::pair<std::string_view, double>> sizes(units.begin(), units.end());
  std::stable_sort(sizes.begin(), sizes.end(),
                   [](const auto& one, const auto& other) { return one.second > other.second; });
  std::string text;
  for (std::size_t at = 0; at < std::min(most_shown, sizes.size()); ++at)
    text += fmt::format("{}{} of size {}", at > 0 ? ", " : "", readable(sizes[at].second), sizes[at].first);
  if (sizes.size() > most_shown) text += fmt::format(", and {} more sizes", sizes.size() - most_shown);
  return text.empty() ? text : row("units", text);
}

std::string describe_vehicles(const Instance& instance, const std::vector<ArcUsage>& usage) {
  double empty_units = 0;
  double empty_cost = 0;
  for (const ArcUsage& used : usage) {
    empty_units += static_cast<double>(used.empty_units);
    empty_cost += used.empty_cost;
  }
  std::string text =
      instance.has_fleets()
          ? row("empty units", fmt::format("{}, which cost {}", readable(empty_units), readable(empty_cost)))
          : "";
  if (!instance.has_second_measure()) return text;
  const auto loaded = std::ranges::count_if(usage, [](const ArcUsage& used) { return used.load > 0; });
  const auto by_second = std::ranges::count_if(usage, &ArcUsage::is_filled_by_second);
  return text + row("filled by", fmt::format("the first measure on {} arcs, the second on {}",
                                             readable(loaded - by_second), readable(by_second)));
}

std::string describe_design(const Instance& instance, const Design& design) {
  double load = 0;
  double capacity = 0;
  int full = 0;
  const std::vector<ArcUsage> usage = usage_of(instance, design);
  for (const ArcUsage& used : usage) {
    if (std::isinf(used.capacity)) continue;
    load += used.peak_load;
    capacity += used.capacity;
    full += used.peak_load >= used.capacity * (1 - 1e-12) || (used.load > 0 && used.second_load >= used.second_capacity)
                ? 1
                : 0;
  }
  std::string open = fmt::format("{} of {}", readable(design.open_arcs.size()), readable(instance.arc_count()));
  if (const auto unbuilt = std::ranges::count(design.open_arcs, 0, &OpenArc::units); unbuilt > 0)
    open += fmt::format("; on existing capacity alone: {}", readable(unbuilt));
  std::string text = row("open arcs", open) + describe_sizes(instance, design);
  if (capacity > 0)
    text += row("utilisation",
                fmt::format("{:.1f}% of the open capacity; full arcs: {}", 100 * load / capacity, readable(full)));
  return text + describe_vehicles(instance, usage);
}

std::string describe_saving(const Solution& solution, double alone) {
  const auto saved = [&](double cost) {
    return fmt::format("{} ({})", readable(std::max(0.0, alone - cost), 7), percent(std::max(0.0, 1 - cost / alone)));
  };
  std::string text = row("alone", readable(alone) + " if every truck drives alone");
  if (solution.cost) text += row("saving", saved(*solution.cost));
  return solution.lower_bound ? text + row("most saving", saved(*solution.lower_bound) + ", proved") : text;
}

/// A row for each of the first items, and one that counts the rest.
template <class Item, class Describe>
std::string short_list(const std::vector<Item>& items, const Describe& describe) {
  constexpr std::size_t most_shown = 10;  // So that a summary stays near one screen; the files have them all.
  std::string text;
  for (std::size_t at = 0; at < std::min(most_shown, items.size()); ++at) text += row("", describe(items[at]));
  return items.size() > most_shown ? text + row("", fmt::format("and {} more", items.size() - most_shown)) : text;
}

std::string describe_overloads(const Instance& instance, const std::vector<Overload>& overloads) {
  const auto describe = [&](const Overload& overload) {
    if (overload.node >= 0)
      return fmt::format("hub {} by {}", instance.nodes()[overload.node].id, readable(overload.excess));
    const Arc& arc = instance.arcs()[overload.arc];
    return fmt::format("arc {} ({} {} {} {}) by {}", arc.id, arc.is_two_way() ? "between" : "from",
                       instance.nodes()[arc.tail].id, arc.is_two_way() ? "and" : "to", instance.nodes()[arc.head].id,
                       readable(overload.excess));
  };
  return row("overloaded", "in the routing that came closest, which proves nothing:") + short_list(overloads, describe);
}

/// The busiest first.
std::string describe_hubs(const Instance& instance, const Design& design) {
  std::vector<HubUsage> hubs = open_hubs(instance, design);
  std::ranges::sort(hubs, {}, [](const HubUsage& hub) { return std::pair(-hub.load, hub.node); });
  const auto describe = [&](const HubUsage& hub) {
    const Node& node = instance.nodes()[hub.node];
    return fmt::format("{}: load {}{}, cost {}", node.id, readable(hub.load),
                       std::isinf(node.hub_capacity) ? "" : " of " + readable(node.hub_capacity), readable(hub.cost));
  };
  int possible = 0;
  for (int node = 0; node < instance.node_count(); ++node)
    possible += instance.is_hub(node) && instance.nodes()[node].hub_capacity > 0 ? 1 : 0;
  return row("open hubs", fmt::format("{} of {}", readable(hubs.size()), readable(possible))) +
         short_list(hubs, describe);
}

std::string describe_statistics(const std::vector<Activity>& rows) {
  if (rows.empty()) return "";
  const auto line = [](const auto&... cells) {
    return fmt::format("{:<11}{:<17}{:>8} {:>13} {:>13} {:>17}\n", cells...);
  };
  std::string text = "\n" + line("kind", "name", "seconds", "tries", "successes", "gain");
  for (const Activity& one : rows) {
    text += line(one.kind, one.name, fmt::format("{:.3f}", one.seconds), readable(one.tries), readable(one.successes),
                 readable(one.gain, 6));
  }
  return text;
}

/// The dearest first.
std::string describe_unserved(const Instance& instance, const Design& design) {
  std::vector<Unserved> unserved = unserved_of(instance, design);
  std::ranges::sort(unserved, {}, [](const Unserved& one) { return std::pair(-one.cost, one.commodity); });
  const auto describe = [&](const Unserved& one) {
    const Commodity& commodity = instance.commodities()[one.commodity];
    const std::string copies =
        commodity.count > 1 ? fmt::format("{} of {} copies, ", readable(one.count), readable(commodity.count)) : "";
    return fmt::format("{} (from {} to {}): {}cost {}", commodity.id, instance.nodes()[commodity.origin].id,
                       instance.nodes()[commodity.destination].id, copies, readable(one.cost));
  };
  const auto possible = std::ranges::count_if(instance.commodities(), &Commodity::is_optional);
  return row("unserved", fmt::format("{} of {} optional commodities", readable(unserved.size()), readable(possible))) +
         short_list(unserved, describe);
}

}  // namespace

void ProgressTable::show(const Progress& progress) {
  held_ = progress;
  if (!printed_) tell(fmt::format("{:>9} {:>17} {:>17}{:>9}\n", "time", "cost", "bound", "gap"));
  const bool due = !printed_ || progress.cost.has_value() != printed_->cost.has_value() ||
                   progress.seconds - printed_->seconds > std::min(5.0, 0.02 + 0.4 * printed_->seconds);
  if (due) finish();
}

void ProgressTable::finish() {
  if (!held_) return;
  const Solution state{.cost = held_->cost, .lower_bound = held_->lower_bound};
  tell(fmt::format("{:>8.2f}s {:>17} {:>17}{:>9}\n", held_->seconds, readable(state.cost), readable(state.lower_bound),
                   percent(state.gap())));
  printed_ = std::exchange(held_, std::nullopt);
}

std::string describe_tolerance(double tolerance) {
  return fmt::format("{:g} of the cost, since the costs have no common step", tolerance);
}

std::string describe_cost(const Solution& solution) {
  // Beside hubs and unserved demand, whose costs are partly fixed too, "fixed" would not say which part is meant.
  const char* const building = solution.hub_cost || solution.unserved_cost ? "building" : "fixed";
  std::string text = fmt::format("{} = {} {} + routing {}", readable(solution.cost), building,
                                 readable(solution.fixed_cost), readable(solution.routing_cost));
  if (solution.hub_cost) text += " + hubs " + readable(solution.hub_cost);
  if (solution.unserved_cost) text += " + unserved " + readable(solution.unserved_cost);
  return text;
}

std::string describe_services(const Instance& instance, const Design& design) {
  return (instance.has_hubs() ? describe_hubs(instance, design) : "") +
         (instance.has_optional_demand() ? describe_unserved(instance, design) : "");
}

std::string summarise(const Instance* instance, const Solution& solution) {
  constexpr std::array reasons = {"the design is proved optimal",
                                  "the instance is proved infeasible",
                                  "the gap target is met",
                                  "time limit",
                                  "iteration limit",
                                  "interrupted",
                                  "the bound no longer rises"};
  std::string text = row("status", to_string(solution.status));
  if (!solution.reason.empty()) text += row("reason", solution.reason);
  if (solution.cost) text += row("cost", describe_cost(solution));
  if (solution.cost && solution.start_cost) {
    const double saving = *solution.start_cost - *solution.cost;
    text += row("saving",
                fmt::format("{} ({}) on the start, which costs {}", readable(saving, 7),
                            percent(saving > 0 ? saving / *solution.start_cost : 0), readable(solution.start_cost)));
  }
  if (solution.lower_bound) text += row("lower bound", readable(solution.lower_bound));
  if (solution.gap()) text += row("gap", percent(solution.gap()));
  if (instance != nullptr && solution.status == Status::optimal && instance->optimality_tolerance() > 0)
    text += row("tolerance", describe_tolerance(instance->optimality_tolerance()));
  if (instance != nullptr && solution.design)
    text += describe_design(*instance, *solution.design) + describe_services(*instance, *solution.design);
  if (instance != nullptr && !solution.overloads.empty()) text += describe_overloads(*instance, solution.overloads);
  if (!solution.broken_rules.empty())
    text += row("broken rules", "in the routing that came closest, which proves nothing:") +
            short_list(solution.broken_rules, std::identity());
  if (solution.cost_alone > 0 && std::isfinite(*solution.cost_alone))
    text += describe_saving(solution, *solution.cost_alone);
  const char* label = "cuts";
  for (const CutCount& count : solution.cuts) {
    text += row(std::exchange(label, ""), fmt::format("{:<16}{:>9} found {:>9} active", to_string(count.family),
                                                      readable(count.found), readable(count.active)));
  }
  if (solution.branches > 0) text += row("branches", readable(solution.branches));
  text += row("stopped", fmt::format("{}, after {:.2f} s", reasons.at(static_cast<std::size_t>(solution.stopped)),
                                     solution.seconds));
  return text + describe_statistics(solution.statistics);
}

}  // namespace ndcl::cli
