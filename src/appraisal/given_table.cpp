#include "appraisal/given_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "formats/records/node_names.hpp"
#include "formats/tables/cell_text.hpp"
#include "formats/tables/table_header.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

/// By GivenColumn: its headings, as squeezed() leaves them.
constexpr std::array<std::string_view, static_cast<std::size_t>(GivenColumn::other)> given_headings = {
    " commodity commodityid shipment flow ",
    " origin source ",
    " destination dest sink ",
    " route ",
    " count copies ",
    " amount ",
    " role ",
    " step leg ",
    " arc arcid lane link ",
    " from tail ",
    " to head ",
    " nodes node path stops stop ",
    " via hub hubs ",
    " backup backupnodes backuppath ",
    " units ",
    " sizes size "};

bool is_list(GivenColumn column) {
  return column == GivenColumn::nodes || column == GivenColumn::via || column == GivenColumn::backup;
}

GivenColumn given_column_named(std::string_view heading) {
  const std::string word = squeezed(heading);
  const std::string stem = word.substr(0, word.find_last_not_of("0123456789") + 1);  // Of "stop 2".
  for (std::size_t at = 0; at < given_headings.size() && !stem.empty(); ++at) {
    const auto column = static_cast<GivenColumn>(at);
    if (is_among(is_list(column) ? stem : word, given_headings[at])) return column;
  }
  return GivenColumn::other;
}

/// Whether the column's next cell is a list of nodes, where it might have been a route's number.
bool has_arrows(CsvReader rows, std::size_t column) {
  if (!rows.next() || column >= rows.cells().size()) return false;
  const std::string_view cell = rows.cells()[column];
  return cell.find('>') != std::string_view::npos || cell.find("\u2192") != std::string_view::npos;
}

}  // namespace

std::size_t GivenTable::Header::first(GivenColumn column) const {
  const auto found = std::ranges::find(columns, column);
  return found == columns.end() ? std::string_view::npos : found - columns.begin();
}

std::optional<GivenTable::Header> GivenTable::find_header(const Source& source, Kind kind) {
  using enum GivenColumn;
  std::optional<Header> best;
  const auto known = [](const Header& header) {
    return std::ssize(header.columns) - std::ranges::count(header.columns, other);
  };
  for (const char separator : separators_of(source)) {
    CsvReader rows(source, separator);
    for (int row = 0; row < most_title_rows && rows.next(); ++row) {
      Header header{rows.rest(), {rows.cells().begin(), rows.cells().end()}};
      for (const std::string& heading : header.headings) header.columns.push_back(given_column_named(heading));
      const bool has_steps = header.has(arc) || (header.has(from) && header.has(to));
      const bool has_owner = header.has(commodity) || (header.has(origin) && header.has(destination));
      if (kind == Kind::routes && !header.has(nodes) && !header.has(via) &&
          (!(has_steps && has_owner) || has_arrows(rows.rest(), header.first(route))))
        std::ranges::replace(header.columns, route, nodes);
      const bool has_list = header.has(nodes) || (header.has(via) && (has_owner || has_steps));
      if (kind == Kind::open_arcs ? !has_steps : !has_list && !(has_steps && has_owner)) continue;
      if (!best || known(header) > known(*best)) best = std::move(header);
      break;
    }
  }
  return best;
}

GivenTable::Header GivenTable::require_header(const Source& source, Kind kind) {
  if (std::optional<Header> header = find_header(source, kind)) return std::move(*header);
  source.fail(0, kind == Kind::routes
                     ? "a table of routes needs the column 'nodes', with lists such as A > B > C; or 'origin', "
                       "'destination' and 'via'; or 'commodity' with 'arc', or with 'from' and 'to'"
                     : "a table of open arcs needs the column 'arc', or 'from' and 'to'");
}

bool GivenTable::is_in(const Source& source, Kind kind) { return find_header(source, kind).has_value(); }

GivenTable::GivenTable(const Source& source, Kind kind, const ReadOptions& options)
    : source_(source),
      header_(require_header(source, kind)),
      numbers_(source, header_.rows, options, [this](std::size_t column) {
        return column == header_.first(GivenColumn::amount) || column == header_.first(GivenColumn::count);
      }) {}

bool GivenTable::next() {
  using enum GivenColumn;
  while (header_.rows.next()) {
    if (header_.rows.has_stray_quote()) fail("a quote in this row is not closed");
    const auto is_filled = [&](GivenColumn column) { return !text(column).empty(); };
    // A spreadsheet may have added up the ids of arcs too.
    const GivenColumn place = has(from) ? from : arc;
    const auto filled =
        std::ranges::count_if(std::array{commodity, origin, destination, place, to, nodes, via}, is_filled);
    if (filled > 1 || !is_total_label(header_.rows.cells().front())) return true;
  }
  return false;
}

std::string_view GivenTable::text_at(std::size_t column) const {
  const std::vector<std::string_view>& cells = header_.rows.cells();
  if (column >= cells.size()) return {};
  if (source_.is_unusable(cells[column])) fail(unusable_cause(cells[column]));
  return cells[column];
}

std::vector<std::string_view> GivenTable::list(GivenColumn column) const {
  std::vector<std::string_view> parts;
  bool is_within = false;
  for (std::size_t at = 0; at < header_.rows.cells().size(); ++at) {
    if (at < headings().size() && !headings()[at].empty()) is_within = header_.columns[at] == column;
    if (is_within && !text_at(at).empty()) parts.push_back(text_at(at));
  }
  return parts;
}

std::optional<double> GivenTable::amount_at(std::size_t column) {
  const std::string_view cell = text_at(column);
  if (is_blank(cell)) return std::nullopt;
  const std::optional<double> value = numbers_.read(cell);
  if (!value || !std::isfinite(*value) || *value < 0)
    fail(fmt::format("the {} {} is not a number of 0 or more", excerpt(headings()[column]), excerpt(cell)));
  return value;
}

std::optional<std::int64_t> GivenTable::whole_at(std::size_t column) {
  // A double would lose the last digits of a large count.
  const std::string_view cell = text_at(column);
  std::int64_t whole = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), whole);
  if (error == std::errc() && end == cell.data() + cell.size() && whole >= 0) return whole;
  const std::optional<double> value = amount_at(column);
  if (value && (*value != std::floor(*value) || *value > limits::magnitude))
    fail(fmt::format("the {} {} is not a whole number up to 1e15", excerpt(headings()[column]), excerpt(cell)));
  return value ? std::optional(static_cast<std::int64_t>(*value)) : std::nullopt;
}

}  // namespace ndcl
