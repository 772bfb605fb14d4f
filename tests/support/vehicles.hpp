#pragma once

#include <functional>
#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"
#include "runtime/random.hpp"

// Returning fleets and the second measure by brute force. It shares no code with the engine or the check.
namespace ndcl::test {

/// A tiny instance of any earlier kind, trees and limits included, with fleets, a second measure, or both.
Instance tiny_vehicles(Random& random);
Instance without_vehicles(const Instance& instance);

/// Whether the design's units hold its second loads, and all its fleets return.
bool keeps_vehicles(const Instance& instance, const Design& design);

/// What these units, by size, cost on the arc with this index; infinite if it may not have them.
using UnitPrice = std::function<double(int, const std::vector<std::int64_t>&)>;
double list_price(const Arc& arc, const std::vector<std::int64_t>& units);

struct Equipment {
  std::vector<OpenArc> open_arcs{};
  double cost = 0;  ///< Infinite if there is none.
};
/// The cheapest units for the design's routes that keep all rules.
Equipment cheapest_equipment(const Instance& instance, const Design& design, const UnitPrice& price);

}  // namespace ndcl::test
