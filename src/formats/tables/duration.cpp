#include "formats/tables/duration.hpp"

#include <array>
#include <utility>

#include "io/text_file.hpp"
#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {
namespace {

constexpr double minute_seconds = 60;
constexpr double hour_seconds = 3600;
constexpr double day_seconds = 86'400;

class DurationParser {
 public:
  explicit DurationParser(std::string_view text) : rest_(text) {}

  std::optional<double> parse(bool is_short) {
    sign_ = take("-") ? -1 : 1;
    if (!(take("P") ? read_iso() : read_clock(is_short)) || !rest_.empty()) return std::nullopt;
    return seconds_.nearest();
  }

 private:
  bool take(std::string_view start) {
    const bool is_there = rest_.starts_with(start);
    if (is_there) rest_.remove_prefix(start.size());
    return is_there;
  }

  std::optional<double> take_number(std::string_view letters = "0123456789.") {
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of(letters));
    const std::optional<double> number = parse_number(digits);
    if (!number || *number > limits::magnitude) return std::nullopt;
    rest_.remove_prefix(digits.size());
    return number;
  }

  void add(double count, double unit) { seconds_ += Exact(sign_ * count) * Exact(unit); }

  bool read_iso() {
    bool has_part = false;
    const auto read_part = [&](std::string_view letter, double unit) {
      const std::string_view before = rest_;
      if (const std::optional<double> count = take_number(); count && take(letter)) {
        add(*count, unit);
        has_part = true;
      } else {
        rest_ = before;
      }
    };
    read_part("D", day_seconds);
    if (!take("T")) return has_part;
    for (const auto& [letter, unit] : {std::pair("H", hour_seconds), {"M", minute_seconds}, {"S", 1.0}})
      read_part(letter, unit);
    return has_part;
  }

  bool read_clock(bool is_short) {
    std::optional<double> first = take_number("0123456789");
    if (first && (take(" days") || take(" day"))) {
      add(*first, day_seconds);
      if (rest_.empty()) return true;
      // In "-1 days +23:00:00", only the days are negative.
      sign_ = 1;
      is_short = false;
      take(",");
      take(" ");
      take("+");
      first = take_number("0123456789");
    }
    std::array<double, 2> later{};
    std::size_t parts = 0;
    for (; first && parts < later.size() && take(":"); ++parts) {
      // Two digits tell 5:03 from a ratio, or from a number in a scale.
      const bool has_two_digits = rest_.substr(0, rest_.find_first_not_of("0123456789")).size() == 2;
      later.at(parts) = take_number().value_or(minute_seconds);
      if (!has_two_digits || later.at(parts) >= minute_seconds) return false;
    }
    if (parts == 0) return false;
    const bool is_in_minutes = is_short && parts == 1;
    add(*first, is_in_minutes ? minute_seconds : hour_seconds);
    add(later[0], is_in_minutes ? 1 : minute_seconds);
    add(later[1], 1);
    return true;
  }

  std::string_view rest_;
  Exact seconds_;
  double sign_ = 1;
};

}  // namespace

std::optional<double> parse_duration(std::string_view text, bool is_short) {
  if (text.find_first_of(":Pd") == std::string_view::npos) return std::nullopt;
  return DurationParser(text).parse(is_short);
}

}  // namespace ndcl
