#pragma once

#include <string>
#include <vector>

#include "model/index.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// The returning fleets that some sizes name. A *stop* is a fleet at a node where one of its arcs ends.
struct StatedFleets {
  /// A size that belongs to a fleet, on an arc that is no loop.
  struct Leg {
    int arc = 0;
    int size = 0;
    int tail = 0;  ///< Both are stops.
    int head = 0;
  };
  struct Stop {
    int fleet = 0;
    int node = 0;
  };
  struct Fleet {
    std::string name;
    IndexRange<int> legs{};
    IndexRange<int> stops{};
  };

  explicit StatedFleets(const std::vector<Arc>& arcs);

  std::vector<Fleet> fleets;  ///< In the order of their names.
  std::vector<Leg> legs;
  std::vector<Stop> stops;
};

bool has_fleet(const Arc& arc);
/// Whether it has a fleet or a limit in the second measure, so that its units do not follow from one load.
bool is_ruled_by_vehicles(const Arc& arc);
/// Throws InvalidRow if a two-way arc has a fleet, or if a fleet could need too many vehicles to count.
void validate_fleets(const Instance& instance);

/// The legs that may have a unit, but lie on no round trip of their fleet. No design has a unit there.
std::vector<StatedFleets::Leg> dead_ends(const Instance& instance);
/// A sentence that names the nodes from which those vehicles cannot return; empty if there is no dead end.
std::string explain_dead_ends(const Instance& instance);

/// The design check's part: one sentence for each stop at which vehicles are left over or missing.
std::vector<std::string> imbalances_in(const Instance& instance, const Design& design);

/// By arc and size: some cheapest design has no more units than these.
std::vector<std::vector<std::int64_t>> most_useful_units(const Instance& instance);

/// What the fingerprint takes of both rules; empty without them.
std::vector<double> vehicle_numbers(const Instance& instance);

}  // namespace ndcl
