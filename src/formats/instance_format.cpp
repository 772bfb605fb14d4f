#include "formats/instance_format.hpp"

#include <algorithm>
#include <map>

#include "formats/readers.hpp"
#include "formats/tables/csv.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

constexpr std::size_t telling_bytes = 4096;  // A format's first words come within them, after any comment.
constexpr int telling_rows = 20;             // Enough for the rows of a table to outnumber its titles.
constexpr int rows_before_dow_arcs = 5;      // A title and the counts, with room for a title of several lines.
constexpr std::size_t dow_arc_values = 5;
constexpr std::size_t dow_short_values = 3;  // Of the counts, and of a commodity.

std::size_t numbers_in(const FieldReader& row) {
  return std::ranges::count_if(row.fields(), [](std::string_view field) { return parse_number(field).has_value(); });
}

/// True for every .dow file, and for one with a few faults.
bool resembles_dow(std::string_view text) {
  std::vector<double> last_rows;  // As each row that may hold the counts would have it.
  double rows = 0;
  double numeric_rows = 0;
  std::size_t arcs = 0;
  std::size_t arcs_before_short_rows = 0;
  bool follows_arc = false;
  bool has_counts = false;
  for (FieldReader row(text, ""); row.next();) {
    const std::vector<std::string_view>& fields = row.fields();
    if (++rows == 1 && fields[0].starts_with("MULTIGEN")) return true;
    const bool is_numeric = parse_number(fields[0]).has_value();
    const bool is_arc = is_numeric && fields.size() >= dow_arc_values;
    if (rows <= rows_before_dow_arcs) {
      const std::size_t numbers = numbers_in(row);
      if (numbers == dow_short_values && fields.size() == numbers)
        last_rows.push_back(rows + *parse_number(fields[1]) + *parse_number(fields[2]));
      has_counts = has_counts || (!is_arc && numbers + 1 >= dow_short_values);
    } else if (!has_counts) {
      return false;
    }
    numeric_rows += is_numeric && fields.size() >= dow_short_values ? 1 : 0;
    arcs += is_arc && has_counts ? 1 : 0;
    arcs_before_short_rows += follows_arc && !is_arc ? 1 : 0;
    follows_arc = is_arc && has_counts;
  }
  if (std::ranges::count(last_rows, rows) > 0) return true;
  // Other formats of this problem follow each arc with its rows for the commodities.
  const bool alternates = arcs_before_short_rows > 1 && 2 * arcs_before_short_rows > arcs;
  return arcs > 0 && !alternates && 2 * numeric_rows >= rows;
}

/// CsvReader refuses a row of too many cells, which only shows that this is no table.
template <class Test>
bool holds_for_table(const Test& test) {
  try {
    return test();
  } catch (const InputError&) {
    return false;
  }
}

/// One heading is not enough: "edge" and "END" are lines of other formats.
bool has_arc_headings(const Source& source, const ReadOptions& options) {
  return holds_for_table([&] {
    return look_for(source, Table::arcs, {}).fields.size() > 1 || look_for(source, Table::arcs, options).is_complete;
  });
}

/// Whether a row of words heads rows of as many cells, whatever the words are.
bool is_shaped_as_table(const Source& source) {
  const auto is_word = [](std::string_view cell) { return !cell.empty() && !parse_number(cell); };
  const auto is_shaped = [&](char separator) {
    std::map<std::size_t, int> rows_by_width;
    int rows = 0;
    for (CsvReader reader(source, separator); rows < telling_rows && reader.next(); ++rows) {
      const std::vector<std::string_view>& cells = reader.cells();
      if (rows_by_width.contains(cells.size()) || (cells.size() > 1 && std::ranges::all_of(cells, is_word)))
        ++rows_by_width[cells.size()];
    }
    return std::ranges::any_of(rows_by_width, [&](const auto& entry) { return entry.second > std::max(1, rows / 2); });
  };
  return holds_for_table([&] { return std::ranges::any_of(std::string_view(",;\t|"), is_shaped); });
}

bool has_list_of_arcs(std::string_view json) {
  constexpr std::string_view key = "\"arcs\"";
  for (std::size_t at = 0; (at = json.find(key, at)) != std::string_view::npos; at += key.size()) {
    const std::size_t value = json.find_first_not_of(" \t\r\n:", at + key.size());
    if (value != std::string_view::npos && json[value] == '[') return true;
  }
  return false;
}

std::optional<InstanceFormat> format_of_text(const Source& source, bool has_commodities, const ReadOptions& options) {
  std::string_view start = source.text;
  start = start.substr(std::min(start.size(), start.find_first_not_of(" \t\r\n")), telling_bytes);
  const auto shows = [&](std::string_view words) { return start.find(words) != std::string_view::npos; };
  const std::optional<InstanceFormat> named = format_named(source.name);
  if (named.value_or(InstanceFormat::json) == InstanceFormat::json && is_geojson(source.text))
    return InstanceFormat::geojson;
  // Some programs give a text table a workbook's ending.
  if (named && named != InstanceFormat::workbook) return named;
  if (start.starts_with('{')) return InstanceFormat::json;
  if (shows("<graphml")) return InstanceFormat::graphml;
  if (shows("<NUMBER OF")) return InstanceFormat::tntp;
  if (looks_like_sndlib(start)) return InstanceFormat::sndlib;
  if (start.empty()) return has_commodities ? InstanceFormat::tables : InstanceFormat::dow;
  // Headings may not show before the text is decoded.
  if (has_commodities && (options.encoding || has_arc_headings(source, options))) return InstanceFormat::tables;
  if (resembles_dow(source.text)) return InstanceFormat::dow;
  if (has_arc_headings(source, options) || is_shaped_as_table(source)) return InstanceFormat::tables;
  return std::nullopt;
}

}  // namespace

bool is_geojson(std::string_view text) {
  const std::string_view start = text.substr(std::min(text.size(), text.find_first_not_of(" \t\r\n")), telling_bytes);
  const auto shows = [&](std::string_view word) { return start.find(word) != std::string_view::npos; };
  return start.starts_with('{') && (shows("\"FeatureCollection\"") || shows("\"Feature\"") || shows("\"features\"")) &&
         !has_list_of_arcs(text);
}

InstanceFormat decode_instance_text(Source& source, bool has_commodities, const ReadOptions& options) {
  try {
    decode_marked(source);
    if (const std::optional<InstanceFormat> format = format_of_text(source, has_commodities, options)) return *format;
  } catch (const InputError&) {
    // A stray byte is the cause only in what is otherwise an instance.
    if (format_of_text(source, has_commodities, options)) throw;
  }
  throw InputError(
      source.name, 0,
      "the format is not known; ndcl reads CSV tables, .xlsx workbooks, its own .json, GeoJSON, GraphML, Canad "
      ".dow, SNDlib's native format and TNTP");
}

}  // namespace ndcl
