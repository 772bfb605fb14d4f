#include "formats/workbooks/workbook_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "formats/records/node_names.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_listed_sheets = 20;  // A message stays within a few lines.

std::string_view content_of(Table table) { return table == Table::changes ? "scenarios" : name_of(table); }

}  // namespace

WorkbookTables::WorkbookTables(Workbook workbook, const ReadOptions& options)
    : workbook_(std::move(workbook)), options_(options) {
  // All are read before any is judged, so that a workbook beyond the limits is refused without that work.
  std::vector<Source> tops;
  tops.reserve(workbook_.sheets().size());
  for (std::size_t sheet = 0; sheet < workbook_.sheets().size(); ++sheet) tops.push_back(workbook_.read_top(sheet));
  for (std::size_t sheet = 0; sheet < tops.size(); ++sheet) {
    const bool has_cells = !workbook_.sheets()[sheet].part.empty();
    fits_.push_back(has_cells ? fit_of_sheet(name_at(sheet), tops[sheet], options) : ByTable<SheetFit>());
    if (!tops[sheet].text.empty()) filled_.push_back(sheet);
  }
}

void WorkbookTables::fail(const std::string& cause) const { throw InputError(workbook_.name(), 0, cause); }

void WorkbookTables::warn(const std::string& cause) const {
  if (options_.on_warning) options_.on_warning(fmt::format("{}: {}", workbook_.name(), cause));
}

bool WorkbookTables::is_taken(std::size_t sheet) const {
  return std::ranges::count(chosen_.values, std::optional(sheet)) > 0;
}

std::string WorkbookTables::listed(const std::vector<std::size_t>& sheets) const {
  std::vector<std::string> names;
  for (std::size_t at = 0; at < std::min(sheets.size(), most_listed_sheets); ++at)
    names.push_back(excerpt(name_at(sheets[at])));
  if (sheets.size() > names.size()) names.push_back(fmt::format("and {} more", sheets.size() - names.size()));
  return names.empty() ? "none" : fmt::to_string(fmt::join(names, ", "));
}

std::string WorkbookTables::all_listed() const {
  std::vector<std::size_t> all(fits_.size());
  std::iota(all.begin(), all.end(), 0);
  return listed(all);
}

void WorkbookTables::assign(Table table, const std::string& sheet) {
  std::vector<std::size_t> equal;
  std::vector<std::size_t> alike;
  const std::string folded = folded_name(sheet);
  for (std::size_t at = 0; at < fits_.size(); ++at) {
    if (name_at(at) == sheet) equal.push_back(at);
    if (folded_name(name_at(at)) == folded) alike.push_back(at);
  }
  const std::vector<std::size_t>& found = equal.empty() ? alike : equal;
  if (found.size() != 1) fail(fmt::format("has no sheet {}; its sheets are {}", excerpt(sheet), all_listed()));
  chosen_[table] = found.front();
}

void WorkbookTables::take_if_fit(Table table, SheetFit fit) {
  if (has(table)) return;
  std::vector<std::size_t> found;
  for (std::size_t sheet = 0; sheet < fits_.size(); ++sheet) {
    if (fits_[sheet][table] == fit && !is_taken(sheet)) found.push_back(sheet);
  }
  if (found.empty()) return;
  if (found.size() > 1) {
    fail(fmt::format("the sheets {} could each hold the {}; rename them, or choose one with {}'{}#{}'{}", listed(found),
                     content_of(table), table == Table::arcs ? "" : fmt::format("--{} ", content_of(table)),
                     workbook_.name(), name_at(found.front()),
                     table == Table::arcs && fit == SheetFit::shape
                         ? ". None has a cost; --column fixed_cost=HEADING names it"
                         : ""));
  }
  chosen_[table] = found.front();
  // Distances have the shape of demand, as a list and as a matrix.
  if (table == Table::commodities && fit == SheetFit::shape && filled_.size() > 1) {
    warn(fmt::format("the sheet {} is read as the commodities; if that is right, call it Demand",
                     excerpt(sheet_name(table))));
  }
}

void WorkbookTables::find(const std::vector<Table>& wanted, const std::vector<Table>& required) {
  for (const SheetFit fit : {SheetFit::name, SheetFit::headings, SheetFit::shape, SheetFit::other_ends}) {
    for (const Table table : wanted) take_if_fit(table, fit);
  }
  // The table's reader will say which headings such a sheet lacks.
  for (const Table table : wanted) {
    const bool is_required = std::ranges::count(required, table) > 0;
    if (is_required || !is_optional(table)) take_if_fit(table, SheetFit::name_alone);
  }
  for (const Table table : required) {
    if (!has(table) && filled_.size() == 1 && !is_taken(filled_.front())) chosen_[table] = filled_.front();
    if (has(table)) continue;
    fail(fmt::format(
        "has no sheet of {0} among {1}; call one '{0}', name it as '{2}#Sheet', or name its headings with --column{3}",
        content_of(table), all_listed(), workbook_.name(),
        table == Table::arcs && has(Table::nodes) ? ". --connect makes the arcs from the nodes" : ""));
  }
}

void WorkbookTables::warn_of_skipped_sheets(bool of_scenarios) const {
  std::vector<std::size_t> skipped;
  for (std::size_t sheet = 0; sheet < fits_.size(); ++sheet) {
    const bool is_blank = !workbook_.sheets()[sheet].part.empty() && !std::ranges::binary_search(filled_, sheet);
    const bool has_scenarios = fits_[sheet][Table::changes] >= SheetFit::headings;
    if (!is_taken(sheet) && !is_blank && has_scenarios == of_scenarios) skipped.push_back(sheet);
  }
  if (!skipped.empty()) warn("skipped sheets: " + listed(skipped));
}

}  // namespace ndcl
