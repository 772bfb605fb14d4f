#pragma once

#include <vector>

#include "what_if/arc_editor.hpp"

namespace ndcl {

struct Edited {
  Instance instance;
  std::vector<Forced> forced;  ///< By arc.
};

/// Throws InvalidRow for the change at fault.
Edited edit(const Instance& instance, const Scenario& scenario);

}  // namespace ndcl
