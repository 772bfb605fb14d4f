#pragma once

#include "ndcl/instance.hpp"
#include "runtime/random.hpp"

namespace ndcl::test {

/// An instance that brute force can solve, of any shape. It draws, each on its own: the costs, from routing only to
/// building only; the capacity, from 2 to unlimited; one, few or any units; a ring with chords, a complete network or
/// sites and customers; a shared origin, a shared destination or neither; and equal or spread demands.
Instance shaped_instance(Random& random);

}  // namespace ndcl::test
