#include "formats/columns/column_advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "formats/columns/units.hpp"
#include "formats/records/node_names.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

/// A list of headings in an error is there to choose from, so it is longer than one in a warning.
constexpr std::size_t most_listed_titles = 30;

/// What suggests that a heading holds a field. It only words a message, and never decides what is read.
struct Clue {
  Table table;
  Field field;
  std::string_view words;  ///< Parts of a heading, the likeliest first.
  std::string_view assumed{};
};

/// A narrower field comes before a wider one, since a column is suggested once.
constexpr std::array<Clue, 14> default_clues = {{
    {Table::arcs, Field::existing_capacity, "existing installed", "no capacity exists yet"},
    {Table::arcs, Field::activation_cost, "activation trench", "no arc has an activation cost"},
    {Table::arcs, Field::max_units, "units modules", "each arc can be built once"},
    {Table::arcs, Field::time, "time duration hours minutes latency delay", "no arc takes time"},
    {Table::arcs, Field::capacity, "capac kapaz bandwidth throughput payload limit cap maxload max_load speedraw",
     "every arc's capacity is unlimited"},
    {Table::commodities, Field::max_time, "deadline time due", "no commodity has a deadline"},
    {Table::commodities, Field::max_hops, "hop", "no commodity has a hop limit"},
    {Table::commodities, Field::unserved_cost, "penalty unserved", "every commodity must be served"},
    {Table::commodities, Field::demand, "demand ton kg weight volume flow traffic load pallet bps size value",
     "every demand is 1"},
    {Table::commodities, Field::count, "count copies", "each commodity has one copy"},
    {Table::nodes, Field::hub_capacity, "capac throughput", "any load may pass through a node"},
    {Table::nodes, Field::hub_cost, "cost", "passing through a node costs nothing"},
    {Table::nodes, Field::x, "east lon", "no node has an x"},
    {Table::nodes, Field::y, "north lat", "no node has a y"},
}};

constexpr std::string_view length_words = "length km distance dist miles weight";

constexpr std::array<Clue, 8> required_clues = {{
    {Table::arcs, Field::from, "from orig source start von"},
    {Table::arcs, Field::to, "dest target end nach to"},
    {Table::arcs, Field::unit_cost, "unitc unit_c perunit per_unit variable opex rate"},
    {Table::arcs, Field::fixed_cost, "fix capex build invest cost kosten price"},
    {Table::commodities, Field::from, "from orig source start von"},
    {Table::commodities, Field::to, "dest target end nach to"},
    {Table::nodes, Field::id, "name id site code"},
    {Table::sizes, Field::capacity, "cap bandwidth payload"},
}};

/// Takes the first title that has one of the words out of the list.
std::optional<std::string> take_title(std::vector<std::string>& titles, std::string_view words) {
  for (std::size_t begin = 0, end = 0; begin < words.size(); begin = end + 1) {
    end = std::min(words.find(' ', begin), words.size());
    const auto found = std::ranges::find_if(titles, [&](const std::string& title) {
      return folded_name(title).find(words.substr(begin, end - begin)) != std::string::npos;
    });
    if (found == titles.end()) continue;
    std::string title = std::move(*found);
    titles.erase(found);
    return title;
  }
  return std::nullopt;
}

std::vector<std::string> unused_titles(const ColumnMap& columns) {
  std::vector<std::string> titles;
  const std::vector<bool> used = columns.used();
  for (std::size_t column = 0; column < used.size(); ++column) {
    if (!used[column] && !columns.titles[column].empty()) titles.push_back(columns.titles[column]);
  }
  return titles;
}

/// For a field that no heading suggests.
std::string example_source(Field field, std::vector<std::string>& titles) {
  if (field == Field::unit_cost) return "1";
  if (field == Field::fixed_cost) return take_title(titles, length_words).value_or("HEADING") + "*10";
  return field == Field::arc ? "*" : "HEADING";
}

}  // namespace

std::string listed_titles(const std::vector<std::string>& titles, std::size_t most) {
  std::vector<std::string> shown;
  for (std::size_t at = 0; at < std::min(most, titles.size()); ++at) shown.push_back(excerpt(titles[at]));
  return fmt::format("{}{}", fmt::join(shown, ", "),
                     titles.size() > most ? fmt::format(" and {} more", titles.size() - most) : "");
}

std::string describe_ignored(const ColumnMap& columns, const std::vector<IgnoredColumn>& ignored,
                             const std::vector<Field>& settled) {
  std::vector<std::string> all;
  std::vector<std::string> numbers;
  std::vector<std::string> texts;
  for (const IgnoredColumn& column : ignored) {
    all.push_back(column.title);
    (column.holds_numbers ? numbers : texts).push_back(column.title);
  }
  std::string text = listed_titles(all, most_ignored_names);
  for (const Clue& clue : default_clues) {
    if (clue.table != columns.table || columns.has(clue.field) || std::ranges::count(settled, clue.field) > 0) continue;
    std::optional<std::string> title = take_title(numbers, clue.words);
    // Nearly every network has these two, so their default is always stated.
    if (!title && (clue.field == Field::capacity || clue.field == Field::demand)) {
      title = take_title(texts, clue.words);
      while (take_title(numbers, "length km dist cost price")) continue;
      if (!title) title = numbers.empty() ? "HEADING" : numbers.front();
    }
    if (title)
      text += fmt::format("; {}, unless you give {}", clue.assumed, column_option(clue.table, clue.field, *title));
  }
  return text;
}

std::string describe_incomplete(const ColumnMap& columns, std::string_view noun) {
  std::vector<std::string> titles = columns.titles;
  std::erase_if(titles, [](const std::string& title) { return title.empty() || title.starts_with('@'); });
  const std::string present =
      titles.empty() ? "there is none" : fmt::format("the {}s are {}", noun, listed_titles(titles, most_listed_titles));
  if (!columns.fault.empty()) return fmt::format("{}; {}", columns.fault, present);

  const std::vector<Field> missing = columns.missing();
  titles = unused_titles(columns);
  ByField<std::optional<std::string>> sources;
  for (const Clue& clue : required_clues) {
    if (clue.table == columns.table && std::ranges::count(missing, clue.field) > 0)
      sources[clue.field] = take_title(titles, clue.words);
  }
  std::vector<std::string_view> names;
  std::vector<std::string> options;
  for (const Field field : missing) {
    names.push_back(name_of(columns.table, field));
    if (sources[field] && is_price(field) && Rate(unit_in(*sources[field])).per_length)
      *sources[field] += "*" + take_title(titles, length_words).value_or("distance");
    options.push_back(
        column_option(columns.table, field, sources[field] ? *sources[field] : example_source(field, titles)));
  }
  std::string text = fmt::format("has no {} '{}'; {}", noun, fmt::join(names, "' and no '"), present);
  if (columns.table == Table::changes) return text;
  const bool lacks_cost = std::ranges::count(missing, Field::fixed_cost) > 0;
  return fmt::format(
      "{}. Say where {} from, for example with {}{}", text, missing.size() > 1 ? "they come" : "it comes",
      fmt::join(options, " "),
      lacks_cost ? ". With coordinates, 'distance' is a source too; or name a table of sizes with --sizes" : "");
}

}  // namespace ndcl
