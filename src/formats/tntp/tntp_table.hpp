#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "formats/tntp/tntp_header.hpp"
#include "formats/tntp/tntp_lines.hpp"

namespace ndcl::tntp {

/// Takes a row's cells in the order of the layout's columns. Only those of nodes are never empty.
using TakeRow = std::function<void(const Place&, std::span<const std::string_view>)>;

/// Reads the rows of a network or a node file, and returns its lines at their end, for the metadata.
Lines read_rows(const Source& source, const Layout& layout, const ReadOptions& options, const TakeRow& take);

}  // namespace ndcl::tntp
