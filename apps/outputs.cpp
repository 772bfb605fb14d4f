#include "outputs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "commands.hpp"
#include "console.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"

namespace ndcl::cli {

namespace fs = std::filesystem;

WriteOptions OutputArguments::write_options() const {
  const auto note = [] {
    static bool told = false;
    if (std::exchange(told, true)) return;
    tell("ndcl: note: Excel shows the accents in this CSV only if it is written with --bom, or as .xlsx instead\n");
  };
  return {.bom = bom, .on_unmarked_text = quiet ? std::function<void()>() : note, .on_warning = warn};
}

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
  std::vector<fs::path> taken;
  std::vector<fs::path> streams;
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
    // Several outputs may follow each other on one descriptor, but none may be in a file that another replaces.
    if (is_stream(*output) && std::ranges::count(streams, resolved(*output)) > 0) continue;
    if (is_stream(*output)) streams.push_back(resolved(*output));
    if (std::find(taken.begin(), taken.end(), resolved(*output)) != taken.end()) {
      throw OutputError(*output + ": is also another file of this command, which writing it would destroy");
    }
    taken.push_back(resolved(*output));
  }
}

void warn_unwritten(const std::string& why, const Files& outputs) {
  std::vector<std::string> left;
  std::error_code ignored;
  for (const auto& output : outputs) {
    if (output && fs::is_regular_file(*output, ignored) && !is_stream(*output)) left.push_back(*output);
  }
  warn(left.empty() ? why : fmt::format("{}; left from an earlier run: {}", why, fmt::join(left, ", ")));
}

std::optional<fs::path> Delivery::write(const fs::path& output, const Writer& writer) {
  try {
    writer(output);
    return output;
  } catch (const OutputError& error) {
    return rescue(error.what(), (output.has_filename() ? output : output.parent_path()).filename(), writer);
  }
}

void Delivery::write_text(const fs::path& output, std::string_view text) {
  write(output, [&](const fs::path& file) { write_file(file, text); });
}

void Delivery::write_tables(const fs::path& output, const Writer& writer, const char* csv_name) {
  try {
    if (write(output, writer) || !is_workbook_name(output)) return;
    rescue(output.string() + ": cannot be written as a workbook", csv_name, writer);
  } catch (const InputError& refusal) {
    rescue(refusal.what(), csv_name, writer);
  }
}

void Delivery::write_comparison(const fs::path& output, const Instance& instance, const Comparison& comparison,
                                const WriteOptions& options) {
  write_tables(
      output, [&](const fs::path& file) { ndcl::write_comparison(file, instance, comparison, options); },
      "comparison.csv");
}

void Delivery::print(std::string_view text) {
  try {
    cli::print(text);
  } catch (const OutputError& error) {
    rescue(error.what(), "standard-output", [&](const fs::path& file) { write_file(file, text); });
  }
}

int Delivery::exit_code(int of_result) const { return failed_ ? exit_code::bad_input : of_result; }

std::optional<fs::path> Delivery::rescue(const std::string& error, const fs::path& name, const Writer& writer) {
  failed_ = true;
  std::optional<fs::path> saved = save_elsewhere(name, writer);
  tell(fmt::format("ndcl: error: {}{}\n", error, saved ? "; it is saved as " + saved->string() : ""));
  return saved;
}

// The places may lie on different disks. A new private folder keeps the file's name, and overwrites nothing.
std::optional<fs::path> save_elsewhere(const fs::path& name, const Delivery::Writer& writer) {
  std::error_code ignored;
  for (const fs::path& place : {fs::temp_directory_path(ignored), fs::path("/var/tmp"), fs::current_path(ignored)}) {
    std::string folder = (place / "ndcl-saved-XXXXXX").string();
    if (place.empty() || ::mkdtemp(folder.data()) == nullptr) continue;
    fs::path saved = (folder / (name == ".." ? "." : name)).lexically_normal();
    try {
      writer(saved);
      return saved;
    } catch (const OutputError&) {
      fs::remove_all(folder, ignored);
    }
  }
  return std::nullopt;
}

}  // namespace ndcl::cli
