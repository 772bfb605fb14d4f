#include <fmt/format.h>

#include "commands.hpp"
#include "ndcl/errors.hpp"

namespace ndcl::cli {

void InstanceArguments::choose_columns(const std::vector<std::string>& choices) {
  for (const std::string& choice : choices) {
    const std::size_t sign = choice.find('=');
    if (sign == std::string::npos)
      throw InputError(fmt::format("--column {}: expected FIELD=SOURCE, such as demand=Tonnes", choice));
    if (!options.columns.emplace(choice.substr(0, sign), choice.substr(sign + 1)).second)
      throw InputError(fmt::format("--column names '{}' twice", choice.substr(0, sign)));
  }
}

Instance InstanceArguments::read(std::function<void(InstanceFormat)> on_format) const {
  ReadOptions told = options;
  told.on_warning = warn;
  told.on_format = std::move(on_format);
  return read_instance(path, told);
}

Files InstanceArguments::files(Files others) const {
  for (const std::filesystem::path& file : instance_files(path, options)) others.emplace_back(file.string());
  return others;
}

SolutionFile InstanceArguments::read_solution(const std::string& file, const Instance& instance) const {
  return read_solution_with(file, instance,
                            {.on_warning = warn, .encoding = options.encoding, .decimal_mark = options.decimal_mark});
}

std::string last_name_of(const std::string& path) {
  const std::filesystem::path whole = std::filesystem::absolute(path).lexically_normal();
  return (whole.has_filename() ? whole : whole.parent_path()).filename().string();
}

std::string InstanceArguments::words() const {
  std::string text = shell_word(path);
  if (options.commodities) text += " --commodities " + shell_word(*options.commodities);
  if (options.nodes) text += " --nodes " + shell_word(*options.nodes);
  if (options.sizes) text += " --sizes " + shell_word(*options.sizes);
  for (const auto& [field, source] : options.columns)
    text += " --column " + shell_word(fmt::format("{}={}", field, source));
  if (options.connect)
    text += options.connect == connect_all ? " --connect all" : fmt::format(" --connect {}", *options.connect);
  if (options.crs) text += " --crs " + shell_word(*options.crs);
  if (options.snap) text += fmt::format(" --snap {}", *options.snap);
  if (options.direction) text += fmt::format(" --direction {}", to_string(*options.direction));
  if (options.model) text += " --model " + shell_word(*options.model);
  if (options.encoding) text += " --encoding " + shell_word(*options.encoding);
  if (options.decimal_mark) text += options.decimal_mark == '.' ? " --decimal point" : " --decimal comma";
  if (options.capacity) text += fmt::format(" --capacity {}", *options.capacity);
  if (options.split) text += fmt::format(" --split {}", *options.split);
  if (options.trees) text += options.trees == TreeEnd::origin ? " --trees origin" : " --trees destination";
  if (options.protection) text += fmt::format(" --protection {}", to_string(*options.protection));
  if (options.groups) text += " --groups " + shell_word(*options.groups);
  if (options.max_hubs) text += fmt::format(" --max-hubs {}", *options.max_hubs);
  if (options.no_crossings) text += " --no-crossings";
  if (options.returning) text += " --returning";
  if (options.trucks) text += fmt::format(" --trucks {}", *options.trucks);
  if (options.saving) text += fmt::format(" --saving {}", *options.saving);
  return text;
}

}  // namespace ndcl::cli
