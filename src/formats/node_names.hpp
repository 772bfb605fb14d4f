#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Equal for two spellings of one name: composed or decomposed accents, and 12 or 12.0.
std::string canonical_name(std::string_view name);

/// Also equal for names that differ only in letter case, width, accents, blanks or a final period.
std::string folded_name(std::string_view name);

/// The id that the fewest edits lead to. There must be a node.
const std::string& nearest_name(std::string_view name, const std::vector<Node>& nodes);

}  // namespace ndcl
