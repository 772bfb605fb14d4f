#include <fmt/format.h>

#include <algorithm>

#include "appraisal/given_rows.hpp"
#include "formats/records/node_names.hpp"
#include "formats/tables/cell_text.hpp"
#include "formats/writing/design_tables.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

struct NamedUnits {
  std::string_view size;
  std::int64_t units = 1;
};

/// From the columns that hold one size each; none if the row fills none of them.
std::optional<std::vector<NamedUnits>> units_in_columns(GivenTable& row) {
  std::optional<std::vector<NamedUnits>> found;
  for (std::size_t column = 0; column < row.headings().size(); ++column) {
    const std::string_view heading = row.headings()[column];
    const auto units = heading.starts_with(size_column_prefix) ? row.whole_at(column) : std::nullopt;
    if (units && !found) found.emplace();
    if (units > 0) found->push_back({heading.substr(size_column_prefix.size()), *units});
  }
  return found;
}

/// From text such as "2 x van + 1 x truck". The name of a size alone has the row's `units`.
std::vector<NamedUnits> units_in_text(std::string_view text, std::int64_t units) {
  std::vector<NamedUnits> found;
  for (const std::string_view part : parts_of(text, " + ")) {
    const std::size_t times = part.find(" x ");
    const double count = times == std::string_view::npos ? -1 : parse_number(part.substr(0, times)).value_or(-1);
    const bool is_counted =
        count >= 0 && count <= limits::magnitude && count == static_cast<double>(static_cast<std::int64_t>(count));
    found.push_back(is_counted ? NamedUnits{trimmed(part.substr(times + 3)), static_cast<std::int64_t>(count)}
                               : NamedUnits{part, units});
  }
  return found;
}

void read_sizes(GivenTable& row, const Arc& arc, OpenArc& open, GivenNames& names) {
  const std::optional<std::int64_t> stated = row.whole(GivenColumn::units);
  const std::optional<std::vector<NamedUnits>> columns = units_in_columns(row);
  std::vector<NamedUnits> named = columns ? *columns : units_in_text(row.text(GivenColumn::sizes), open.units);
  if (!columns && named.empty() && open.units > 0) {
    if (arc.size_count() != 1)
      row.fail(fmt::format("arc {} has {} sizes, so its row needs 'sizes', or a column such as units_SIZE",
                           excerpt(arc.id), arc.size_count()));
    named.push_back({arc.sizes->front().id, open.units});
  }
  LooseIds ids(*arc.sizes);
  open.units = 0;
  for (const auto& [size, units] : named) {
    if (units == 0) continue;
    open.sizes.push_back({ids.find(size), units});
    open.units += std::min(units, unlimited_units - open.units);
    if (open.sizes.back().size < 0)
      names.note_unknown(row.source(), row.offset(),
                         fmt::format("arc {} has no size {}", excerpt(arc.id), excerpt(size)));
  }
  if (stated && *stated != open.units) {
    names.warn(row.source(), row.offset(), "other units",
               fmt::format("'units' is {}, but the units by size add up to {}; here and in any such row, those count",
                           *stated, open.units));
  }
}

}  // namespace

std::vector<OpenArc> read_open_arcs(GivenTable& table, const Instance& instance, GivenNames& names) {
  std::vector<OpenArc> open_arcs;
  while (table.next()) {
    NamedStep step = names.step(table);
    if (step.arc < 0 && step.from >= 0 && step.to >= 0) {
      const std::span<const int> joining = names.arcs_between(step.from, step.to);
      if (joining.size() > 1) table.fail("several arcs join these nodes, so this row needs the id of its 'arc'");
      if (joining.empty())
        names.note_unknown(table.source(), table.offset(), names.describe_no_arc(step.from, step.to));
      step.arc = joining.empty() ? -1 : joining.front();
    }
    OpenArc& open = open_arcs.emplace_back(OpenArc{step.arc, table.whole(GivenColumn::units).value_or(1)});
    if (open.arc >= 0 && instance.arcs()[open.arc].sizes) read_sizes(table, instance.arcs()[open.arc], open, names);
  }
  return open_arcs;
}

}  // namespace ndcl
