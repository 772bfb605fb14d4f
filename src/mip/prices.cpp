#include "mip/prices.hpp"

#include <algorithm>
#include <string>

#include "certificate/lagrangian.hpp"
#include "certificate/refusal.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

Prices::OfLink link_prices_of(const proof::Root& root, LinkId id) {
  const proof::Lagrangian& exact = root.lagrangian;
  const auto rounded = [&](const proof::Ticks& ticks) { return root.problem.money(ticks).nearest(); };
  Prices::OfLink link{.linking = {}, .packs = exact.packs(id)};
  for (const auto& [use, price] : exact.linking_prices(id)) link.linking[use] = rounded(price);
  const proof::Ticks& cost = exact.net_cost(id);
  const proof::Ticks income = exact.linking_income(id);
  const std::int64_t units = root.problem.units(id);
  if (units <= 1) {
    link.reduced_cost = rounded(cost - income);
    link.opening_cost = std::max(0.0, link.reduced_cost);
    link.unit_income = rounded(income);
    return link;
  }
  // The income does not grow in proportion to the units, so the link's term need not be least at either end.
  const proof::Ticks term = exact.term(id, {0, units});
  link.reduced_cost = cost < 0 ? rounded(cost) : std::max(0.0, rounded(cost - income));
  link.opening_cost = term < 0 ? 0 : std::max(0.0, rounded(exact.term(id, {1, units})));
  link.unit_income = cost < 0 ? 0 : rounded(cost);
  link.base_income = rounded(cost < 0 ? cost * units - term : -term);
  return link;
}

}  // namespace

Prices::Prices(const Instance& instance, const Certificate& certificate) try
    : own_lengths(instance.commodities().size()) {
  const proof::Root root(instance, certificate);
  const proof::Lagrangian& exact = root.lagrangian;
  const auto rounded = [&](const proof::Ticks& ticks) { return root.problem.money(ticks).nearest(); };
  for (const LinkId id : root.problem.links()) links.push_back(link_prices_of(root, id));
  for (const ArcId arc : root.problem.arcs()) rates.push_back(rounded(exact.rate(arc)));
  for (const CommodityId commodity : own_lengths.ids()) {
    for (const auto& [arc, length] : exact.own_lengths(commodity)) own_lengths[commodity][arc] = rounded(length);
  }
  constant = rounded(exact.constant());
  cuts = root.cuts;
} catch (const proof::Refusal& refusal) {
  throw InputError(std::string("the certificate is refused: ") + refusal.what());
}

}  // namespace ndcl
