#pragma once

#include <optional>

#include "model/numbers/exact.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl::proof {

/// What a certificate proves.
struct Proven {
  std::optional<Exact> bound;  ///< Rounded up to the step; none if there is no design at all.
  Exact step;

  /// Whether a bound in a file is no more than this one, but for the round-off of writing it.
  [[nodiscard]] bool covers(double claim) const;
};

/// Throws Refusal if the certificate is malformed, or proves less than it claims.
Proven verify(const Instance& instance, const Certificate& certificate);

}  // namespace ndcl::proof
