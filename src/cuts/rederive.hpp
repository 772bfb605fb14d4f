#pragma once

#include <optional>

#include "cuts/cut.hpp"

namespace ndcl {

/// The cut that a derivation from anywhere proves for this network, if any.
std::optional<Cut> rederive(const Network& network, const Derivation& derivation);

}  // namespace ndcl
