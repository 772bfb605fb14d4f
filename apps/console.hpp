#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/io.hpp"

namespace ndcl::cli {

/// Set by Ctrl-C or SIGTERM, once catch_interrupts() has been called.
inline std::atomic<bool> interrupted = false;
void catch_interrupts();

/// Throws OutputError if standard output does not take the text.
void print(std::string_view text);
/// To standard error, where a failure does not matter.
void tell(std::string_view text);
void warn(const std::string& warning);

/// With thousands separators and at most `digits` significant digits after the whole part; "-" if unknown.
std::string readable(std::optional<double> value, int digits = 10);

/// One line of a summary.
std::string row(std::string_view label, std::string_view text);

using Files = std::vector<std::optional<std::string>>;

/// Throws unless each output can be written, and is neither another output nor one of the inputs.
void require_outputs(const Files& outputs, const Files& inputs);

/// The outputs to require for these files in a folder, if one is given. One that is yet to be made stands for them.
Files files_in(const std::optional<std::string>& folder, std::initializer_list<const char*> names, Files others = {});
inline Files design_tables(const std::optional<std::string>& folder, Files others) {
  return files_in(folder, {"open_arcs.csv", "routes.csv"}, std::move(others));
}

}  // namespace ndcl::cli
