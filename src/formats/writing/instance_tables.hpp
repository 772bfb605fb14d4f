#pragma once

#include <filesystem>

#include "formats/writing/written_table.hpp"
#include "ndcl/instance.hpp"

// These throw InputError for an id that would not be read back as it is.
namespace ndcl {

std::string_view exact_id(std::string_view id);

WrittenTable commodities_table(const Instance& instance);
/// As a workbook if the name says so, or else as a folder of CSV.
void write_instance_tables(const std::filesystem::path& path, const Instance& instance, const WriteOptions& options);

}  // namespace ndcl
