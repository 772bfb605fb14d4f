#pragma once

#include <cstdint>
#include <span>

#include "graph/network.hpp"
#include "ndcl/export.hpp"

namespace ndcl {

/// What flows add to a model, at least.
struct FlowSize {
  /// For a commodity on these arcs.
  void add(const Network& network, CommodityId commodity, std::span<const ArcId> arcs);

  std::int64_t sums = 0;       ///< The variables for a commodity and an arc.
  std::int64_t own_flows = 0;  ///< Those for one of several copies with a limit.
  std::int64_t nonzeros = 0;   ///< Without the linking rows.
};

/// The number of pairs of a commodity and a stated arc that the domain allows. Without service rules, it does not
/// visit them.
std::int64_t count_pairs(const Network& network);

/// Throws InputError if a model with these flows, and perhaps more, is too large.
void require_size(const FlowSize& part, const ExportOptions& options);

/// The same for one flow of each copy that has flows of its own, which no reduction can leave out.
void require_size_of_copies(const Network& network, const ExportOptions& options);

/// The same for the model that is not reduced.
void require_size(const Network& network, const ExportOptions& options);

}  // namespace ndcl
