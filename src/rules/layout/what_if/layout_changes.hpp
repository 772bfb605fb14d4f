#pragma once

#include <vector>

#include "what_if/variant.hpp"

// The limits of the layout in a scenario. They count a paid unit only if the design keeps it, and a forced one always.
namespace ndcl {

/// A node that a scenario has made a hub joins each group that holds all the base's hubs and no arc.
void add_new_hubs(const Instance& base, const EditedRows<Node>& nodes, Layout& layout);

/// Throws InputError if the forced arcs alone break a limit.
void require_room_for_forced(const Instance& instance, const std::vector<Forced>& forced);

/// The layout for the rows of the variant's stand-in, in which no limit counts a forced arc. Each has that much less
/// room instead, and no arc that crosses one can be built.
Layout without_forced_arcs(const Variant& variant, std::vector<Node>& nodes, std::vector<Arc>& arcs);

/// Takes in the limits of an instance against those of its base.
void weigh_layout(const Instance& instance, const Instance& base, Relation& relation);

}  // namespace ndcl
