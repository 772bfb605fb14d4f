#pragma once

#include "ndcl/scenario.hpp"

namespace ndcl {

/// Whether the change sets, scales or shifts a number, so that it can be swept.
bool takes_value(ChangeKind kind);

/// Throws InputError for a field that is missing or negative, or that the change would ignore: that is more likely a
/// mistake than a comment.
void require_fields(const Change& change);

}  // namespace ndcl
