#pragma once

#include <optional>

#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"

namespace ndcl::proof {

/// The checker's own relaxation of an instance whose loads do not fit 18 digits. docs/certificates.md has the rule.
struct Shortened {
  Instance instance;
  Exact overcharge;  ///< The most by which a design with simple routes costs more there than as stated.
};

/// None if the loads fit as they are.
std::optional<Shortened> shorten_loads(const Instance& stated);

}  // namespace ndcl::proof
