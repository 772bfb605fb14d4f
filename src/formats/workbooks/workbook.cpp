#include "formats/workbooks/workbook.hpp"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "formats/workbooks/zip_archive.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

/// By the names of its streams, which it lists in UTF-16.
const char* compound_file_refusal(std::string_view bytes) {
  const auto lists = [&](std::string_view stream) {
    std::string wide;
    for (const char letter : stream) wide += {letter, '\0'};
    return bytes.find(wide) != std::string_view::npos;
  };
  if (lists("EncryptedPackage")) return "is an encrypted workbook; save a copy without its password";
  if (lists("WordDocument")) return "is a Word document, not a workbook; put its tables into an .xlsx workbook";
  return "is a workbook in the old .xls format, or another Office file of that age; save it as .xlsx";
}

WorkbookParts parts_of(RawFile file) {
  if (!file.bytes.starts_with("PK")) throw InputError(file.name, 0, compound_file_refusal(file.bytes));
  const std::size_t stored_bytes = file.stored_bytes;
  const auto archive = std::make_shared<ZipArchive>(std::move(file));
  return {archive->name(), stored_bytes, [archive](std::string_view part) { return archive->holds(part); },
          [archive](std::string_view part, const auto& take) { archive->read(part, take); }};
}

}  // namespace

Workbook::Workbook(RawFile file) : Workbook(parts_of(std::move(file))) {}

Workbook::Workbook(WorkbookParts parts)
    : parts_(std::move(parts)), index_(read_workbook_index(parts_)), bytes_left_(most_unpacked(parts_.stored_bytes)) {}

Source Workbook::read(std::size_t sheet, const ReadOptions& options) { return read_rows(sheet, options, false); }

Source Workbook::read_top(std::size_t sheet) { return read_rows(sheet, {}, true); }

Source Workbook::read_rows(std::size_t sheet, const ReadOptions& options, bool only_top) {
  const SheetEntry& entry = index_.sheets.at(sheet);
  const std::string title = fmt::format("{}[{}]", name(), entry.name);
  if (entry.part.empty()) return {title, {}, true};
  SheetReader reader(title, index_.context, bytes_left_, only_top);
  parts_.parse(entry.part, reader, !only_top);
  Source source = reader.table(only_top ? std::vector<CellRange>() : declared_totals(parts_, entry));
  bytes_left_ -= std::min(bytes_left_, std::max(reader.grid().csv_bytes(), source.text.size()));
  if (const std::vector<std::uint32_t>& hidden = reader.hidden_rows(); !hidden.empty() && options.on_warning) {
    options.on_warning(
        fmt::format("{}:{}: hidden rows are read like the others ({} in all); delete those that do not belong",
                    source.name, hidden.front(), hidden.size()));
  }
  return source;
}

}  // namespace ndcl
