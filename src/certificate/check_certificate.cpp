#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "certificate/distances.hpp"
#include "certificate/inequality.hpp"

namespace ndcl {
namespace proof {
namespace {

using Real = long double;

constexpr double infinity = std::numeric_limits<double>::infinity();

void require_price(double price) { require(price >= 0 && price < 1e200, "a multiplier is negative or out of range"); }

/// The Lagrangian function at the certificate's multipliers.
class Lagrangian {
 public:
  Lagrangian(const Instance& instance, const Certificate& certificate)
      : instance_(instance),
        capacity_prices_(certificate.capacity_prices),
        links_(instance.arcs().size()),
        rebates_(instance.arcs().size()),
        tolls_(instance.commodities().size()) {
    require(capacity_prices_.size() == instance.arcs().size(), "it does not have one capacity price for each arc");
    std::for_each(capacity_prices_.begin(), capacity_prices_.end(), require_price);
    for (const auto& [arc, commodity, price] : certificate.link_prices) {
      require_index(arc, instance.arc_count(), "arc");
      require_index(commodity, instance.commodity_count(), "commodity");
      require_price(price);
      require(instance.commodities()[commodity].needs_route(), "a priced commodity needs no route");
      require(links_[arc].emplace(commodity, price).second, "a link is priced twice");
      tolls_[commodity][arc] += price;
    }
    for (std::size_t index = 0; index < certificate.cuts.size(); ++index) {
      try {
        relax(certificate.cuts[index]);
      } catch (const Refusal& refusal) {
        throw Refusal(fmt::format("cut {}: {}", index + 1, refusal.what()));
      }
    }
  }

  /// Less an allowance for round-off. Infinite if a commodity has no path.
  double value() {
    const Distances distances(instance_);
    for (int index = 0; index < instance_.commodity_count(); ++index) {
      const Commodity& commodity = instance_.commodities()[index];
      if (!commodity.needs_route()) continue;
      const auto length_of = [&](int arc) { return length(index, arc); };
      for (const auto& [arc, toll] : tolls_[index]) {
        require(!distances.fits(index, arc) || length_of(arc) >= 0, "the multipliers make an arc's length negative");
      }
      const auto distance = distances.between<Real>(commodity.origin, commodity.destination, index, length_of);
      if (!distance) return infinity;
      add(*distance * static_cast<Real>(commodity.count));
    }
    for (int arc = 0; arc < instance_.arc_count(); ++arc) {
      const Real earned = capacity_prices_[arc] + link_income(arc) + rebates_[arc];
      const Real loss = std::max<Real>(0, earned - instance_.arcs()[arc].fixed_cost);
      add(-loss * static_cast<Real>(instance_.usable_units(arc)));
    }
    return static_cast<double>(sum_ - 1e-13L * magnitude_);
  }

 private:
  void add(Real term) {
    sum_ += term;
    magnitude_ += std::abs(term);
  }

  void relax(const Certificate::PricedCut& cut) {
    require_price(cut.price);
    const Inequality row = rebuild(instance_, cut.derivation);
    add(cut.price * static_cast<Real>(row.least));
    for (const auto& [arc, coefficient] : row.design) rebates_[arc] += cut.price * static_cast<Real>(coefficient);
    for (const auto& [link, coefficient] : row.flow) {
      tolls_[link.first][link.second] -= cut.price * static_cast<Real>(coefficient);
    }
  }

  [[nodiscard]] Real length(int commodity, int arc) const {
    const auto demand = static_cast<Real>(instance_.scaled_demand(commodity));
    const auto toll = tolls_[commodity].find(arc);
    return demand * instance_.arcs()[arc].unit_cost / instance_.load_scale() +
           demand * capacity_prices_[arc] / static_cast<Real>(instance_.usable_capacity(arc)) +
           (toll == tolls_[commodity].end() ? 0 : toll->second);
  }

  /// The most that one unit of the arc can collect in link prices: a knapsack if it can be built only once.
  [[nodiscard]] Real link_income(int arc) const {
    Real all = 0;
    Load weight = 0;
    for (const auto& [commodity, price] : links_[arc]) {
      all += price * static_cast<Real>(instance_.commodities()[commodity].count);
      weight += instance_.scaled_demand(commodity) * instance_.commodities()[commodity].count;
    }
    const Load capacity = instance_.usable_capacity(arc);
    if (instance_.usable_units(arc) != 1 || weight <= capacity) return all;

    // Rounding weights and capacity down to whole cells keeps every packing that fits.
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

  const Instance& instance_;
  const std::vector<double>& capacity_prices_;
  std::vector<std::map<int, double>> links_;  ///< By arc, then commodity.
  std::vector<Real> rebates_;                 ///< What the cuts take off each arc's fixed cost.
  std::vector<std::map<int, Real>> tolls_;    ///< By commodity, then arc: link prices and the cuts' flow terms.
  Real sum_ = 0;
  Real magnitude_ = 0;
};

double proven_bound(const Instance& instance, const Certificate& certificate) {
  require(certificate.instance == fingerprint(instance), "it was written for another instance");
  const double value = Lagrangian(instance, certificate).value();
  if (value > instance.cost_ceiling()) return infinity;
  require(certificate.lower_bound.has_value(), "it claims infeasibility, but does not prove it");
  const double bound = instance.round_up(value);
  if (!(*certificate.lower_bound <= bound * (1 + 1e-14))) {
    throw Refusal(fmt::format("it claims the bound {}, but proves only {}", *certificate.lower_bound, bound));
  }
  return bound;
}

}  // namespace
}  // namespace proof

std::string fingerprint(const Instance& instance) {
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a over each number's eight bytes, least significant first
  const auto mix = [&](auto... numbers) {
    for (const double number : {static_cast<double>(numbers)...}) {
      const auto bits = std::bit_cast<std::uint64_t>(number + 0.0);
      for (int shift = 0; shift < 64; shift += 8) hash = (hash ^ ((bits >> shift) & 0xff)) * 0x100000001b3;
    }
  };
  mix(instance.node_count(), instance.arc_count(), instance.commodity_count());
  for (const Arc& arc : instance.arcs()) {
    mix(arc.tail, arc.head, arc.fixed_cost, arc.unit_cost, arc.capacity, arc.max_units);
  }
  for (const Commodity& item : instance.commodities()) mix(item.origin, item.destination, item.demand, item.count);
  return fmt::format("{:016x}", hash);
}

CertificateReport check_certificate(const Instance& instance, const Certificate& certificate) {
  try {
    return {.proven_bound = proof::proven_bound(instance, certificate)};
  } catch (const proof::Refusal& refusal) {
    return {.refusal = refusal.what()};
  }
}

}  // namespace ndcl
