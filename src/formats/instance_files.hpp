#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/source.hpp"

namespace ndcl {

/// A file, or one sheet as "FILE.xlsx#Sheet". A file that has the whole name wins.
struct TableFile {
  explicit TableFile(const std::filesystem::path& name);

  /// Refuses a sheet of what is no workbook.
  [[nodiscard]] RawFile read() const;

  std::filesystem::path file;
  std::optional<std::string> sheet;
};

/// The files that the options name, and those that a folder holds for the other tables.
struct InstanceFiles {
  InstanceFiles(const std::filesystem::path& path, const ReadOptions& options);

  TableFile network;
  std::optional<TableFile> commodities;
  std::optional<TableFile> nodes;
  std::optional<TableFile> sizes;
  std::optional<TableFile> groups;
  std::optional<std::filesystem::path> model;
  std::vector<std::string> warnings;  ///< Of a folder's workbooks that are passed over.
};

}  // namespace ndcl
