#include "mip/prices.hpp"

#include <string>

#include "certificate/lagrangian.hpp"
#include "certificate/refusal.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {

Prices::Prices(const Instance& instance, const Certificate& certificate) try
    : arcs(instance.arcs().size()), own_lengths(instance.commodities().size()) {
  const proof::Root root(instance, certificate);
  const proof::Lagrangian& exact = root.lagrangian;
  const auto rounded = [&](const proof::Ticks& ticks) { return root.problem.money(ticks).nearest(); };
  for (int index = 0; index < instance.arc_count(); ++index) {
    OfArc& arc = arcs[index];
    arc.rate = rounded(exact.rate(index));
    arc.reduced_cost = rounded(exact.reduced_cost(index));
    for (const auto& [commodity, price] : exact.link_prices(index)) arc.links[commodity] = rounded(price);
    arc.packs = exact.packs(index);
    if (arc.packs) arc.link_income = rounded(exact.link_income(index));
  }
  for (int commodity = 0; commodity < instance.commodity_count(); ++commodity) {
    for (const auto& [arc, length] : exact.own_lengths(commodity)) own_lengths[commodity][arc] = rounded(length);
  }
  constant = rounded(exact.constant());
  cuts = root.cuts;
} catch (const proof::Refusal& refusal) {
  throw InputError(std::string("the certificate is refused: ") + refusal.what());
}

}  // namespace ndcl
