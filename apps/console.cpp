#include "console.hpp"

#include <fmt/core.h>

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
  std::string text = fmt::format("{:.{}f}", *value, std::max(1, digits - whole_digits));
  auto point = static_cast<std::ptrdiff_t>(text.find('.'));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  while ((point -= 3) > 0) text.insert(point, ",");
  return text;
}

std::string row(std::string_view label, std::string_view text) { return fmt::format("{:<13}{}\n", label, text); }

Files files_in(const std::optional<std::string>& folder, std::initializer_list<const char*> names, Files others) {
  if (!folder) return others;
  const std::filesystem::path path = folder->substr(0, std::max<std::size_t>(1, folder->find_last_not_of('/') + 1));
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) {
    others.emplace_back(path.string());
    return others;
  }
  for (const char* name : names) others.emplace_back((path / name).string());
  return others;
}

void require_outputs(const Files& outputs, const Files& inputs) {
  namespace fs = std::filesystem;
  std::vector<fs::path> taken;
  std::error_code ignored;
  const auto resolved = [&](const std::string& file) {
    return fs::weakly_canonical(fs::absolute(file, ignored), ignored);
  };
  for (const auto& input : inputs) {
    if (input) taken.push_back(resolved(*input));
  }
  for (const auto& output : outputs) {
    if (!output) continue;
    require_writable(*output);
    if (fs::is_other(*output, ignored)) continue;
    if (std::find(taken.begin(), taken.end(), resolved(*output)) != taken.end()) {
      throw OutputError(*output + ": is also another file of this command, which writing it would destroy");
    }
    taken.push_back(resolved(*output));
  }
}

}  // namespace ndcl::cli
