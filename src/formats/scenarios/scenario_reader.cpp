#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include <unordered_map>

#include "formats/instance_files.hpp"
#include "formats/readers.hpp"
#include "formats/scenarios/change_record.hpp"
#include "formats/workbooks/workbook_tables.hpp"
#include "io/json_file.hpp"
#include "ndcl/scenario.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_scenarios = 1'000'000;
constexpr int newest_scenarios_version = 3;  // With changes of counts, and of the layout.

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

  void add(std::size_t scenario, Change change, const Blame& blame) {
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

ScenarioList::Blame blame_on(const JsonValue& value) {
  return [value](const std::string& cause) { value.fail(cause); };
}

/// A JSON object as a row of a table.
struct JsonRecord {
  JsonRecord(const JsonValue& object, Table table) : record{.blame = blame_on(object)} {
    for (const std::string& key : object.keys()) {
      if (table == Table::changes && key == "sizes") continue;
      const std::optional<Heading> heading = match_heading(table, key);
      const std::optional<JsonValue> value = object.find(key.c_str());
      if (!heading || heading->field == Field::arc || heading->field == Field::cost_per_length) {
        object.fail(fmt::format("{} is not a field of a {}", excerpt(key),
                                table == Table::changes ? "change" : "size in a change"));
      }
      if (value) record.cells[heading->field] = texts[heading->field] = cell_text(*value, heading->field);
    }
  }

  static std::string cell_text(const JsonValue& value, Field field) {
    if (value.is_boolean() && (field == Field::one_size || field == Field::value))
      return value.boolean() ? "true" : "false";
    return field > Field::to && value.is_number() ? json_number(value.number()) : value.text();
  }

  ByField<std::string> texts;
  Record record;
};

std::vector<Size> sizes_in(const JsonValue& list) {
  std::vector<Size> sizes;
  for (const JsonValue& entry : list.items()) {
    const JsonRecord row(entry, Table::sizes);
    const Cells cells{Table::sizes, row.record};
    if (row.texts[Field::capacity].empty() || row.texts[Field::fixed_cost].empty())
      entry.fail("a size needs a 'capacity' and a 'fixed_cost'");
    sizes.push_back({cells.number(Field::capacity), cells.number(Field::fixed_cost),
                     cells.whole_number(Field::max_units), row.texts[Field::id]});
  }
  return sizes;
}

void add_json_change(const JsonValue& object, std::optional<std::size_t> scenario, ScenarioList& list) {
  const JsonRecord row(object, Table::changes);
  if (!scenario) scenario = list.open(row.texts[Field::scenario], row.record.blame);
  Change change = to_change(row.record);
  if (const std::optional<JsonValue> sizes = object.find("sizes")) change.sizes = sizes_in(*sizes);
  list.add(*scenario, std::move(change), row.record.blame);
}

std::vector<Scenario> read_json_scenarios(Source source, const Instance& instance) {
  const JsonFile json(std::move(source));
  const JsonValue root = json.root();
  if (!root.is_list() && root.find("format")) json.require("ndcl-scenarios", newest_scenarios_version);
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

std::vector<Scenario> read_scenario_table(const Source& source, const Instance& instance, const ReadOptions& options) {
  ScenarioList list;
  const std::vector<Field> ignored = columns_of_other_meaning(source, instance, options);
  read_table(source, Table::changes, options, [&](Record record) {
    for (const Field field : ignored) record.cells[field] = {};
    const auto blame = [&source, offset = record.offset](const std::string& cause) { source.fail(offset, cause); };
    const std::size_t scenario = list.open(record.cells[Field::scenario], blame);
    list.add(scenario, to_change(record), blame);
  });
  return list.finish(instance);
}

}  // namespace

std::vector<Scenario> parse_scenarios(std::string text, std::string name, const Instance& instance,
                                      const ReadOptions& options) {
  Source source{std::move(name), std::move(text)};
  decode_legacy(source, options);
  if (looks_like_json(source.text)) return read_json_scenarios(std::move(source), instance);
  return read_scenario_table(source, instance, options);
}

std::vector<Scenario> read_scenarios(const std::filesystem::path& file, const Instance& instance,
                                     const ReadOptions& options) {
  const TableFile named(file);
  RawFile raw = named.read();
  if (!raw.is_container()) {
    Source source = text_of(std::move(raw));
    return parse_scenarios(std::move(source.text), std::move(source.name), instance, options);
  }
  WorkbookTables tables(Workbook(std::move(raw)), options);
  if (named.sheet) tables.assign(Table::changes, *named.sheet);
  tables.find({Table::changes}, {Table::changes});
  if (!named.sheet) tables.warn_of_skipped_sheets(true);
  return read_scenario_table(tables.read(Table::changes), instance, options);
}

std::filesystem::path scenario_file(const std::filesystem::path& file) { return TableFile(file).file; }

std::optional<std::filesystem::path> own_scenarios(const std::filesystem::path& instance, const ReadOptions& options) {
  const TableFile named(instance);
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(named.file, ignored)) return std::nullopt;
  RawFile raw = named.read();
  if (!raw.is_container()) return std::nullopt;
  WorkbookTables tables(Workbook(std::move(raw)), options);
  tables.find({Table::changes}, {});
  if (!tables.has(Table::changes)) return std::nullopt;
  return named.file.string() + "#" + tables.sheet_name(Table::changes);
}

}  // namespace ndcl
