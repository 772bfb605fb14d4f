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

  struct OfArc {
    double rate = 0;              ///< The length for each scaled unit of load.
    double reduced_cost = 0;      ///< What one unit adds to the Lagrangian.
    std::map<int, double> links;  ///< By commodity.
    bool packs = false;           ///< Whether the priced copies overfill the arc.
    double link_income = 0;       ///< The most that one unit can collect in link prices.
  };

  std::vector<OfArc> arcs;
  std::vector<std::map<int, double>> own_lengths;  ///< By commodity and arc, where the rate does not give them.
  double constant = 0;                             ///< The Lagrangian without its shortest paths.
  std::vector<proof::Inequality> cuts;
};

}  // namespace ndcl
