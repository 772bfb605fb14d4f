#pragma once

#include <fmt/core.h>

#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

#include "model/decimal.hpp"
#include "ndcl/certificate.hpp"

// The certificate checker is plain on purpose, and uses nothing but the instance.
namespace ndcl::proof {

/// Why a certificate does not hold.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char* otherwise) {
  if (!condition) throw Refusal(otherwise);
}

inline void require_index(int index, int count, const char* kind) {
  if (index < 0 || index >= count) throw Refusal(fmt::format("there is no {} with the index {}", kind, index));
}

/// sum design[a] * (units of a) + sum flow[k, a] * (copies of k on a) >= least.
struct Inequality {
  std::map<int, Wide> design;
  std::map<std::pair<int, int>, Wide> flow;
  Wide least = 0;
};

/// The inequality that a derivation proves. Throws Refusal if it proves none.
Inequality rebuild(const Instance& instance, const Derivation& derivation);

}  // namespace ndcl::proof
