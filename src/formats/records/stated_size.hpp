#pragma once

#include <set>
#include <string>
#include <vector>

#include "formats/records/record.hpp"

namespace ndcl {

/// A size as a file states it, before the length of an arc completes its cost.
struct StatedSize {
  Size size;
  double cost_per_length = 0;
  Place place;
};

/// From a row of the table of sizes, or from an object in an arc's list.
StatedSize read_size(const Record& record);

/// The JSON list in an arc's field `sizes`. An unknown key gets a warning, unless it is in `warned` already.
std::vector<StatedSize> read_size_list(const Record& arc, const ReadOptions& options, std::set<std::string>& warned);
/// Whether the text is evidently meant as such a list, even if it has a fault.
bool looks_like_size_list(std::string_view text);

/// The sizes of an arc, with their ids and their whole costs. The length is needed only for a cost per length.
std::vector<Size> priced_sizes(const std::vector<const StatedSize*>& stated, std::string_view arc, double length);

}  // namespace ndcl
