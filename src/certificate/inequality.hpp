#pragma once

#include <map>
#include <vector>

#include "certificate/problem.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl::proof {

/// sum design[v] * (design variable v) + sum flow[a, k] * (copies of k on arc a) >= least.
struct Inequality {
  std::map<VariableId, Wide> design;
  std::map<ArcUse, Wide> flow;
  Wide least = 0;
  bool counts_spare_units = false;  ///< Whether they count with their variable.
  std::vector<ArcId> weighed{};     ///< On these, each commodity's flow has minus its second demand as a coefficient.
};

/// The inequality that a derivation proves. Throws Refusal if it proves none.
Inequality rebuild(const Problem& problem, const Derivation& derivation);

/// A refusal names the cut by `label` and its number.
std::vector<Inequality> rebuild_all(const Problem& problem, const std::vector<Derivation>& cuts, const char* label);

}  // namespace ndcl::proof
