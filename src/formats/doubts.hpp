#pragma once

#include <vector>

#include "formats/records/record.hpp"

// Warnings about instances that are valid, but unlikely to be what their tables were meant to say.
namespace ndcl {

/// Streets that are listed in both directions, and then made two-way, can be built twice. If the directions are
/// `of_the_rows`, a few such pairs are taken as meant.
void doubt_twin_arcs(const Instance& instance, const std::vector<Place>& arc_places, bool of_the_rows,
                     const ReadOptions& options);

/// Beside hubs that cost something, nodes whose hub fields are all blank let routes through for free.
void doubt_blank_hubs(const Instance& instance, const std::vector<int>& blank_nodes,
                      const std::vector<Place>& node_places, const ReadOptions& options);

/// Deadlines far above every route's time suggest that the two are in different units.
void doubt_deadlines(const Instance& instance, const Place& place, const ReadOptions& options);

}  // namespace ndcl
