#include "certificate/lagrangian.hpp"

#include <algorithm>

#include "certificate/distances.hpp"
#include "certificate/loading.hpp"
#include "certificate/packing.hpp"
#include "certificate/refusal.hpp"

namespace ndcl::proof {
namespace {

const Instance& matching(const Instance& instance, const Certificate& certificate) {
  require(certificate.instance == fingerprint(instance), "it was written for another instance");
  return instance;  // NOLINT(bugprone-return-const-ref-from-parameter): it only passes through.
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

ByLink<Units> all_units(const Problem& problem) {
  ByLink<Units> units(problem.links().size());
  for (const LinkId link : problem.links()) units[link].most = problem.units(link);
  return units;
}

Root::Root(const Instance& instance, const Certificate& certificate)
    : problem(matching(instance, certificate)),
      cuts(rebuild_all(problem, derivations_of(certificate), "cut")),
      lagrangian(problem, prices_of(certificate), cuts, all_units(problem)) {}

Lagrangian::Lagrangian(const Problem& problem, const Certificate::Leaf& prices, const std::vector<Inequality>& cuts,
                       const ByLink<Units>& units)
    : problem_(problem), linking_prices_(problem.links().size()), own_lengths_(problem.commodities().size()) {
  relax_capacities(prices.capacity_prices);
  relax_linking(prices.link_prices);
  require(prices.cut_prices.size() == cuts.size(), "a leaf does not have one price for each cut");
  for (std::size_t index = 0; index < cuts.size(); ++index)
    relax_cut(cuts[index], problem.ticks(prices.cut_prices[index]));
  complete_lengths();
  for (const LinkId link : problem.links()) constant_ += term(link, units[link]);
}

// Alpha is the price of a whole unit's capacity. It is rounded down to a whole price for each scaled unit of load.
void Lagrangian::relax_capacities(const std::vector<double>& prices) {
  require(std::ssize(prices) == problem_.links().size(), "it does not have one capacity price for each arc");
  ByLink<Ticks> per_load;
  per_load.reserve(prices.size());
  net_costs_.reserve(prices.size());
  for (const LinkId link : problem_.links()) {
    const Ticks alpha = problem_.ticks(prices[link.number()]);
    const Load capacity = problem_.capacity(link);
    per_load.push_back(capacity > 0 ? alpha / capacity : 0);
    net_costs_.push_back(problem_.fixed_cost(link) - per_load[link] * capacity);
  }
  rates_.reserve(problem_.arcs().size());
  for (const ArcId arc : problem_.arcs()) rates_.push_back(problem_.unit_cost(arc) + per_load[problem_.link_of(arc)]);
}

void Lagrangian::relax_linking(const std::vector<Certificate::LinkPrice>& prices) {
  for (const Certificate::LinkPrice& stated : prices) {
    const ArcUse use{require_index(stated.arc, problem_.arcs(), "arc"),
                     require_index(stated.commodity, problem_.commodities(), "commodity")};
    require(problem_.commodity(use.commodity).needs_route(), "a priced commodity needs no route");
    const Ticks ticks = problem_.ticks(stated.price);
    require(linking_prices_[problem_.link_of(use.arc)].emplace(use, ticks).second, "a link is priced twice");
    own_lengths_[use.commodity].emplace(use.arc, ticks);
  }
}

void Lagrangian::relax_cut(const Inequality& cut, const Ticks& price) {
  if (price == 0) return;
  constant_ += price * Ticks(cut.least);
  for (const auto& [link, coefficient] : cut.design) net_costs_[link] -= price * Ticks(coefficient);
  for (const auto& [use, coefficient] : cut.flow) own_lengths_[use.commodity][use.arc] -= price * Ticks(coefficient);
}

// A simple route passes an arc at most once, so a negative length gains each copy no more than its size.
void Lagrangian::complete_lengths() {
  for (const CommodityId commodity : problem_.commodities()) {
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
  ByArc<const Ticks*> own(problem_.arcs().size());
  Ticks sum = constant_;
  for (const CommodityId id : problem_.commodities()) {
    const Problem::Demand& commodity = problem_.commodity(id);
    if (!commodity.needs_route()) continue;
    const auto demand = static_cast<std::uint64_t>(commodity.demand);
    for (const auto& [arc, length] : own_lengths_[id]) own[arc] = &length;
    const std::optional<Ticks> distance =
        distances.between(commodity.origin, commodity.destination, id,
                          [&](ArcId arc) { return own[arc] != nullptr ? *own[arc] : rates_[arc] * demand; });
    for (const auto& [arc, length] : own_lengths_[id]) own[arc] = nullptr;
    if (!distance) return std::nullopt;
    sum += *distance * commodity.count;
  }
  return sum;
}

bool Lagrangian::packs(LinkId link) const {
  Load weight = 0;
  for (const auto& [use, price] : linking_prices_[link])
    weight += problem_.demand(use.commodity) * problem_.commodity(use.commodity).count;
  return problem_.units(link) > 0 && weight > problem_.capacity(link);
}

Ticks Lagrangian::linking_income(LinkId link) const {
  if (problem_.units(link) == 1 && packs(link)) return best_packing(problem_, link, linking_prices_[link]);
  Ticks all;
  for (const auto& [use, price] : linking_prices_[link]) all += price * problem_.commodity(use.commodity).count;
  return all;
}

Ticks Lagrangian::term(LinkId link, Units units) const {
  if (units.most == 0) return 0;
  const Ticks& cost = net_costs_[link];
  if (problem_.units(link) > 1 && packs(link)) return least_loading(problem_, link, linking_prices_[link], cost, units);
  const Ticks built = cost * (cost < 0 ? units.most : std::max<std::int64_t>(1, units.least)) - linking_income(link);
  return units.least > 0 || built < 0 ? built : 0;
}

}  // namespace ndcl::proof
