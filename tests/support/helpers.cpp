#include "support/helpers.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "ndcl/io.hpp"

namespace ndcl::test {
namespace {

using Walk = std::vector<int>;

/// Tiny instances have at most one decimal.
long tenths(double value) { return std::isinf(value) ? 1'000'000 : std::lround(10 * value); }

void extend(const Instance& instance, int node, int target, unsigned seen, Walk& walk, std::vector<Walk>& walks) {
  if (node == target) return walks.push_back(walk);
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Arc& arc = instance.arcs()[index];
    if (arc.tail != node || (seen >> arc.head & 1U) != 0) continue;
    walk.push_back(index);
    extend(instance, arc.head, target, seen | 1U << arc.head, walk, walks);
    walk.pop_back();
  }
}

struct Enumeration {
  const Instance& instance;
  const std::function<void(const Design&, double)>& visit;
  std::vector<std::vector<Walk>> choices{};
  Design design{};
  std::vector<long> loads{};

  void route(std::size_t copy) {
    if (copy == choices.size()) return finish();
    const long demand = tenths(instance.commodities()[design.routes[copy].commodity].demand);
    for (const Walk& walk : choices[copy]) {
      bool fits = true;
      for (const int arc : walk) {
        loads[arc] += demand;
        fits = fits && loads[arc] <=
                           tenths(instance.arcs()[arc].capacity) * std::min<long>(instance.arcs()[arc].max_units, 1000);
      }
      design.routes[copy].arcs = walk;
      if (fits) route(copy + 1);
      for (const int arc : walk) loads[arc] -= demand;
    }
  }

  void finish() {
    design.open_arcs.clear();
    double cost = 0;
    for (int index = 0; index < instance.arc_count(); ++index) {
      if (loads[index] == 0) continue;
      const Arc& arc = instance.arcs()[index];
      const long units = (loads[index] + tenths(arc.capacity) - 1) / tenths(arc.capacity);
      design.open_arcs.push_back({index, units});
      cost += arc.fixed_cost * static_cast<double>(units) + arc.unit_cost * static_cast<double>(loads[index]) / 10;
    }
    visit(design, cost);
  }
};

}  // namespace

Instance tiny_instance(Random& random, bool general) {
  const int nodes = 3 + random.below(3);
  const double limit = 2 + random.below(3);
  const double scale = general && random.chance(0.3) ? 10 : 1;
  std::vector<Arc> arcs(nodes + 3 + random.below(6));
  for (int index = 0; index < std::ssize(arcs); ++index) {
    Arc& arc = arcs[index];
    const bool ring = index < nodes && random.chance(0.9);
    arc = {ring ? index : random.below(nodes), ring ? (index + 1) % nodes : random.below(nodes),
           random.below(30) / scale, random.below(5) / scale, limit};
    if (!general) continue;
    arc.capacity = random.chance(0.05) ? unlimited_capacity : random.below(10) / scale;
    arc.max_units = random.pick(std::array<std::int64_t, 10>{1, 1, 1, 1, 1, 1, 2, 3, 0, unlimited_units});
  }
  std::vector<Commodity> commodities(general ? 1 + random.below(4) : 3 + random.below(4));
  for (Commodity& commodity : commodities) {
    commodity = {random.below(nodes), random.below(nodes)};
    if (!general) continue;
    commodity.demand = (random.chance(0.05) ? 0 : 1 + random.below(4)) / scale;
    commodity.count = random.pick(std::array{1, 1, 1, 1, 2, 2, 3, 0});
  }
  return {std::vector<Node>(nodes), arcs, commodities};
}

bool for_each_design(const Instance& instance, double most, const std::function<void(const Design&, double)>& visit) {
  Enumeration enumeration{instance, visit};
  enumeration.loads.resize(instance.arcs().size());
  double combinations = 1;
  for (int index = 0; index < instance.commodity_count(); ++index) {
    const Commodity& commodity = instance.commodities()[index];
    if (commodity.demand == 0) continue;
    Walk walk;
    std::vector<Walk> walks;
    extend(instance, commodity.origin, commodity.destination, 1U << commodity.origin, walk, walks);
    for (int copy = 0; copy < commodity.count; ++copy) {
      enumeration.choices.push_back(walks);
      enumeration.design.routes.push_back({index});
      combinations *= static_cast<double>(walks.size());
    }
  }
  if (combinations > most) return false;
  enumeration.route(0);
  return true;
}

Options counted(std::int64_t iterations, std::uint64_t seed, int threads) {
  return {.time_limit = std::numeric_limits<double>::infinity(),
          .iterations = iterations,
          .threads = threads,
          .seed = seed};
}

Instance example(const std::string& name) { return read_instance(NDCL_SOURCE_DIR "/instances/" + name + ".dow"); }

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

bool contains(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace ndcl::test
