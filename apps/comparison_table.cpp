#include "comparison_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "console.hpp"
#include "summary.hpp"

namespace ndcl::cli {
namespace {

using TableRow = std::array<std::string, 15>;

/// From here on, a column is shown only if some scenario has such a change.
constexpr std::size_t first_optional_column = 11;

std::size_t letters(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xc0U) != 0x80; });
}

/// Such as "+2 -1".
std::string more_and_fewer(const std::vector<int>& more, const std::vector<int>& fewer) {
  if (fewer.empty()) return more.empty() ? "0" : "+" + readable(more.size());
  return (more.empty() ? "" : "+" + readable(more.size()) + " ") + "-" + readable(fewer.size());
}

TableRow table_row(const Outcome& outcome, std::optional<double> base_cost) {
  const Solution& solution = outcome.solution;
  TableRow cells{plain_text(outcome.scenario.name), std::string(to_string(solution.status))};
  if (solution.status == Status::infeasible) return cells;
  cells[2] = readable(solution.cost);
  cells[3] = readable(solution.lower_bound);
  if (!outcome.change) return cells;
  cells[4] = with_sign(outcome.change);
  if (base_cost > 0) cells[5] = fmt::format("{:+.2f}%", 100 * *outcome.change / *base_cost);
  if (outcome.lost.empty()) cells[6] = with_sign(outcome.least_change) + " to " + with_sign(outcome.most_change);
  cells[7] = outcome.effect();
  cells[8] = readable(outcome.opened.size());
  cells[9] = readable(outcome.closed.size());
  cells[10] = readable(outcome.rerouted.size());
  cells[11] = readable(outcome.resized.size());
  cells[12] = more_and_fewer(outcome.opened_hubs, outcome.closed_hubs);
  cells[13] = more_and_fewer(outcome.newly_unserved, outcome.newly_served);
  cells[14] = readable(outcome.lost_demand);
  return cells;
}

void hide_idle_columns(std::vector<TableRow>& rows) {
  for (std::size_t at = first_optional_column; at < rows.front().size(); ++at) {
    const auto is_idle = [&](const TableRow& cells) { return cells.at(at).empty() || cells.at(at) == "0"; };
    if (!std::all_of(rows.begin() + 1, rows.end(), is_idle)) continue;
    for (TableRow& cells : rows) cells.at(at).clear();
  }
}

std::string aligned(const std::vector<TableRow>& rows) {
  std::array<std::size_t, std::tuple_size_v<TableRow>> widths{};
  for (const TableRow& cells : rows) {
    for (std::size_t at = 0; at < cells.size(); ++at) widths.at(at) = std::max(widths.at(at), letters(cells.at(at)));
  }
  std::string text;
  for (const TableRow& cells : rows) {
    for (std::size_t at = 0; at < cells.size(); ++at) {
      if (widths.at(at) == 0 && at >= first_optional_column) continue;
      const std::string padding(widths.at(at) - letters(cells.at(at)), ' ');
      text += (at < 2 || at == 7 ? cells.at(at) + padding : padding + cells.at(at)) + "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace

std::string tabulate(const Instance& instance, const Comparison& comparison) {
  const Solution& base = comparison.base;
  std::vector<TableRow> rows{{"scenario", "status", "cost", "bound", "change", "", "proven range", "effect", "opened",
                              "closed", "rerouted", "resized", "hubs", "unserved", "lost"},
                             table_row({{"(base)"}, base}, base.cost)};
  std::string notes = base.reason.empty() ? "" : "The base is infeasible: " + plain_text(base.reason) + "\n";
  bool unproven = false;
  double tolerance = base.status == Status::optimal ? instance.optimality_tolerance() : 0;
  for (const Outcome& outcome : comparison.outcomes) {
    rows.push_back(table_row(outcome, base.cost));
    unproven = unproven || (outcome.change && outcome.effect() == "unproven");
    if (outcome.solution.status == Status::optimal && tolerance == 0 && outcome.solution.gap() > 0)
      tolerance = changed_instance(instance, outcome.scenario).optimality_tolerance();
    if (!outcome.solution.reason.empty()) notes += rows.back()[0] + ": " + plain_text(outcome.solution.reason) + "\n";
  }
  for (const std::string& name : comparison.pending) rows.push_back({plain_text(name), "pending"});
  hide_idle_columns(rows);
  if (const std::optional<Outcome>& change = comparison.replacement; change && change->change < 0) {
    notes += fmt::format(
        "The given design costs {}. The base replaces it and saves {}: it opens {}, closes {} and resizes {} arcs, and "
        "reroutes {} commodities. --keep-base compares with the given one.\n",
        readable(comparison.given_cost), readable(-*change->change), readable(change->opened.size()),
        readable(change->closed.size()), readable(change->resized.size()), readable(change->rerouted.size()));
  } else if (comparison.given_cost) {
    notes += "The base costs " + readable(comparison.given_cost) + ", as the given design does.\n";
  }
  if (comparison.improved_by) {
    notes += fmt::format("The base took the design that '{}' found, and the table is restated; it had cost {}.\n",
                         plain_text(*comparison.improved_by), readable(comparison.earlier_base_cost));
  }
  if (comparison.paid_cost) notes += "No cost includes the " + readable(comparison.paid_cost) + " already paid.\n";
  if (tolerance > 0) notes += "Optimal is to a tolerance of " + describe_tolerance(tolerance) + ".\n";
  if (unproven) notes += "An unproven change is the best estimate, but its range holds 0: it may be search noise.\n";
  return aligned(rows) + (notes.empty() ? "" : "\n" + notes);
}

}  // namespace ndcl::cli
