#include "io/text_file.hpp"

#include <fmt/format.h>
#include <boost/locale/encoding_utf.hpp>

#include <charconv>
#include <cmath>
#include <system_error>
#include <utility>

#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

/// The length of the white space at the start of the text: a blank, a no-break space or DOS's end-of-file mark.
std::size_t blank_length(std::string_view text) {
  const char first = text.front();
  if (first == ' ' || first == '\t' || first == '\f' || first == '\x1a') return 1;
  return first == '\xc2' && text.starts_with("\xc2\xa0") ? 2 : 0;
}

/// As C's %a, R and Python's float.hex() write it: 0x1.8p+3.
std::optional<double> parse_hexadecimal(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  if (text.size() < 3 || !(text.starts_with("0x") || text.starts_with("0X")) || text[2] == '-') return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data() + 2, text.data() + text.size(), value, std::chars_format::hex);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return is_negative ? 0 - value : value;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  std::uint32_t whole = 0;  // Most numbers are, and this is much faster.
  if (const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
      error == std::errc() && end == text.data() + text.size())
    return whole;
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return parse_hexadecimal(text);
  return value + 0.0;  // No negative zero.
}

std::string_view trimmed(std::string_view text) {
  const auto line_end = [](char letter) { return letter == '\n' || letter == '\r'; };
  while (!text.empty() && (blank_length(text) > 0 || line_end(text.front()))) {
    text.remove_prefix(std::max<std::size_t>(1, blank_length(text)));
  }
  while (!text.empty()) {
    const std::size_t last = text.size() - (text.ends_with("\xc2\xa0") ? 2 : 1);
    if (blank_length(text.substr(last)) == 0 && !line_end(text.back())) break;
    text = text.substr(0, last);
  }
  return text;
}

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' \n");
  return first != std::string_view::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

std::string printable(std::string_view text) {
  std::string shown = boost::locale::conv::utf_to_utf<char>(std::string(text));
  for (char& letter : shown) {
    if (static_cast<unsigned char>(letter) < ' ') letter = '?';
  }
  return shown;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t most = 60;
  return "'" + printable(text.substr(0, most)) + (text.size() > most ? "...'" : "'");
}

FieldReader::FieldReader(std::string_view text, std::string name, std::string_view separators)
    : rest_(text), name_(std::move(name)), separators_(separators) {}

std::size_t FieldReader::gap_at(std::size_t at) const {
  return !separators_.empty() && separators_.find(rest_[at]) != std::string_view::npos ? 1
                                                                                       : blank_length(rest_.substr(at));
}

bool FieldReader::next() {
  fields_.clear();
  while (fields_.empty() && !rest_.empty()) {
    ++line_;
    std::size_t at = 0;
    const auto in_line = [&] { return at < rest_.size() && rest_[at] != '\n' && rest_[at] != '\r'; };
    while (in_line()) {
      const std::size_t begin = at;
      while (in_line() && gap_at(at) == 0) ++at;
      if (at > begin) fields_.push_back(rest_.substr(begin, at - begin));
      if (in_line()) at += gap_at(at);
    }
    rest_.remove_prefix(at);
    if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
  }
  return !fields_.empty();
}

double FieldReader::number(std::size_t field, std::string_view what) const {
  const std::string_view text = fields_[field];
  if (const std::optional<double> value = parse_number(text)) return *value;
  const bool comma = text.find(',') != std::string_view::npos;
  fail(fmt::format("the {} {} is not a number{}", what, excerpt(text),
                   comma ? "; write decimals with a point, and no thousands separators" : ""));
}

int FieldReader::whole_number(std::size_t field, std::string_view what, std::int64_t least, std::int64_t most) const {
  const double value = number(field, what);
  if (value != std::floor(value) || value < static_cast<double>(least) || value > static_cast<double>(most)) {
    fail(fmt::format("the {} {} is not a whole number from {} to {}", what, excerpt(fields_[field]), least, most));
  }
  return static_cast<int>(value);
}

void FieldReader::fail(const std::string& cause) const { throw InputError(name_, line_, cause); }

}  // namespace ndcl
