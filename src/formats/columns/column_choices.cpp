#include "formats/columns/column_choices.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <array>

#include "io/text_file.hpp"

namespace ndcl {
namespace {

/// A field without a table's name before it belongs to the first that has it.
constexpr std::array choosable_tables = {Table::arcs, Table::commodities, Table::nodes, Table::sizes};

std::string option_text(std::string_view name, std::string_view source) {
  const std::string word = printable(fmt::format("{}={}", name, source));
  const bool is_safe = word.find_first_of(" !\"#$&'()*;<>?[\\]^`{|}~") == std::string::npos;
  return "--column " + (is_safe ? word : "'" + boost::replace_all_copy(word, "'", "'\\''") + "'");
}

/// A field's own name in any table comes before a synonym.
std::optional<std::pair<Table, Field>> field_named(std::string_view name) {
  const std::size_t point = name.find('.');
  for (const bool by_synonym : {false, true}) {
    for (const Table table : choosable_tables) {
      if (point != std::string_view::npos && squeezed(name.substr(0, point)) != name_of(table)) continue;
      const std::optional<Heading> heading = match_column(table, name.substr(point + 1));
      if (heading && (heading->rank == 0 || by_synonym)) return std::pair(table, heading->field);
    }
  }
  return std::nullopt;
}

std::string all_field_names() {
  std::vector<std::string> lists;
  for (const Table table : choosable_tables) {
    std::vector<std::string_view> names;
    for (const FieldName& known : columns_of(table)) names.push_back(known.name);
    lists.push_back(fmt::format("{} have {}", name_of(table), fmt::join(names, ", ")));
  }
  return fmt::to_string(fmt::join(lists, "; "));
}

}  // namespace

std::string ColumnChoice::option() const { return option_text(name, source); }

std::vector<ColumnChoice> parse_column_choices(const ReadOptions& options) {
  std::vector<ColumnChoice> choices;
  for (const auto& [name, text] : options.columns) {
    const std::string source(trimmed(text));
    const auto refuse = [&, &name = name](const std::string& cause) {
      throw InputError(fmt::format("{}: {}", option_text(name, source), cause));
    };
    const auto found = field_named(name);
    if (!found) refuse(fmt::format("{} is not a field; {}", excerpt(name), all_field_names()));
    if (source.empty()) refuse("the source is missing; give a heading, a constant, or a formula such as km*10");
    if (squeezed(name) == "id") {
      // They come first, so that a choice for one table overrides them.
      for (const Table table : choosable_tables)
        choices.insert(choices.begin(), {table, Field::id, name, source, true});
      continue;
    }
    for (const ColumnChoice& other : choices) {
      if (!other.is_optional && std::pair(other.table, other.field) == found)
        refuse(other.option() + " names the same field");
    }
    choices.push_back({found->first, found->second, name, source});
  }
  // Arcs that are yet to be made have no ids for a size to name, and their sizes may be all that they cost.
  if (options.connect) {
    choices.push_back({Table::sizes, Field::arc, "arc", "*", true, true});
    choices.push_back({Table::arcs, Field::unit_cost, "unit_cost", "0", true, true});
  }
  return choices;
}

std::string column_option(Table table, Field field, std::string_view source) {
  const std::string_view name = name_of(table, field);
  const bool is_bare = field != Field::id && field_named(name) == std::pair(table, field);
  return option_text(is_bare ? std::string(name) : fmt::format("{}.{}", name_of(table), name), source);
}

}  // namespace ndcl
