#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/records/record.hpp"

namespace ndcl::tntp {

using NodeNumber = std::int64_t;

/// Walks over the lines of a TNTP file that hold data, and collects the metadata and comments that it passes.
class Lines {
 public:
  explicit Lines(const Source& source) : source_(source), reader_(source.text, source.name, ":;,") {}

  /// False at the end of the file.
  bool next();

  /// What stands between blanks, colons, semicolons and commas, up to a comment. There is at least one.
  [[nodiscard]] std::span<const std::string_view> words() const { return std::span(reader_.fields()).first(count_); }
  /// The separators before a word; for the number of words, those after the last.
  [[nodiscard]] std::string_view gap(std::size_t word) const;
  /// The comment lines above the first line of data, without their `~`.
  [[nodiscard]] const std::vector<std::string_view>& opening_comments() const { return comments_; }
  /// Whether `<tag>` has been passed, with a number after it.
  [[nodiscard]] bool holds_number(std::string_view tag) const;
  /// The number after `<tag>`, if that has been passed. Throws InputError for other text.
  [[nodiscard]] std::optional<double> stated(std::string_view tag) const;
  /// Where `<tag>` stands. It must be stated.
  [[nodiscard]] Place place_of(std::string_view tag) const;

 private:
  const Source& source_;
  FieldReader reader_;
  std::size_t count_ = 0;
  std::vector<std::string_view> comments_;
  std::map<std::string, std::string_view> metadata_;
};

/// `part` is a view into the source's text.
inline Place place_in(const Source& source, std::string_view part) {
  return {&source, static_cast<std::size_t>(part.data() - source.text.data())};
}
/// From the start of one view to the end of a later one.
inline std::string_view joined(std::string_view first, std::string_view last) { return {first.begin(), last.end()}; }
inline bool has(std::string_view text, char letter) { return text.find(letter) != std::string_view::npos; }

/// Whether it is the word `Origin`, in any case.
bool is_origin(std::string_view word);

/// Both throw InputError for other text.
double read_number(const Place& place, std::string_view text, std::string_view what);
NodeNumber read_node(const Place& place, std::string_view text);

}  // namespace ndcl::tntp
