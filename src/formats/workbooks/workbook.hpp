#pragma once

#include <string>
#include <vector>

#include "formats/workbooks/workbook_index.hpp"
#include "io/source.hpp"

namespace ndcl {

/// An .xlsx or .xlsm workbook. A sheet is unpacked only when it is asked for, and all of them share the limits.
class Workbook {
 public:
  /// Takes a file that is_container(), and refuses one that is no such workbook by saying what it is.
  explicit Workbook(RawFile file);
  explicit Workbook(WorkbookParts parts);

  [[nodiscard]] const std::string& name() const { return parts_.name; }
  [[nodiscard]] const std::vector<SheetEntry>& sheets() const { return index_.sheets; }
  /// Warns of hidden rows.
  Source read(std::size_t sheet, const ReadOptions& options);
  /// As many of the first rows as show which table it holds, without their blank columns.
  Source read_top(std::size_t sheet);

 private:
  Source read_rows(std::size_t sheet, const ReadOptions& options, bool only_top);

  WorkbookParts parts_;
  WorkbookIndex index_;
  std::size_t bytes_left_;
};

}  // namespace ndcl
