#pragma once

#include <vector>

#include "ndcl/scenario.hpp"

namespace ndcl {

struct Edited {
  Instance instance;
  std::vector<bool> forced;  ///< By arc.
};

/// Throws InvalidRow for the change at fault.
Edited edit(const Instance& instance, const Scenario& scenario);

/// To 12 significant digits, so that 3 times 1.1 is 3.3.
double tidy(double value);

}  // namespace ndcl
