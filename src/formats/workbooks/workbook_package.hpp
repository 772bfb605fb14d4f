#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ndcl {

/// A cell, such as "D5", whose number needs 17 digits.
struct LongNumber {
  std::string cell;
  std::string_view spelling;
};

/// Of one sheet, row by row.
using LongNumbers = std::vector<LongNumber>;

/// Makes up for two faults of libxlsxwriter in the archive that it wrote. It rounds numbers to 16 digits: these get all
/// theirs back. And it overlooks a full disk under its temporary files: a part that is cut short is an OutputError.
std::string complete_workbook(const std::string& archive, const std::vector<LongNumbers>& by_sheet,
                              const std::string& file);

}  // namespace ndcl
