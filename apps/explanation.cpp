#include "explanation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "console.hpp"
#include "ndcl/usage.hpp"

namespace ndcl::cli {
namespace {

constexpr std::size_t most_scenarios = 3;  // With more, the table would leave the screen.
constexpr std::size_t most_loads = 5;

/// The nodes from the place at which a route leaves the other one to the place at which it comes back.
std::string differing_part(const Instance& instance, int commodity, const std::vector<int>& arcs,
                           const std::vector<int>& other) {
  if (arcs.empty()) return "no route";
  const auto first = std::ranges::mismatch(arcs, other).in1 - arcs.begin();
  const auto last = arcs.rend() - std::mismatch(arcs.rbegin(), arcs.rend() - first, other.rbegin(), other.rend()).first;
  int node = instance.commodities()[commodity].origin;
  std::string text;
  for (int at = 0; at < last; ++at) {
    const Arc& arc = instance.arcs()[arcs[at]];
    if (at == first) text = (at > 0 ? "... " : "") + instance.nodes()[node].id;
    node = arc.tail == node ? arc.head : arc.tail;
    if (at >= first) text += " > " + instance.nodes()[node].id;
  }
  if (last == first + 1) text += " (arc " + instance.arcs()[arcs[first]].id + ")";
  return last < std::ssize(arcs) ? text + " ..." : text;
}

template <class Load, class Describe>
std::string largest(const Instance& instance, const char* label, std::vector<Load> loads, const Describe& describe) {
  const auto amount = [&](const Load& load) { return amount_of(instance, {load.commodity, load.count}); };
  std::ranges::stable_sort(loads, std::greater<>(), amount);
  std::string text;
  for (std::size_t at = 0; at < std::min(most_loads, loads.size()); ++at) {
    const Commodity& commodity = instance.commodities()[loads[at].commodity];
    text += row(at == 0 ? label : "",
                plain_text(fmt::format("{} of {} ({} to {}){}", readable(amount(loads[at])), commodity.id,
                                       instance.nodes()[commodity.origin].id,
                                       instance.nodes()[commodity.destination].id, describe(loads[at]))));
  }
  return loads.size() > most_loads ? text + row("", fmt::format("and {} more", readable(loads.size() - most_loads)))
                                   : text;
}

std::string explanation_of(const Instance& base, const Outcome& outcome) {
  if (!outcome.parts || (outcome.change == 0 && outcome.moved.empty() && outcome.lost.empty())) return "";
  const Instance instance = changed_instance(base, outcome.scenario);
  const CostChanges& parts = *outcome.parts;
  std::string sum = fmt::format("{}: building {}, routing {}", with_sign(outcome.change), with_sign(parts.fixed),
                                with_sign(parts.routing));
  if (parts.hubs != 0) sum += ", hubs " + with_sign(parts.hubs);
  if (parts.unserved != 0) sum += ", unserved " + with_sign(parts.unserved);
  std::vector<MovedLoad> moved = outcome.moved;
  std::erase_if(moved, [&](const MovedLoad& load) {
    return load.to.empty() && std::ranges::count(outcome.lost, load.commodity, &LostLoad::commodity) > 0;
  });
  const auto describe = [&](const MovedLoad& load) {
    return fmt::format(": was {}, now {}", differing_part(instance, load.commodity, load.from, load.to),
                       differing_part(instance, load.commodity, load.to, load.from));
  };
  return "\n" + plain_text(outcome.scenario.name) + "\n" + row("  change", sum) +
         largest(instance, "  lost", outcome.lost, [](const LostLoad& /*load*/) { return ""; }) +
         largest(instance, "  moved", std::move(moved), describe);
}

}  // namespace

std::string explain(const Instance& instance, const Comparison& comparison, bool wanted) {
  if (!wanted && comparison.outcomes.size() > most_scenarios) return "";
  std::string text;
  for (const Outcome& outcome : comparison.outcomes) text += explanation_of(instance, outcome);
  return text;
}

}  // namespace ndcl::cli
