#include "cuts/cut.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/random.hpp"

namespace ndcl {

void Cut::add_units(int arc, Load coefficient) {
  if (coefficient != 0) design.push_back({arc, coefficient});
}

void Cut::add_load(const Network& network, int arc, std::span<const int> commodities, int sign) {
  for (const int commodity : commodities) {
    const Load demand = network.commodities[commodity].demand;
    if (demand <= network.arcs[arc].width) flow.push_back({arc, commodity, sign * demand});
  }
}

double Cut::violation(const FractionalPoint& point) const {
  auto missing = static_cast<double>(least);
  for (const DesignTerm& term : design) missing -= static_cast<double>(term.coefficient) * point.units(term.arc);
  for (const FlowTerm& term : flow)
    missing -= static_cast<double>(term.coefficient) * point.copies(term.arc, term.commodity);
  return missing;
}

double Cut::distance(const FractionalPoint& point) const {
  double squares = 0;
  for (const DesignTerm& term : design) {
    squares += std::pow(static_cast<double>(term.coefficient), 2) * (point.is_fractional(term.arc) ? 1 : 0.05);
  }
  for (const FlowTerm& term : flow) {
    squares +=
        std::pow(static_cast<double>(term.coefficient), 2) * (point.copies(term.arc, term.commodity) > 0 ? 0.3 : 0.02);
  }
  return squares > 0 ? violation(point) / std::sqrt(squares) : 0;
}

std::uint64_t Cut::digest() const {
  const auto mix = [](std::uint64_t first, std::uint64_t second) {
    return Random::mix(Random::mix(first + 1) + second);
  };
  std::uint64_t sum = Random::mix(static_cast<std::uint64_t>(least));
  for (const DesignTerm& term : design) sum += mix(term.arc, term.coefficient);
  for (const FlowTerm& term : flow) sum += mix(mix(term.arc, term.commodity), term.coefficient);
  return sum;
}

CutAudit::CutAudit(const Network& network, const Design& design)
    : design_(design),
      units_(network.arcs.size()),
      routes_(network.commodity_count(), static_cast<int>(design.routes.size()),
              [&](int route) { return design.routes[route].commodity; }) {
  for (const OpenArc& open : design.open_arcs) units_[open.arc] = open.units;
}

bool CutAudit::satisfies(const Cut& cut) const {
  Wide sum = 0;
  for (const DesignTerm& term : cut.design) sum += static_cast<Wide>(term.coefficient) * units_[term.arc];
  for (const FlowTerm& term : cut.flow) {
    for (const int index : routes_[term.commodity]) {
      const Route& route = design_.routes[index];
      sum += static_cast<Wide>(term.coefficient) * route.count *
             std::count(route.arcs.begin(), route.arcs.end(), term.arc);
    }
  }
  return sum >= cut.least;
}

}  // namespace ndcl
