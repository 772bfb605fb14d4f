#include <algorithm>
#include <bit>

#include "certificate/branches.hpp"
#include "certificate/lagrangian.hpp"

namespace ndcl {
namespace proof {
namespace {

double proven_bound(const Instance& instance, const Certificate& certificate) {
  double value = Lagrangian(instance, certificate).value();
  if (!certificate.tree.nodes.empty()) value = std::max(value, least_leaf(instance, certificate.tree));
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
