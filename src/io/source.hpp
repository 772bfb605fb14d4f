#pragma once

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

/// The whole file, unpacked if it is gzipped, and after decode_marked().
Source read_source(const std::filesystem::path& file);

/// Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. Refuses what is not text.
void decode_marked(Source& source);

/// Turns text that is not UTF-8 into it: from the encoding of the options, or with a warning from Windows-1252.
void decode_legacy(Source& source, const ReadOptions& options);

}  // namespace ndcl
