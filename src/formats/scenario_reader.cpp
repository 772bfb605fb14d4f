#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include <unordered_map>

#include "formats/readers.hpp"
#include "io/json_file.hpp"
#include "ndcl/scenario.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_scenarios = 1'000'000;

/// Gathers changes into scenarios by name, and remembers how to blame each.
class ScenarioList {
 public:
  using Blame = std::function<void(const std::string&)>;  ///< Throws.

  std::size_t open(std::string_view name, const Blame& blame) {
    if (name.empty()) blame("this change has no 'scenario' to name it");
    if (name.size() > limits::text_bytes) blame(fmt::format("the name is longer than {} bytes", limits::text_bytes));
    // Spellings that look the same must not split a scenario in two.
    const std::string key = boost::replace_all_copy(canonical_name(name), "\u00a0", " ");
    const auto [entry, added] = places_.emplace(key, scenarios_.size());
    if (!added) return entry->second;
    if (scenarios_.size() == most_scenarios) blame(fmt::format("the limit is {} scenarios", most_scenarios));
    scenarios_.push_back({std::string(name)});
    blames_.emplace_back();
    return entry->second;
  }

  void add(std::size_t scenario, std::string_view kind, Change change, const Blame& blame) {
    try {
      change.kind = parse_change_kind(kind);
    } catch (const InputError& error) {
      blame(error.what());
    }
    scenarios_[scenario].changes.push_back(std::move(change));
    blames_[scenario].push_back(blame);
  }

  std::vector<Scenario> finish(const Instance& instance) {
    for (std::size_t index = 0; index < scenarios_.size(); ++index) {
      try {
        changed_instance(instance, scenarios_[index]);
      } catch (const InvalidRow& error) {
        blames_[index].at(error.row())(error.what());
      }
    }
    return std::move(scenarios_);
  }

 private:
  std::vector<Scenario> scenarios_;
  std::vector<std::vector<Blame>> blames_;
  std::unordered_map<std::string, std::size_t> places_;
};

/// All but the kind.
Change to_change(const Record& record) {
  const Cells cells{Table::changes, record};
  const auto has = [&](Field field) { return !record.cells[field].empty(); };
  const auto text = [&](Field field, Field other) { return std::string(record.cells[has(field) ? field : other]); };
  const auto number = [&](Field field) { return has(field) ? std::optional(cells.number(field)) : std::nullopt; };
  const auto whole = [&](Field field) { return has(field) ? std::optional(cells.whole_number(field)) : std::nullopt; };
  return {.target = std::string(record.cells[Field::id]),
          .value = number(Field::value),
          .from = text(Field::from, Field::origin),
          .to = text(Field::to, Field::destination),
          .fixed_cost = number(Field::fixed_cost),
          .unit_cost = number(Field::unit_cost),
          .capacity = number(Field::capacity),
          .max_units = whole(Field::max_units),
          .demand = number(Field::demand),
          .count = whole(Field::count)};
}

ScenarioList::Blame blame_on(const JsonValue& value) {
  return [value](const std::string& cause) { value.fail(cause); };
}

void add_json_change(const JsonValue& row, std::optional<std::size_t> scenario, ScenarioList& list) {
  ByField<std::string> texts;
  Record record{.blame = blame_on(row)};
  for (const std::string& key : row.keys()) {
    const std::optional<Heading> heading = match_heading(Table::changes, key);
    const std::optional<JsonValue> value = row.find(key.c_str());
    if (!heading) row.fail(fmt::format("{} is not a field of a change", excerpt(key)));
    if (!value) continue;
    const bool is_amount = heading->field > Field::to && value->is_number();
    record.cells[heading->field] = texts[heading->field] = is_amount ? json_number(value->number()) : value->text();
  }
  if (!scenario) scenario = list.open(texts[Field::scenario], record.blame);
  list.add(*scenario, texts[Field::change], to_change(record), record.blame);
}

std::vector<Scenario> read_json_scenarios(Source source, const Instance& instance) {
  const JsonFile json(std::move(source));
  const JsonValue root = json.root();
  if (!root.is_list() && root.find("format")) json.require("ndcl-scenarios", 1);
  const JsonValue entries = root.is_list() ? root : root.at(root.find("changes") ? "changes" : "scenarios");
  ScenarioList list;
  for (const JsonValue& entry : entries.items()) {
    const std::optional<JsonValue> changes = entry.find("changes");
    if (!changes) {
      add_json_change(entry, std::nullopt, list);
      continue;
    }
    const std::size_t scenario =
        list.open(entry.at(entry.find("scenario") ? "scenario" : "name").text(), blame_on(entry));
    for (const JsonValue& row : changes->items()) add_json_change(row, scenario, list);
  }
  return list.finish(instance);
}

}  // namespace

std::vector<Scenario> parse_scenarios(std::string text, std::string name, const Instance& instance,
                                      const ReadOptions& options) {
  Source source{std::move(name), std::move(text)};
  decode_legacy(source, options);
  if (looks_like_json(source.text)) return read_json_scenarios(std::move(source), instance);
  ScenarioList list;
  read_table(source, Table::changes, options, [&](const Record& record) {
    const auto blame = [&source, offset = record.offset](const std::string& cause) { source.fail(offset, cause); };
    list.add(list.open(record.cells[Field::scenario], blame), record.cells[Field::change], to_change(record), blame);
  });
  return list.finish(instance);
}

std::vector<Scenario> read_scenarios(const std::filesystem::path& file, const Instance& instance,
                                     const ReadOptions& options) {
  Source source = read_source(file);
  return parse_scenarios(std::move(source.text), std::move(source.name), instance, options);
}

}  // namespace ndcl
