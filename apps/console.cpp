#include "console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "ndcl/errors.hpp"

namespace ndcl::cli {
namespace {

std::atomic<bool> hung_up = false;

/// The control characters are those up to U+001F, and U+007F to U+009F.
std::string spelt_out(std::string_view text, bool keeps_lines) {
  std::string shown;
  shown.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = [&](std::size_t place) { return place < text.size() ? text[place] & 0xff : 0; };
    const bool ends_line = byte(at) == '\n' || (byte(at) == '\r' && byte(at + 1) == '\n');
    if (byte(at) == 0xc2 && byte(at + 1) >= 0x80 && byte(at + 1) <= 0x9f) {
      shown += fmt::format("\\u{:04x}", byte(++at));
    } else if ((byte(at) < ' ' || byte(at) == 0x7f) && !(keeps_lines && ends_line)) {
      shown += fmt::format("\\u{:04x}", byte(at));
    } else {
      shown += text[at];
    }
  }
  return shown;
}

}  // namespace

void catch_interrupts() {
  for (const int number : {SIGINT, SIGTERM})
    std::signal(number, [](int /*signal*/) { interrupted = cancelled = true; });
  // Under nohup the signal is ignored, and the run must go on.
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN)
    std::signal(SIGHUP, [](int /*signal*/) { interrupted = hung_up = true; });
}

std::string plain_text(std::string_view text) { return spelt_out(text, false); }

// Files and pipes get JSON and CSV as they are. A reader or a terminal that has gone is no failure.
void print(std::string_view text) {
  const std::string for_terminal = ::isatty(STDOUT_FILENO) != 0 ? spelt_out(text, true) : "";
  if (!for_terminal.empty()) text = for_terminal;
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  if (errno == EPIPE || (errno == EIO && hung_up)) return;
  throw OutputError("standard output cannot be written: " + std::generic_category().message(errno));
}

void tell(std::string_view text) { std::fputs(spelt_out(text, true).c_str(), stderr); }

void warn(const std::string& warning) { tell("ndcl: warning: " + plain_text(warning) + "\n"); }

std::string readable(std::optional<double> value, int digits) {
  if (!value) return "-";
  if (*value < 0) return "-" + readable(-*value, digits);
  const int whole_digits = *value > 0 ? static_cast<int>(std::floor(std::log10(*value))) + 1 : 1;
  if (whole_digits > 18 || whole_digits < -6) return fmt::format("{:.{}g}", *value, digits);
  constexpr int few_decimals = 6;
  const std::string shortest = fmt::format("{}", *value);
  const bool in_full = shortest.find('e') == std::string::npos && shortest.find('.') != std::string::npos &&
                       shortest.size() - shortest.find('.') <= 1 + few_decimals;
  std::string text = in_full ? shortest : fmt::format("{:.{}f}", *value, std::max(1, digits - whole_digits));
  auto point = static_cast<std::ptrdiff_t>(text.find('.'));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  while ((point -= 3) > 0) text.insert(point, ",");
  return text;
}

std::string with_sign(std::optional<double> value) {
  if (!value) return "?";
  return (*value > 0 ? "+" : *value < 0 ? "-" : "") + readable(std::abs(*value), 7);
}

std::string row(std::string_view label, std::string_view text) {
  return fmt::format("{:<13}{}\n", label, plain_text(text));
}

}  // namespace ndcl::cli
