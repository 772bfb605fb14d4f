#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <string_view>

namespace ndcl::cli {

/// Set by Ctrl-C or SIGTERM, once catch_interrupts() has been called.
inline std::atomic<bool> interrupted = false;
void catch_interrupts();

/// Throws OutputError if standard output does not take the text.
void print(std::string_view text);
/// To standard error, where a failure does not matter.
void tell(std::string_view text);
void warn(const std::string& warning);

/// With thousands separators, and "-" if unknown. A number with few decimals is shown in full, and any other to
/// `digits` significant digits.
std::string readable(std::optional<double> value, int digits = 10);

/// One line of a summary.
std::string row(std::string_view label, std::string_view text);

}  // namespace ndcl::cli
