#include "support/exact_costs.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "support/helpers.hpp"

namespace ndcl::test {

Instance with_lopsided_costs(const Instance& instance, Random& random) {
  const double share = random.pick(std::array{0.15, 0.4, 1.0});
  const int favourite = random.below(22) - 6;
  const auto draw = [&](double cost) {
    if (!random.chance(share)) return cost;
    const int exponent = random.chance(0.5) ? favourite : random.below(22) - 6;
    const int digits = exponent == 15 ? 1 : 1 + random.below(exponent < 13 ? 999 : 9);
    const double drawn = std::stod(std::to_string(digits) + "e" + std::to_string(exponent));
    return drawn >= 1e6 && drawn < 1e15 ? drawn + std::floor(cost) : drawn;  // Dear arcs that differ by little.
  };
  std::vector<Arc> arcs = instance.arcs();
  for (Arc& arc : arcs) {
    arc.fixed_cost = draw(arc.fixed_cost);
    if (random.chance(0.3)) arc.unit_cost = draw(arc.unit_cost);
    if (arc.activation_cost > 0) arc.activation_cost = draw(arc.activation_cost);
    for (int size = 0; arc.sizes && size < arc.size_count(); ++size)
      (*arc.sizes)[size].fixed_cost = draw(arc.size(size).fixed_cost);
  }
  return {instance.nodes(), arcs, instance.commodities()};
}

Wide ten_millionths(double value) {
  if (value > 1e29) return static_cast<Wide>(1e37);
  std::array<char, 32> buffer{};
  const std::string text(buffer.data(),
                         std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr);
  const std::size_t mark = text.find('e');
  Wide digits = 0;
  int power = std::stoi(text.substr(mark + 1)) + 8;
  for (const char letter : text.substr(0, mark)) {
    if (letter == '.') continue;
    digits = 10 * digits + (letter - '0');
    --power;
  }
  for (; power > 0; --power) digits *= 10;
  for (; power < 0; ++power) digits = (digits + 9) / 10;
  return digits;
}

namespace {

struct Tariff {
  explicit Tariff(const Instance& instance) {
    for (const Arc& arc : instance.arcs()) {
      fixed.emplace_back();
      for (int size = 0; size < arc.size_count(); ++size)
        fixed.back().push_back(ten_millionths(arc.size(size).fixed_cost));
      activation.push_back(ten_millionths(arc.activation_cost));
      unit.push_back(ten_millionths(arc.unit_cost));
    }
    for (const Commodity& commodity : instance.commodities()) tenths.push_back(std::lround(10 * commodity.demand));
  }

  [[nodiscard]] Wide cost(const Design& design) const {
    Wide sum = 0;
    for (const OpenArc& open : design.open_arcs) {
      if (open.units == 0) continue;
      sum += activation[open.arc] + (open.sizes.empty() ? fixed[open.arc][0] * open.units : 0);
      for (const BuiltSize& built : open.sizes) sum += fixed[open.arc][built.size] * built.units;
    }
    for (const Route& route : design.routes) {
      for (const int arc : route.arcs) sum += unit[arc] / 10 * tenths[route.commodity] * route.count;
    }
    return sum;
  }

  std::vector<std::vector<Wide>> fixed;
  std::vector<Wide> activation;
  std::vector<Wide> unit;
  std::vector<long> tenths;
};

}  // namespace

Wide exact_cost(const Instance& instance, const Design& design) { return Tariff(instance).cost(design); }

BruteForce brute_force(const Instance& instance, double most_routings) {
  const Tariff tariff(instance);
  BruteForce result;
  result.done = for_each_design(instance, most_routings, [&](const Design& design, double /*cost*/) {
    const Wide cost = tariff.cost(design);
    if (result.optimum && cost >= *result.optimum) return;
    result.optimum = cost;
    result.best = design;
  });
  return result;
}

}  // namespace ndcl::test
