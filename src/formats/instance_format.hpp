#pragma once

#include "io/source.hpp"

namespace ndcl {

/// Applies decode_marked() to a file that is no workbook, and tells its format by its ending or else by its content.
/// A file that resembles no format is refused, with the list of those that are read.
InstanceFormat decode_instance_text(Source& source, bool has_commodities, const ReadOptions& options);

bool is_geojson(std::string_view text);

}  // namespace ndcl
