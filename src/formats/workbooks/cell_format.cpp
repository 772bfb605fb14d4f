#include "formats/workbooks/cell_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>

namespace ndcl {
namespace {

constexpr std::size_t longest_padding = 32;  // Longer than any postcode or article number.
constexpr double largest_padded = 1e15;      // A spreadsheet keeps 15 digits.
constexpr double days_to_year_10000 = 2'958'466;
constexpr std::int64_t seconds_a_day = 86'400;

/// The first section of a format's code, in lower case, without colours, locales and fill. Literal text is given as
/// '"', except for hyphens and blanks.
std::string format_symbols(std::string_view code) {
  std::string symbols;
  const auto add_literal = [&](std::string_view text) {
    for (const char letter : text) symbols += letter == '-' || letter == ' ' ? letter : '"';
  };
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char letter = code[at];
    if (letter == '"' || letter == '[') {
      const std::size_t end = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
      const std::string_view inner = code.substr(at + 1, end - at - 1);
      if (letter == '"') add_literal(inner);
      // Elapsed time, as in [h]:mm.
      if (letter == '[' && !inner.empty() && inner.find_first_not_of("hmsHMS") == std::string_view::npos)
        symbols += 'h';
      at = end;
    } else if (letter == '\\') {
      add_literal(code.substr(++at, 1));
    } else if (letter == '_' || letter == '*') {
      ++at;
    } else {
      symbols += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
  }
  return symbols;
}

std::string clock_text(std::int64_t seconds) {
  return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string date_text(std::int64_t day, bool counts_from_1904) {
  using namespace std::chrono;
  // Day 60 is a 29 February 1900 that never was.
  const sys_days start = counts_from_1904 ? 1904y / 1 / 1 : day < 60 ? 1899y / 12 / 31 : 1899y / 12 / 30;
  const year_month_day date(start + days(day));
  return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

}  // namespace

CellFormat::CellFormat(std::string_view code) {
  const std::string symbols = format_symbols(code);
  const auto has = [&](const char* letters) { return symbols.find_first_of(letters) != std::string::npos; };
  if (symbols.starts_with("general") || symbols.starts_with("standard")) return;
  if (symbols.find_first_of("ymdhs") < symbols.find_first_of("0#?")) {
    kind_ = !has("hs") ? Kind::date : has("yd") ? Kind::date_and_time : Kind::time;
  } else if (symbols.size() > 1 && symbols.size() <= longest_padding && symbols.front() == '0' &&
             symbols.back() == '0' && symbols.find_first_not_of("0- ") == std::string::npos) {
    kind_ = Kind::padded;
    pattern_ = symbols;
  }
}

CellFormat CellFormat::built_in(unsigned id) {
  const auto within = [id](unsigned first, unsigned last) { return id >= first && id <= last; };
  if (id == 22) return CellFormat("ymd h");
  // From 27 to 36 and from 50 on, they are those of East Asian and Thai editions.
  if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || within(78, 80)) return CellFormat("h");
  return CellFormat(within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81) ? "ymd" : "");
}

std::optional<std::string> CellFormat::padded(double value) const {
  if (value < 0 || value >= largest_padded || value != std::floor(value)) return std::nullopt;
  const std::string number = fmt::to_string(static_cast<std::int64_t>(value));
  std::string digits = number;
  std::string text = pattern_;
  for (auto place = text.rbegin(); place != text.rend() && !digits.empty(); ++place) {
    if (*place != '0') continue;
    *place = digits.back();
    digits.pop_back();
  }
  text.insert(0, digits);
  return text == number ? std::nullopt : std::optional(text);
}

std::optional<std::string> CellFormat::text_of(double value, bool counts_from_1904) const {
  if (kind_ == Kind::plain) return std::nullopt;
  if (kind_ == Kind::padded) return padded(value);
  // As a spreadsheet shows a date that it cannot place.
  if (!(std::abs(value) < days_to_year_10000) || (value < 0 && kind_ != Kind::time)) return "########";
  const std::int64_t seconds = std::llround(std::abs(value) * seconds_a_day);
  if (kind_ == Kind::time) return (value < 0 ? "-" : "") + clock_text(seconds);
  std::string date = date_text(seconds / seconds_a_day, counts_from_1904);
  if (kind_ == Kind::date && seconds % seconds_a_day == 0) return date;
  return date + " " + clock_text(seconds % seconds_a_day);
}

}  // namespace ndcl
