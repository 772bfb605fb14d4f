#pragma once

#include <optional>
#include <vector>

#include "appraisal/given_names.hpp"
#include "ndcl/solution.hpp"

// The steps from a design's tables to the design.
namespace ndcl {

/// A route as a table states it. It may leave its commodity, its copies and its arcs to be worked out.
struct StatedRoute {
  std::size_t offset = 0;          ///< Of its first row.
  std::optional<int> commodity{};  ///< -1 if the instance lacks it.
  int origin = -1;
  int destination = -1;
  std::optional<std::int64_t> count{};
  std::optional<double> amount{};
  std::vector<NamedStep> steps{};
  std::vector<NamedStep> backup{};
};

std::vector<OpenArc> read_open_arcs(GivenTable& table, const Instance& instance, GivenNames& names);
std::vector<StatedRoute> read_routes(GivenTable& table, const Instance& instance, GivenNames& names);

/// Gives each its `commodity` and its `count`. One that stands for several commodities is repeated.
void assign_commodities(std::vector<StatedRoute>& routes, const Source& source, const Instance& instance,
                        GivenNames& names);

/// Chooses an arc for each step that names only its ends. Among parallel arcs, those in `open_arcs` come first.
std::vector<Route> choose_arcs(const std::vector<StatedRoute>& routes, const std::vector<OpenArc>& open_arcs,
                               const Source& source, const Instance& instance, GivenNames& names);

}  // namespace ndcl
