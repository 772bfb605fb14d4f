#pragma once

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <iterator>
#include <string_view>

#include "io/json_file.hpp"

namespace ndcl {

/// Streams JSON as events, with numbers and strings as text, and knows how far it has read.
class JsonEvents : public nlohmann::json::json_sax_t {
 public:
  bool number_integer(number_integer_t number) final { return value(fmt::format_int(number).c_str()); }
  bool number_unsigned(number_unsigned_t number) final { return value(fmt::format_int(number).c_str()); }
  bool number_float(number_float_t number, const string_t& /*text*/) final {
    // The parser's own text has the locale's decimal mark.
    std::array<char, 32> text{};
    return value({text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr});
  }
  bool string(string_t& letters) final { return text(letters); }
  bool binary(binary_t& /*bytes*/) final { return false; }

 protected:
  virtual bool value(std::string_view text) = 0;
  /// A string, for a reader that tells it from a number.
  virtual bool text(std::string_view letters) { return value(letters); }

  void parse(std::string_view text) {
    position_ = text.data();
    nlohmann::json::sax_parse(TrackedText{position_, &position_}, TrackedText{position_ + text.size(), &position_},
                              this);
  }
  /// The last letter that was read. At the start or the end of a list or an object, that is its bracket.
  [[nodiscard]] const char* position() const { return position_; }

 private:
  struct TrackedText {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    reference operator*() const { return *at; }
    TrackedText& operator++() {
      *last = at++;
      return *this;
    }
    bool operator==(const TrackedText&) const = default;

    const char* at;
    const char** last;
  };

  const char* position_ = nullptr;
};

}  // namespace ndcl
