#include "checkpoint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "console.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"

namespace ndcl::cli {
namespace {

/// FNV-1a, which unlike std::hash is the same in every build.
std::string digest(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char letter : text) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

/// The fields that the fingerprint leaves out while they have no effect, which a scenario can give them. Empty if all
/// have their defaults.
std::string dormant_fields(const Instance& instance) {
  std::string text;
  const auto add = [&](const char* field, int row, double value, double usual) {
    if (value != usual) text += fmt::format("{} {} {};", field, row, value);
  };
  for (int row = 0; row < instance.node_count(); ++row)
    add("handling_time", row, instance.nodes()[row].handling_time, 0);
  for (int row = 0; row < instance.arc_count(); ++row) {
    add("time", row, instance.arcs()[row].time, 0);
    add("one_size", row, instance.arcs()[row].one_size ? 1 : 0, 0);
  }
  for (int row = 0; row < instance.commodity_count(); ++row)
    add("unserved_cost", row, instance.commodities()[row].unserved_cost.value_or(-1), -1);
  if (const std::optional<Splitting>& splitting = instance.splitting())
    text += fmt::format("split {} {};", splitting->unit, fmt::join(splitting->loads, " "));
  return text;
}

/// None if the file is absent or, with a warning, of no use.
template <class Read>
auto recover(const std::filesystem::path& file, const Read& read) -> std::optional<decltype(read())> {
  std::error_code ignored;
  if (!std::filesystem::exists(file, ignored)) return std::nullopt;
  try {
    return read();
  } catch (const InputError& error) {
    warn(std::string(error.what()) + "; it is solved again");
    return std::nullopt;
  }
}

/// The run itself does not depend on the file, so it goes on without.
void store(const std::filesystem::path& file, const std::string& text) {
  try {
    write_file(file, text);
  } catch (const OutputError& error) {
    warn(std::string(error.what()) + "; the run goes on, but a resumed one would solve this again");
  }
}

}  // namespace

Checkpoint::Checkpoint(const std::optional<std::string>& output, const Instance& instance, const std::string& settings)
    : instance_(instance) {
  std::error_code ignored;  // The trial file reports it.
  if (!output || is_stream(*output)) return;
  std::string text = fingerprint(instance) + dormant_fields(instance) + settings;
  for (const Node& node : instance.nodes()) text.append(node.id).push_back('\0');
  for (const Arc& arc : instance.arcs()) {
    text.append(arc.id).push_back('\0');
    for (int size = 0; arc.sizes && size < arc.size_count(); ++size) text.append(arc.size(size).id).push_back('\0');
  }
  for (const Commodity& commodity : instance.commodities()) text.append(commodity.id).push_back('\0');
  study_ = digest(text);
  folder_ = *output + ".progress";
  std::filesystem::create_directory(folder_, ignored);
  require_writable(file(nullptr));
}

Checkpoint::~Checkpoint() {
  if (exists()) ::rmdir(folder_.c_str());
}

std::filesystem::path Checkpoint::file(const Scenario* scenario) const {
  if (scenario == nullptr) return folder_ / (study_ + "-base.json");
  std::string text;
  for (const Change& change : scenario->changes) text.append(to_string(change)).push_back('\0');
  return folder_ / fmt::format("{}-{}.json", study_, digest(text));
}

std::optional<WhatIf> Checkpoint::base() const {
  if (!exists()) return std::nullopt;
  return recover(file(nullptr), [&] {
    std::ostringstream text;
    text << std::ifstream(file(nullptr)).rdbuf();
    return WhatIf::restore(instance_, text.str(), file(nullptr).string());
  });
}

std::optional<Solution> Checkpoint::find(const WhatIf& study, const Scenario& scenario) const {
  if (!exists()) return std::nullopt;
  return recover(file(&scenario), [&] {
    const Instance changed = changed_instance(instance_, scenario);
    SolutionFile stated = read_solution(file(&scenario), changed);
    const std::optional<Design>& design = stated.solution.design;
    if (stated.from_solver || !stated.unknown_ids.empty() || (design && !study.admits(scenario, *design)))
      throw InputError(file(&scenario).string(), 0, "is not a solution of its scenario");
    return std::move(stated.solution);
  });
}

void Checkpoint::keep(const WhatIf& study) const {
  if (!exists()) return;
  clear();  // Scenarios of another base do not belong to this one.
  std::error_code ignored;
  std::filesystem::create_directory(folder_, ignored);
  store(file(nullptr), study.state());
}

void Checkpoint::keep(const Scenario& scenario, const Solution& solution) const {
  if (exists()) store(file(&scenario), to_json(changed_instance(instance_, scenario), solution));
}

void Checkpoint::clear() const {
  if (!exists()) return;
  std::error_code ignored;
  std::vector<std::filesystem::path> own;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(study_ + "-") || name.starts_with(".ndcl-")) own.push_back(entry.path());
  }
  for (const std::filesystem::path& path : own) std::filesystem::remove(path, ignored);
  std::filesystem::remove(folder_, ignored);
}

}  // namespace ndcl::cli
