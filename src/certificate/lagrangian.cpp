#include "certificate/lagrangian.hpp"

#include "certificate/distances.hpp"
#include "certificate/packing.hpp"
#include "certificate/refusal.hpp"

namespace ndcl::proof {
namespace {

const Instance& matching(const Instance& instance, const Certificate& certificate) {
  require(certificate.instance == fingerprint(instance), "it was written for another instance");
  return instance;
}

std::vector<Derivation> derivations_of(const Certificate& certificate) {
  std::vector<Derivation> derivations;
  derivations.reserve(certificate.cuts.size());
  for (const Certificate::PricedCut& cut : certificate.cuts) derivations.push_back(cut.derivation);
  return derivations;
}

Certificate::Leaf prices_of(const Certificate& certificate) {
  Certificate::Leaf prices{certificate.capacity_prices, certificate.link_prices};
  for (const Certificate::PricedCut& cut : certificate.cuts) prices.cut_prices.push_back(cut.price);
  return prices;
}

}  // namespace

std::vector<Units> all_units(const Problem& problem) {
  std::vector<Units> units(problem.arc_count());
  for (int arc = 0; arc < problem.arc_count(); ++arc) units[arc].most = problem.units(arc);
  return units;
}

Root::Root(const Instance& instance, const Certificate& certificate)
    : problem(matching(instance, certificate)),
      cuts(rebuild_all(problem, derivations_of(certificate), "cut")),
      lagrangian(problem, prices_of(certificate), cuts, all_units(problem)) {}

Lagrangian::Lagrangian(const Problem& problem, const Certificate::Leaf& prices, const std::vector<Inequality>& cuts,
                       const std::vector<Units>& units)
    : problem_(problem), link_prices_(problem.arc_count()), own_lengths_(problem.commodity_count()) {
  relax_capacities(prices.capacity_prices);
  relax_links(prices.link_prices);
  require(prices.cut_prices.size() == cuts.size(), "a leaf does not have one price for each cut");
  for (std::size_t index = 0; index < cuts.size(); ++index)
    relax_cut(cuts[index], problem.ticks(prices.cut_prices[index]));
  complete_lengths();
  for (int arc = 0; arc < problem.arc_count(); ++arc)
    constant_ += reduced_costs_[arc] * (reduced_costs_[arc] < 0 ? units[arc].most : units[arc].least);
}

// Alpha is the price of a whole unit's capacity. It is rounded down to a whole price for each scaled unit of load.
void Lagrangian::relax_capacities(const std::vector<double>& prices) {
  require(std::ssize(prices) == problem_.arc_count(), "it does not have one capacity price for each arc");
  rates_.reserve(prices.size());
  reduced_costs_.reserve(prices.size());
  for (int arc = 0; arc < problem_.arc_count(); ++arc) {
    const Ticks alpha = problem_.ticks(prices[arc]);
    const Load capacity = problem_.capacity(arc);
    const Ticks each = capacity > 0 ? alpha / capacity : 0;
    rates_.push_back(problem_.unit_cost(arc) + each);
    reduced_costs_.push_back(problem_.fixed_cost(arc) - each * capacity);
  }
}

void Lagrangian::relax_links(const std::vector<Certificate::LinkPrice>& prices) {
  for (const auto& [arc, commodity, price] : prices) {
    require_index(arc, problem_.arc_count(), "arc");
    require_index(commodity, problem_.commodity_count(), "commodity");
    require(problem_.commodity(commodity).needs_route(), "a priced commodity needs no route");
    const Ticks ticks = problem_.ticks(price);
    require(link_prices_[arc].emplace(commodity, ticks).second, "a link is priced twice");
    own_lengths_[commodity].emplace(arc, ticks);
  }
  for (int arc = 0; arc < problem_.arc_count(); ++arc) reduced_costs_[arc] -= link_income(arc);
}

void Lagrangian::relax_cut(const Inequality& cut, const Ticks& price) {
  if (price == 0) return;
  constant_ += price * Ticks(cut.least);
  for (const auto& [arc, coefficient] : cut.design) reduced_costs_[arc] -= price * Ticks(coefficient);
  for (const auto& [pair, coefficient] : cut.flow) own_lengths_[pair.first][pair.second] -= price * Ticks(coefficient);
}

// A simple route passes an arc at most once, so a negative length gains each copy no more than its size.
void Lagrangian::complete_lengths() {
  for (int commodity = 0; commodity < problem_.commodity_count(); ++commodity) {
    for (auto& [arc, length] : own_lengths_[commodity]) {
      length += rates_[arc] * problem_.demand(commodity);
      if (length >= 0) continue;
      if (problem_.fits(commodity, arc)) {
        constant_ += length * problem_.commodity(commodity).count;
        has_negative_length_ = true;
      }
      length = 0;
    }
  }
}

std::optional<Ticks> Lagrangian::value() const {
  Distances<Ticks> distances(problem_);
  std::vector<const Ticks*> own(problem_.arc_count());
  Ticks sum = constant_;
  for (int index = 0; index < problem_.commodity_count(); ++index) {
    const Commodity& commodity = problem_.commodity(index);
    if (!commodity.needs_route()) continue;
    const auto demand = static_cast<std::uint64_t>(problem_.demand(index));
    for (const auto& [arc, length] : own_lengths_[index]) own[arc] = &length;
    const std::optional<Ticks> distance =
        distances.between(commodity.origin, commodity.destination, index,
                          [&](int arc) { return own[arc] != nullptr ? *own[arc] : rates_[arc] * demand; });
    for (const auto& [arc, length] : own_lengths_[index]) own[arc] = nullptr;
    if (!distance) return std::nullopt;
    sum += *distance * commodity.count;
  }
  return sum;
}

bool Lagrangian::packs(int arc) const {
  Load weight = 0;
  for (const auto& [commodity, price] : link_prices_[arc])
    weight += problem_.demand(commodity) * problem_.commodity(commodity).count;
  return problem_.units(arc) == 1 && weight > problem_.capacity(arc);
}

Ticks Lagrangian::link_income(int arc) const {
  if (packs(arc)) return best_packing(problem_, arc, link_prices_[arc]);
  Ticks all;
  for (const auto& [commodity, price] : link_prices_[arc]) all += price * problem_.commodity(commodity).count;
  return all;
}

}  // namespace ndcl::proof
