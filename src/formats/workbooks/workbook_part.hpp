#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/xml_reader.hpp"

namespace ndcl {

/// The base of the readers of a workbook's XML parts.
class PartReader : public XmlReader {
 protected:
  /// `name` stands for the part in messages.
  explicit PartReader(std::string name);

  [[noreturn]] void fail(const std::string& cause) const override;
  [[nodiscard]] const std::string& part_name() const { return name_; }
  /// Adds to a cell's text, within the limit on its length.
  void append(std::string& text, std::string_view more) const;

  // A string item, shared or inline, is the text of its runs without their phonetic readings.
  void begin_string();
  void open_in_string(std::string_view name);
  void close_in_string(std::string_view name);
  void collect_in_string(std::string_view text);
  [[nodiscard]] const std::string& string_item() const { return string_; }

 private:
  std::string name_;
  std::string string_;
  std::string run_;
  bool in_run_ = false;
  bool in_phonetics_ = false;
};

/// With each _xHHHH_ turned into its character.
std::string unescaped_cell_text(std::string_view text);

/// The number that the whole text spells in digits, if any.
std::optional<std::uint32_t> parse_index(std::string_view text);

}  // namespace ndcl
