#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ndcl {

/// The number that the whole text spells, if any.
std::optional<double> parse_number(std::string_view text);

/// Without white space or no-break spaces at either end.
std::string_view trimmed(std::string_view text);

/// Whether a spreadsheet would take the text for a formula, so that CSV needs an apostrophe before it. Apostrophes are
/// looked past, so that a text which starts with one of its own survives the round trip.
bool looks_like_formula(std::string_view text);

/// Without control characters and bytes that are not UTF-8.
std::string printable(std::string_view text);

/// A short, printable form of a piece of input, for messages.
std::string excerpt(std::string_view text);

/// Walks over the lines that are not blank, with any line ends, and splits them at white space.
class FieldReader {
 public:
  /// The `separators` count as white space.
  FieldReader(std::string_view text, std::string name, std::string_view separators = {});

  /// False at the end of the text.
  bool next();

  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] double number(std::size_t field, std::string_view what) const;
  [[nodiscard]] int whole_number(std::size_t field, std::string_view what, std::int64_t least, std::int64_t most) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  [[nodiscard]] std::size_t gap_at(std::size_t at) const;

  std::string_view rest_;
  std::string name_;
  std::string_view separators_;
  std::size_t line_ = 0;
  std::vector<std::string_view> fields_;
};

}  // namespace ndcl
