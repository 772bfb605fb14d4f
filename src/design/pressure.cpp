#include "design/pressure.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {
namespace {

constexpr double first_price = 0.7;  // In base prices.
constexpr double least_price = 0.65;
constexpr double price_pace = 0.22;
constexpr double toll_pace = 0.23;
constexpr double toll_offset = 0.6;  // The share of the fixed cost that a first toll takes off the rent.

void make_elastic(const Guide& guide, Routing& routing) {
  for (int arc = 0; arc < routing.network().arc_count(); ++arc) routing.set_price(arc, 0);
  for (const int arc : routing.open_arcs()) {
    const Lane& lane = routing.lane(arc);
    if (lane.load + routing.network().instance.load_step() < lane.width) continue;
    const double paid = toll_offset * lane.fixed_cost / static_cast<double>(lane.capacity);
    routing.set_toll(arc, std::max(0.0, guide.rent(arc) - paid));
  }
}

void make_rigid(double base_price, Routing& routing) {
  for (int arc = 0; arc < routing.network().arc_count(); ++arc) {
    routing.set_price(
        arc, first_price * base_price + routing.stiffness() * routing.network().mean_demand + routing.lane(arc).toll);
  }
}

void adjust_tolls(double stiffness, Routing& routing) {
  for (const int arc : routing.open_arcs()) {
    const Lane& lane = routing.lane(arc);
    const double step = toll_pace * stiffness * static_cast<double>(lane.load - lane.width);
    routing.set_toll(arc, std::clamp(lane.toll + step, 0.0, 1e18));
  }
}

/// Each arc's price settles where the arc is overloaded for the tolerated share of the time.
void adjust_prices(double tolerance, double base_price, Routing& routing) {
  const double rise = std::exp(price_pace * (1 - tolerance));
  const double fall = std::exp(-price_pace * tolerance);
  for (const int arc : tolerance > 0 ? routing.open_arcs() : routing.overloaded_arcs()) {
    const Lane& lane = routing.lane(arc);
    const double price = lane.price * (lane.load > lane.width ? rise : fall);
    routing.set_price(arc, std::max(least_price * base_price, std::min(price, 1e18)));
  }
}

}  // namespace

void apply(const Pressure& pressure, const Guide& guide, double base_price, Routing& routing) {
  const double stiffness = pressure.stiffness * base_price / routing.network().mean_demand;
  if (stiffness > 0 && !routing.is_elastic()) make_elastic(guide, routing);
  if (stiffness == 0 && routing.is_elastic()) make_rigid(base_price, routing);
  routing.set_stiffness(stiffness);
  if (pressure.adjust && stiffness > 0) adjust_tolls(stiffness, routing);
  if (pressure.adjust && stiffness == 0) adjust_prices(pressure.tolerance, base_price, routing);
}

void price_overload(double multiple, const Guide& guide, double base_price, Routing& routing) {
  for (int arc = 0; arc < routing.network().arc_count(); ++arc) {
    routing.set_price(arc, multiple * (base_price + guide.rent(arc)));
  }
}

}  // namespace ndcl
