#pragma once

#include <cstdint>
#include <vector>

#include "formats/tntp/tntp_lines.hpp"

namespace ndcl::tntp {

/// The trips from one zone to another.
struct Trip {
  Place place;
  NodeNumber origin = 0;
  NodeNumber destination = 0;
  double flow = 0;
  std::int64_t trucks = 0;
};

/// Reads a trip table and scales it to the trucks of the options. Returns the pairs of zones that get a truck, in the
/// order of their numbers, and warns of the trips that get none.
std::vector<Trip> read_trips(const Source& source, const ReadOptions& options);

}  // namespace ndcl::tntp
