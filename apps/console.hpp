#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <string_view>

namespace ndcl::cli {

// Once catch_interrupts() has been called, Ctrl-C and SIGTERM set both of these. SIGHUP sets only the first, since
// nobody has asked for less than the results.
inline std::atomic<bool> interrupted = false;  ///< It ends a run.
inline std::atomic<bool> cancelled = false;    ///< It abandons a model that is being written.
void catch_interrupts();

/// With each control character spelt out, as in \u001b, so that a terminal shows it and does not obey it.
std::string plain_text(std::string_view text);

/// Throws OutputError if standard output does not take the text. A terminal gets each line as plain_text().
void print(std::string_view text);
/// Each line as plain_text(), to standard error, where a failure does not matter.
void tell(std::string_view text);
void warn(const std::string& warning);

/// With thousands separators, and "-" if unknown. A number with few decimals is shown in full, and any other to
/// `digits` significant digits.
std::string readable(std::optional<double> value, int digits = 10);

/// A change, such as "+1,200"; "?" if unknown.
std::string with_sign(std::optional<double> value);

/// One line of a summary.
std::string row(std::string_view label, std::string_view text);

}  // namespace ndcl::cli
