#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ndcl {

/// What a spreadsheet's number format makes of a number, where that is more than its looks.
class CellFormat {
 public:
  /// From a code such as "yyyy-mm-dd" or "00000".
  explicit CellFormat(std::string_view code);
  /// One of the formats that a workbook gives by number alone.
  static CellFormat built_in(unsigned id);

  [[nodiscard]] bool is_plain() const { return kind_ == Kind::plain; }
  /// A date, a time or padded digits. None for a value that is just a number.
  [[nodiscard]] std::optional<std::string> text_of(double value, bool counts_from_1904) const;

 private:
  enum class Kind { plain, padded, date, time, date_and_time };

  [[nodiscard]] std::optional<std::string> padded(double value) const;

  Kind kind_ = Kind::plain;
  std::string pattern_;  ///< For padding: zeros, and the hyphens and blanks between them.
};

}  // namespace ndcl
