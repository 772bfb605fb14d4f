#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "ndcl/instance.hpp"

// Seeded test instances, all feasible by construction. Bad parameters throw InputError.
namespace ndcl {

struct NetworkRecipe {
  int nodes = 49;
  int degree = 6;  ///< Arcs per node in `random`; nearest neighbours in `geometric`.
  int commodities = 100;
  int capacity = 4;
  int max_demand = 1;      ///< Demands are drawn from 1 to this.
  double fixed_ratio = 5;  ///< The mean ratio of an arc's fixed cost to its unit cost.
  int reach = 0;           ///< If positive, no destination is more than this many arcs from its origin.
  std::uint64_t seed = 1;
};

/// Random points in a square, each joined both ways to its nearest neighbours.
Instance generate_geometric(const NetworkRecipe& recipe);
/// A square lattice with arcs both ways.
Instance generate_grid(const NetworkRecipe& recipe);
/// A ring and random arcs, with costs unrelated to any geometry.
Instance generate_random(const NetworkRecipe& recipe);

/// Elements of X, Y and Z, numbered from 1.
using Triple = std::array<int, 3>;

/// The reduction from 3-dimensional matching, with L = 2 and epsilon = 1/2.
Instance generate_matching(const std::vector<Triple>& triples);
/// Random triples that hide a perfect matching, so that generate_matching has the optimum 6 * size.
std::vector<Triple> planted_triples(int size, int triples_per_element, std::uint64_t seed);
/// Three numbers a line.
std::vector<Triple> read_triples(const std::filesystem::path& file);

}  // namespace ndcl
