#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/io.hpp"

namespace ndcl {

/// The cells of one row, by their columns from 0, that a workbook declares to be totals.
struct TotalsRow {
  std::size_t offset = 0;
  std::size_t first_column = 0;
  std::size_t last_column = 0;
};

/// Starts a sheet's cell that has no value to read: a formula that was never computed, or an error. It is U+FFFF, which
/// no other cell can hold.
inline constexpr std::string_view unusable_mark = "\xef\xbf\xbf";

/// A file's text. Readers keep offsets into it, which become lines only in a message.
struct Source {
  std::string name;
  std::string text{};
  /// A workbook's sheet, and any other table of typed cells, is held as CSV with commas, in which text is quoted and
  /// numbers are not. Its lines are its rows: a line break in quotes does not count.
  bool is_sheet = false;
  /// For a table whose rows are no lines of a file, such as a frame: how a message names a line of the text.
  std::function<std::string(std::size_t)> name_line{};
  bool omits_defaults = false;  ///< An empty cell was left out on purpose, and needs no warning.
  std::string crs{};            ///< The reference system of its coordinates, if it states one.
  std::vector<TotalsRow> totals{};
  /// By column: a warning that a formula's stored result there may be out of date.
  std::map<std::size_t, std::string> stale_columns{};

  [[nodiscard]] std::size_t line_at(std::size_t offset) const;
  /// Such as "arcs.csv:7".
  [[nodiscard]] std::string where(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const;
  void warn(const ReadOptions& options, std::size_t offset, const std::string& cause) const;

  /// A reader that would use such a cell must refuse it, with unusable_cause().
  [[nodiscard]] bool is_unusable(std::string_view cell) const {
    return is_sheet && cell.starts_with(unusable_mark) && !name_line;
  }
  [[nodiscard]] bool is_declared_total(std::size_t row_offset, std::size_t column) const;
  void warn_if_stale(const ReadOptions& options, const std::function<bool(std::size_t)>& is_read) const;
};

std::string unusable_cause(std::string_view cell);

// Real tables pack 3 to 30-fold, and deflate's most is about 1,000.
inline constexpr std::size_t most_packing = 200;
// So little does no harm, however well it packs.
inline constexpr std::size_t always_unpacked = std::size_t{16} << 20;

/// What so many packed bytes may grow to.
inline std::size_t most_unpacked(std::size_t packed) {
  return std::min<std::size_t>(limits::file_bytes, always_unpacked + most_packing * packed);
}

/// A file's bytes, unpacked if it is gzipped. Of a binary file that is no container, only the first.
struct RawFile {
  /// Whether it is a zip archive or an OLE compound file, as all workbooks are.
  [[nodiscard]] bool is_container() const;

  std::string name;
  std::string bytes;
  std::size_t stored_bytes = 0;  ///< Before gzip is undone.
};
RawFile read_raw(const std::filesystem::path& file);

/// After decode_marked().
Source text_of(RawFile file);
/// The text of read_raw().
Source read_source(const std::filesystem::path& file);

/// Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. Refuses what is not text.
void decode_marked(Source& source);

/// Turns text that is not UTF-8 into it: from the encoding of the options, or with a warning from Windows-1252.
void decode_legacy(Source& source, const ReadOptions& options);

}  // namespace ndcl
