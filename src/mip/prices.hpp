#pragma once

#include <map>
#include <vector>

#include "certificate/inequality.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl {

/// What a model takes from a certificate, in floating point. The checker works it out exactly first, so a file from
/// anywhere can add no false row, and prices that cancel lose no precision.
struct Prices {
  /// Throws InputError if the certificate is refused.
  Prices(const Instance& instance, const Certificate& certificate);

  struct OfLink {
    /// If positive, each unit that is built adds at least this to the Lagrangian; if negative, each that is not.
    double reduced_cost = 0;
    double opening_cost = 0;           ///< Building any unit adds at least this.
    std::map<ArcUse, double> linking;  ///< The multipliers of the linking inequalities.
    bool packs = false;                ///< Whether the priced copies overfill one unit.
    /// If they do, z units collect at most  base_income + unit_income * z  in those multipliers.
    double unit_income = 0;
    double base_income = 0;
  };

  ByLink<OfLink> links;
  ByArc<double> rates;                               ///< The length for each scaled unit of load.
  ByCommodity<std::map<ArcId, double>> own_lengths;  ///< Where the rate does not give them.
  double constant = 0;                               ///< The Lagrangian without its shortest paths.
  std::vector<proof::Inequality> cuts;
};

}  // namespace ndcl
