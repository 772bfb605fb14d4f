#pragma once

#include <filesystem>
#include <span>

#include "formats/writing/written_table.hpp"

namespace ndcl {

/// One sheet a table, as write_file() writes. Throws InputError, and writes nothing, if a sheet cannot hold its table.
void write_workbook(const std::filesystem::path& file, std::span<const WrittenTable> tables);

}  // namespace ndcl
