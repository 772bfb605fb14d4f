#pragma once

#include <optional>
#include <span>

#include "cuts/cut.hpp"
#include "cuts/node_set.hpp"
#include "runtime/random.hpp"

// One separation routine a family. Each returns its most violated cut, if any, and adds to `work` what it did,
// in rough nanoseconds.
namespace ndcl {

/// Estimates of less than this many links' worth are the noise of the running averages.
inline constexpr double least_violation = 0.01;
/// Violations this near differ only by round-off, so the first cut stays.
inline constexpr double tied_violation = 1e-9;
/// Flow terms cost more to relax than design terms, so an arc counts its flow only if that gains this share of rho.
inline constexpr double flow_term_margin = 0.003;

std::optional<Cut> separate_cover(const FractionalPoint& point, const Border& border, double& work);

std::optional<Cut> separate_flow_cover(const FractionalPoint& point, const Border& border, Random& random,
                                       double& work);

/// The parts are S1 and S2; with `reversed`, types 3 and 4 are sought instead of 1 and 2.
std::optional<Cut> separate_three_partition(const FractionalPoint& point, std::span<const NodeId> first,
                                            std::span<const NodeId> second, bool reversed, double& work);

/// Prices a group of saturated arcs that grows from `seed_arc`.
std::optional<Cut> separate_incompatible(const FractionalPoint& point, ArcId seed_arc, Random& random, double& work);

/// Merges nodes into the parts of a partition, in an order that is partly random.
std::optional<Cut> separate_forest(const FractionalPoint& point, Random& random, double& work);

// The cut of a derivation that may come from another instance, or none if it gives no valid one here. The indices
// must be in range and must not repeat.
std::optional<Cut> derive_three_partition(const Network& network, const ThreePartitionDerivation& derivation);
std::optional<Cut> derive_incompatible(const Network& network, const IncompatibleDerivation& derivation);
std::optional<Cut> derive_partition(const Network& network, PartitionDerivation derivation);
Cut derive_forest(const Network& network, ForestDerivation derivation);

}  // namespace ndcl
