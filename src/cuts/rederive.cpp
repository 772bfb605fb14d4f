#include "cuts/rederive.hpp"

#include "certificate/inequality.hpp"

namespace ndcl {
namespace {

CutFamily family_of(const Derivation& derivation) {
  if (const auto* cutset = std::get_if<CutsetDerivation>(&derivation))
    return cutset->flow_arcs.empty() ? CutFamily::cover : CutFamily::flow_cover;
  return std::holds_alternative<ThreePartitionDerivation>(derivation) ? CutFamily::three_partition
                                                                      : CutFamily::incompatible;
}

}  // namespace

std::optional<Cut> rederive(const Network& network, const Derivation& derivation) {
  proof::Inequality row;
  try {
    row = proof::rebuild(network.instance, derivation);
  } catch (const proof::Refusal&) {
    return std::nullopt;
  }
  Cut cut{.family = family_of(derivation), .derivation = derivation, .least = row.least};
  for (const auto& [arc, coefficient] : row.design) cut.add_units(arc, static_cast<Load>(coefficient));
  for (const auto& [pair, coefficient] : row.flow) {
    const auto [commodity, arc] = pair;
    if (network.commodities[commodity].demand <= network.arcs[arc].width)
      cut.flow.push_back({arc, commodity, static_cast<Load>(coefficient)});
  }
  if (cut.design.empty() && cut.flow.empty()) return std::nullopt;
  return cut;
}

}  // namespace ndcl
