#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "ndcl/io.hpp"

namespace ndcl {

/// A file's text. Readers keep offsets into it, which become lines only in a message.
struct Source {
  std::string name;
  std::string text;
  /// A workbook's sheet is held as CSV with commas, in which text is quoted and numbers are not. Its lines are its
  /// rows: a line break in quotes does not count.
  bool is_sheet = false;

  [[nodiscard]] std::size_t line_at(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const;
  void warn(const ReadOptions& options, std::size_t offset, const std::string& cause) const;
};

/// Starts a sheet's cell whose formula has no stored value, and the formula follows. It is U+FFFF, which no other cell
/// can hold. A reader that would use such a cell must refuse it, with uncomputed_cause().
inline constexpr std::string_view uncomputed_mark = "\xef\xbf\xbf";
std::string uncomputed_cause(std::string_view cell);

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
