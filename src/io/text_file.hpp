#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ndcl {

/// The whole file. A byte-order mark is dropped, and UTF-16 becomes UTF-8.
std::string read_text(const std::filesystem::path& file);

/// The number that the whole text spells, if any.
std::optional<double> parse_number(std::string_view text);

/// A short, printable form of a piece of input, for messages.
std::string excerpt(std::string_view text);

/// Walks over the lines that are not blank, with any line ends, and splits them at white space.
class FieldReader {
 public:
  FieldReader(std::string_view text, std::string name);

  /// False at the end of the text.
  bool next();

  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] double number(std::size_t field, std::string_view what) const;
  [[nodiscard]] int whole_number(std::size_t field, std::string_view what, std::int64_t least, std::int64_t most) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string_view rest_;
  std::string name_;
  std::size_t line_ = 0;
  std::vector<std::string_view> fields_;
};

}  // namespace ndcl
