#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/workbooks/sheet_reader.hpp"

namespace ndcl {

/// The XML parts of a workbook, by their names in its archive.
struct WorkbookParts {
  /// Feeds a part to a reader. What is left when that stops is unpacked only if `to_end`, for its checksum.
  void parse(std::string_view part, XmlReader& reader, bool to_end = true) const;

  std::string name;  ///< Of the file.
  std::size_t stored_bytes = 0;
  std::function<bool(std::string_view)> holds;
  std::function<void(std::string_view, const std::function<bool(std::string_view)>&)> read;  ///< As ZipArchive's.
};

struct SheetEntry {
  std::string name;
  std::string part;  ///< Empty for a sheet without cells, such as a chart.
};

/// All of a workbook but the cells of its sheets.
struct WorkbookIndex {
  std::vector<SheetEntry> sheets;
  CellContext context;
};

/// Refuses an archive that is no .xlsx workbook, and says what it is.
WorkbookIndex read_workbook_index(const WorkbookParts& parts);
/// The totals row of each of the sheet's tables that has one.
std::vector<CellRange> declared_totals(const WorkbookParts& parts, const SheetEntry& sheet);

}  // namespace ndcl
