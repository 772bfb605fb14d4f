#include "certificate/lagrangian.hpp"

#include <algorithm>
#include <cmath>

#include "certificate/distances.hpp"

namespace ndcl::proof {
namespace {

void require_price(double price) { require(price >= 0 && price < 1e200, "a multiplier is negative or out of range"); }

const Instance& own(const Instance& instance, const Certificate& certificate) {
  require(certificate.instance == fingerprint(instance), "it was written for another instance");
  return instance;
}

}  // namespace

std::vector<Units> all_units(const Instance& instance) {
  std::vector<Units> units(instance.arcs().size());
  for (int arc = 0; arc < instance.arc_count(); ++arc) units[arc].most = instance.usable_units(arc);
  return units;
}

std::vector<Inequality> rebuild_all(const Instance& instance, const std::vector<Derivation>& cuts, const char* label) {
  std::vector<Inequality> rows;
  try {
    for (const Derivation& cut : cuts) rows.push_back(rebuild(instance, cut));
  } catch (const Refusal& refusal) {
    throw Refusal(fmt::format("{} {}: {}", label, rows.size() + 1, refusal.what()));
  }
  return rows;
}

Lagrangian::Lagrangian(const Instance& instance, const Certificate& certificate)
    : Lagrangian(own(instance, certificate), certificate.capacity_prices, certificate.link_prices,
                 all_units(instance)) {
  std::vector<Derivation> derivations(certificate.cuts.size());
  std::ranges::transform(certificate.cuts, derivations.begin(), &Certificate::PricedCut::derivation);
  cuts_ = rebuild_all(instance, derivations, "cut");
  for (std::size_t index = 0; index < cuts_.size(); ++index) relax(cuts_[index], certificate.cuts[index].price);
  require_lengths();
}

Lagrangian::Lagrangian(const Instance& instance, const Certificate::Leaf& leaf, const std::vector<Inequality>& cuts,
                       std::vector<Units> units)
    : Lagrangian(instance, leaf.capacity_prices, leaf.link_prices, std::move(units)) {
  require(leaf.cut_prices.size() == cuts.size(), "a leaf does not have one price for each cut");
  for (std::size_t index = 0; index < cuts.size(); ++index) relax(cuts[index], leaf.cut_prices[index]);
  require_lengths();
}

Lagrangian::Lagrangian(const Instance& instance, const std::vector<double>& capacity_prices,
                       const std::vector<Certificate::LinkPrice>& link_prices, std::vector<Units> units)
    : instance_(instance),
      capacity_prices_(capacity_prices),
      units_(std::move(units)),
      links_(instance.arcs().size()),
      rebates_(instance.arcs().size()),
      tolls_(instance.commodities().size()) {
  require(capacity_prices_.size() == instance.arcs().size(), "it does not have one capacity price for each arc");
  std::for_each(capacity_prices_.begin(), capacity_prices_.end(), require_price);
  for (const auto& [arc, commodity, price] : link_prices) {
    require_index(arc, instance.arc_count(), "arc");
    require_index(commodity, instance.commodity_count(), "commodity");
    require_price(price);
    require(instance.commodities()[commodity].needs_route(), "a priced commodity needs no route");
    require(links_[arc].emplace(commodity, price).second, "a link is priced twice");
    tolls_[commodity][arc] += price;
  }
  for (int arc = 0; arc < instance.arc_count(); ++arc) incomes_.push_back(find_income(arc));
}

void Lagrangian::require_lengths() const {
  const Distances distances(instance_);
  for (int index = 0; index < instance_.commodity_count(); ++index) {
    for (const auto& [arc, toll] : tolls_[index]) {
      require(!distances.fits(index, arc) || length(index, arc) >= 0, "the multipliers make an arc's length negative");
    }
  }
}

double Lagrangian::value() const {
  const Distances distances(instance_);
  Real paths = 0;
  for (int index = 0; index < instance_.commodity_count(); ++index) {
    const Commodity& commodity = instance_.commodities()[index];
    if (!commodity.needs_route()) continue;
    const auto distance = distances.between<Real>(commodity.origin, commodity.destination, index,
                                                  [&](int arc) { return length(index, arc); });
    if (!distance) return infinity;
    paths += *distance * static_cast<Real>(commodity.count);
  }
  return value(paths);
}

double Lagrangian::value(Real paths) const {
  Real design = 0;
  Real magnitude = cut_magnitude_ + paths;
  for (int arc = 0; arc < instance_.arc_count(); ++arc) {
    const Real each = reduced_cost(arc);
    const Real term = each * static_cast<Real>(each < 0 ? units_[arc].most : units_[arc].least);
    design += term;
    magnitude += std::abs(term);
  }
  return static_cast<double>(cut_value_ + paths + design - 1e-13L * magnitude);
}

Real Lagrangian::rate(int arc) const {
  return static_cast<Real>(instance_.arcs()[arc].unit_cost) / instance_.load_scale() +
         capacity_prices_[arc] / static_cast<Real>(instance_.usable_capacity(arc));
}

Real Lagrangian::reduced_cost(int arc) const {
  return instance_.arcs()[arc].fixed_cost - (capacity_prices_[arc] + incomes_[arc] + rebates_[arc]);
}

void Lagrangian::relax(const Inequality& row, double price) {
  require_price(price);
  if (price == 0) return;
  cut_value_ += price * static_cast<Real>(row.least);
  cut_magnitude_ += price * std::abs(static_cast<Real>(row.least));
  for (const auto& [arc, coefficient] : row.design) rebates_[arc] += price * static_cast<Real>(coefficient);
  for (const auto& [link, coefficient] : row.flow) {
    tolls_[link.first][link.second] -= price * static_cast<Real>(coefficient);
  }
}

Real Lagrangian::length(int commodity, int arc) const {
  const auto toll = tolls_[commodity].find(arc);
  return static_cast<Real>(instance_.scaled_demand(commodity)) * rate(arc) +
         (toll == tolls_[commodity].end() ? 0 : toll->second);
}

bool Lagrangian::packs(int arc) const {
  Load weight = 0;
  for (const auto& [commodity, price] : links_[arc]) {
    weight += instance_.scaled_demand(commodity) * instance_.commodities()[commodity].count;
  }
  return instance_.usable_units(arc) == 1 && weight > instance_.usable_capacity(arc);
}

Real Lagrangian::find_income(int arc) const {
  if (!packs(arc)) {
    Real all = 0;
    for (const auto& [commodity, price] : links_[arc]) {
      all += price * static_cast<Real>(instance_.commodities()[commodity].count);
    }
    return all;
  }

  // Rounding weights and capacity down to whole cells keeps every packing that fits.
  const Load capacity = instance_.usable_capacity(arc);
  const Load cell = ceil_divide(capacity, knapsack_cells);
  std::vector<Real> best(capacity / cell + 1, 0);
  for (const auto& [commodity, price] : links_[arc]) {
    std::int64_t left = instance_.commodities()[commodity].count;
    for (std::int64_t batch = 1; left > 0; left -= batch, batch = std::min(2 * batch, left)) {
      const Load size = instance_.scaled_demand(commodity) / cell * batch;
      for (Load room = capacity / cell; room >= size; --room) {
        best[room] = std::max(best[room], best[room - size] + price * static_cast<Real>(batch));
      }
    }
  }
  return best.back();
}

}  // namespace ndcl::proof
