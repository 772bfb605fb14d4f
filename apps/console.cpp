#include "console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "ndcl/errors.hpp"

namespace ndcl::cli {

void catch_interrupts() {
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, [](int /*signal*/) { interrupted = true; });
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  if (errno != EPIPE) throw OutputError("standard output cannot be written: " + std::generic_category().message(errno));
}

void tell(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void warn(const std::string& warning) { tell("ndcl: warning: " + warning + "\n"); }

std::string readable(std::optional<double> value, int digits) {
  if (!value) return "-";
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

std::string row(std::string_view label, std::string_view text) { return fmt::format("{:<13}{}\n", label, text); }

}  // namespace ndcl::cli
