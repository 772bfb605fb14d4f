#pragma once

#include <filesystem>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/what_if.hpp"

// A command's output files: tried before the work, and delivered after it.
namespace ndcl::cli {

using Files = std::vector<std::optional<std::string>>;

/// Throws unless each output can be written, and is neither another output nor one of the inputs.
void require_outputs(const Files& outputs, const Files& inputs);

/// The outputs to require for these files in a folder, if one is given. One that is yet to be made stands for them.
Files files_in(const std::optional<std::string>& folder, std::initializer_list<const char*> names, Files others = {});

/// Warns that these outputs are not written, and names those that an earlier run has left.
void warn_unwritten(const std::string& why, const Files& outputs);

/// Writes a command's results. One that cannot be written is saved elsewhere, and does not hold up the others.
class Delivery {
 public:
  using Writer = std::function<void(const std::filesystem::path&)>;

  /// Returns where it was written, if anywhere.
  std::optional<std::filesystem::path> write(const std::filesystem::path& output, const Writer& writer);
  void write_text(const std::filesystem::path& output, std::string_view text);
  /// `writer` writes a workbook or CSV, as the name that it is given says. What no workbook can be made of is saved
  /// elsewhere as CSV, under `csv_name`.
  void write_tables(const std::filesystem::path& output, const Writer& writer, const char* csv_name);
  /// In the format that the name asks for.
  void write_comparison(const std::filesystem::path& output, const Instance& instance, const Comparison& comparison,
                        const WriteOptions& options);
  /// To standard output.
  void print(std::string_view text);

  /// Whether an output is not where it was asked for.
  [[nodiscard]] bool failed() const { return failed_; }
  /// That of the result, unless something failed.
  [[nodiscard]] int exit_code(int of_result) const;

 private:
  std::optional<std::filesystem::path> rescue(const std::string& error, const std::filesystem::path& name,
                                              const Writer& writer);

  bool failed_ = false;
};

/// Writes a file of this name into a new temporary folder. Returns its path, unless no place takes it.
std::optional<std::filesystem::path> save_elsewhere(const std::filesystem::path& name, const Delivery::Writer& writer);

}  // namespace ndcl::cli
