#include "formats/tables/written_number.hpp"

#include <array>
#include <cmath>
#include <string>

#include "formats/tables/cell_text.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

std::size_t count_digits(std::string_view text) { return std::min(text.size(), text.find_first_not_of("0123456789")); }

std::optional<double> read_with(std::string_view text, char mark) {
  const std::array<std::string_view, 7> separators = {
      mark == '.' ? "," : ".", " ", "\u00a0", "\u202f", "\u2009", "'", "\u2019"};
  std::string plain;
  const auto take = [&](std::size_t count) {
    plain += text.substr(0, count);
    text.remove_prefix(count);
  };
  if (text.starts_with('-') || text.starts_with('+')) take(1);
  const std::size_t leading = count_digits(text);
  const bool may_group = leading >= 1 && leading <= 3 && text.front() != '0';
  take(leading);
  for (const std::string_view separator : separators) {
    if (!may_group || !text.starts_with(separator)) continue;
    while (text.starts_with(separator)) {
      text.remove_prefix(separator.size());
      if (count_digits(text) != 3) return std::nullopt;
      take(3);
    }
    if (text.find_first_of("eE") != std::string_view::npos) return std::nullopt;
    break;
  }
  if (text.find(separators.front()) != std::string_view::npos) return std::nullopt;
  if (text.starts_with(mark)) {
    plain += '.';
    text.remove_prefix(1);
  }
  return parse_number(plain.append(text));
}

}  // namespace

void WrittenNumber::read_price(std::string_view text) {
  const Price price(text);
  if (price.currency.empty()) return;
  const auto read = [&](char mark) {
    // A dash after the mark stands for no cents.
    std::string_view digits = price.number;
    if (digits.ends_with(std::string{mark, '-'})) digits.remove_suffix(2);
    const std::optional<double> value = read_with(digits, mark);
    return value && std::isfinite(*value) ? std::optional(price.is_negative ? 0 - *value : *value) : std::nullopt;
  };
  by_point = read('.');
  by_comma = read(',');
}

WrittenNumber::WrittenNumber(std::string_view text) : by_point(parse_number(text)) {
  if (by_point && std::isnan(*by_point)) {
    by_point.reset();
  } else if (const std::size_t point = text.find('.'); by_point && point == std::string_view::npos) {
    by_comma = by_point;
  } else if (!by_point || point + 4 == text.size()) {
    by_point = read_with(text, '.');
    by_comma = read_with(text, ',');
    if (!by_point && !by_comma) read_price(text);
  }
}

}  // namespace ndcl
