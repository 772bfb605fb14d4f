#include "model/splitting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "model/numbers/decimal.hpp"
#include "model/numbers/exact.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/split.hpp"
#include "rules/vehicles/model/second_measure.hpp"

namespace ndcl {
namespace {

/// Names the greatest common divisor of the demands, unless that makes too many copies.
std::string advice_on_unit(const std::vector<Commodity>& commodities) {
  int places = 0;
  for (const Commodity& commodity : commodities) places = std::max(places, Decimal(commodity.demand).places());
  BigInt divisor;
  BigInt total;
  for (const Commodity& commodity : commodities) {
    const BigInt demand = Exact(commodity.demand).scaled(places);
    divisor = gcd(divisor, demand);
    total += demand * commodity.count;
  }
  if (total > divisor * limits::copies)
    return fmt::format("no unit divides all demands into at most {} copies, so round them", limits::copies);
  return fmt::format("--split {} would do", Exact(divisor, -places).nearest());
}

}  // namespace

void validate_split_unit(double unit) {
  if (!(unit > 0 && unit <= limits::magnitude))
    throw InputError(
        fmt::format("the unit to split into must be above 0 and at most {:g}, not {}", limits::magnitude, unit));
}

std::optional<std::int64_t> copies_of(double unit, double demand, std::int64_t count) {
  const int places = std::max(Decimal(unit).places(), Decimal(demand).places());
  BigInt each;
  BigInt rest;
  divide_qr(Exact(demand).scaled(places), Exact(unit).scaled(places), each, rest);
  if (rest != 0) return std::nullopt;
  return static_cast<std::int64_t>(std::min(each * count, BigInt(limits::copies + 1)));
}

double shared_price(double price, std::int64_t loads, std::int64_t copies) {
  return (Exact(price) * Exact(loads, 0)).divided_by(Exact(copies, 0)).first.nearest();
}

bool split_commodity(Commodity& commodity, double unit) {
  if (commodity.demand == 0) return true;
  const std::optional<std::int64_t> each = copies_of(unit, commodity.demand, 1);
  if (!each) return false;
  if (commodity.unserved_cost) commodity.unserved_cost = shared_price(*commodity.unserved_cost, 1, *each);
  commodity.count = static_cast<std::int64_t>(std::min<Wide>(Wide{*each} * commodity.count, limits::copies + 1));
  commodity.demand = unit;
  if (*each > 0) commodity.second_demand = second_demand_of_part(commodity.second_demand, *each);
  return true;
}

Instance split(const Instance& instance, double unit) {
  validate_split_unit(unit);
  std::vector<Commodity> commodities = instance.commodities();
  Splitting splitting{unit};
  std::int64_t copies = 0;
  for (std::size_t row = 0; row < commodities.size(); ++row) {
    Commodity& commodity = commodities[row];
    const auto fail = [&](const std::string& cause) {
      throw InvalidRow(
          InvalidRow::Table::commodities, row,
          fmt::format("commodity {}: {}; {}", commodity.id, cause, advice_on_unit(instance.commodities())));
    };
    splitting.loads.push_back(instance.splitting() ? instance.splitting()->loads[row] : commodity.count);
    if (!split_commodity(commodity, unit))
      fail(fmt::format("its demand {} is no multiple of {}", commodity.demand, unit));
    copies += commodity.count;
    if (copies > limits::copies)
      fail(fmt::format("the copies of {} add up to more than the limit of {}", unit, limits::copies));
  }
  return {instance.nodes(),     instance.arcs(),      std::move(commodities),
          instance.geography(), std::move(splitting), instance.layout()};
}

}  // namespace ndcl
