#include <fmt/format.h>

#include <algorithm>

#include "formats/workbooks/workbook_writer.hpp"
#include "formats/writing/written_table.hpp"
#include "io/json_file.hpp"
#include "ndcl/what_if.hpp"

namespace ndcl {
namespace {

template <class Item>
std::string ids_json(const std::vector<Item>& items, const std::vector<int>& indices) {
  return json_list(indices, [&](int index) { return json_string(items.at(index).id); });
}

template <class Item>
std::string ids_cell(const std::vector<Item>& items, const std::vector<int>& indices) {
  std::string text;
  for (const int index : indices) text.append(text.empty() ? "" : "; ").append(items.at(index).id);
  return text;
}

/// The solution object, with more fields at its start.
std::string outcome_json(const Instance& base, const Outcome& outcome) {
  const Instance instance = changed_instance(base, outcome.scenario);
  return fmt::format(
      "{{\n  \"name\": {},\n  \"change\": {}, \"change_range\": [{}, {}], \"effect\": \"{}\",\n"
      "  \"opened_arcs\": {}, \"closed_arcs\": {}, \"resized_arcs\": {},\n  \"rerouted_commodities\": {},\n"
      "  \"opened_hubs\": {}, \"closed_hubs\": {}, \"newly_unserved\": {}, \"newly_served\": {},{}",
      json_string(outcome.scenario.name), json_number(outcome.change), json_number(outcome.least_change),
      json_number(outcome.most_change), outcome.effect(), ids_json(instance.arcs(), outcome.opened),
      ids_json(instance.arcs(), outcome.closed), ids_json(instance.arcs(), outcome.resized),
      ids_json(instance.commodities(), outcome.rerouted), ids_json(instance.nodes(), outcome.opened_hubs),
      ids_json(instance.nodes(), outcome.closed_hubs), ids_json(instance.commodities(), outcome.newly_unserved),
      ids_json(instance.commodities(), outcome.newly_served), to_json(instance, outcome.solution).substr(1));
}

/// The second where a solution in it has sizes, hubs or optional demand, as that solution's own version is.
int comparison_version(const Instance& base, const Comparison& comparison) {
  const auto is_extended = [&](const Solution& solution) {
    if (!solution.design)
      return std::ranges::any_of(solution.overloads, [](const Overload& one) { return one.node >= 0; });
    return solution.hub_cost || solution.unserved_cost ||
           std::ranges::any_of(solution.design->open_arcs, [&](const OpenArc& open) {
             return !open.sizes.empty() || (open.arc < base.arc_count() && base.arcs()[open.arc].sizes);
           });
  };
  return is_extended(comparison.base) || std::ranges::any_of(comparison.outcomes, is_extended, &Outcome::solution) ? 2
                                                                                                                   : 1;
}

void add_outcome(WrittenTable& table, const Instance& instance, const Outcome& outcome, std::string_view effect) {
  const Solution& solution = outcome.solution;
  table.text(outcome.scenario.name).text(to_string(solution.status));
  table.computed(solution.cost).computed(solution.lower_bound);
  table.computed(outcome.change).computed(outcome.least_change).computed(outcome.most_change).text(effect);
  for (const auto* list : {&outcome.opened, &outcome.closed, &outcome.resized, &outcome.rerouted})
    table.whole(std::ssize(*list));
  for (const auto* arcs : {&outcome.opened, &outcome.closed, &outcome.resized})
    table.text(ids_cell(instance.arcs(), *arcs));
  table.text(ids_cell(instance.commodities(), outcome.rerouted)).text(solution.reason);
  for (const auto* hubs : {&outcome.opened_hubs, &outcome.closed_hubs}) table.text(ids_cell(instance.nodes(), *hubs));
  for (const auto* commodities : {&outcome.newly_unserved, &outcome.newly_served})
    table.text(ids_cell(instance.commodities(), *commodities));
}

WrittenTable comparison_table(const Instance& instance, const Comparison& comparison) {
  WrittenTable table("comparison",
                     {"scenario", "status", "cost", "lower_bound", "change", "least_change", "most_change", "effect"});
  table.add_headings({"opened", "closed", "resized", "rerouted"});
  table.add_headings({"opened_arcs", "closed_arcs", "resized_arcs", "rerouted_commodities", "reason"});
  table.add_headings({"opened_hubs", "closed_hubs", "newly_unserved", "newly_served"});
  add_outcome(table, instance, {{"(base)"}, comparison.base}, "");
  for (const Outcome& outcome : comparison.outcomes)
    add_outcome(table, changed_instance(instance, outcome.scenario), outcome, outcome.effect());
  for (const std::string& name : comparison.pending) table.text(name).text("pending").blank(table.columns() - 2);
  return table;
}

}  // namespace

std::string to_json(const Instance& instance, const Comparison& comparison) {
  return fmt::format(
      "{{\n\"format\": \"ndcl-what-if\", \"version\": {},\n\"paid_cost\": {}, \"paid_hubs\": {}, \"base_improved_by\": "
      "{}, "
      "\"earlier_base_cost\": {},\n\"pending\": {},\n\"base\": {},\n\"scenarios\": {}}}\n",
      comparison_version(instance, comparison), json_number(comparison.paid_cost),
      ids_json(instance.nodes(), comparison.paid_hubs),
      comparison.improved_by ? json_string(*comparison.improved_by) : "null", json_number(comparison.earlier_base_cost),
      json_list(comparison.pending, json_string), to_json(instance, comparison.base),
      json_list(comparison.outcomes, [&](const Outcome& outcome) { return outcome_json(instance, outcome); }));
}

std::string to_csv_with(const Instance& instance, const Comparison& comparison, const WriteOptions& options) {
  const WrittenTable table = comparison_table(instance, comparison);
  report_unmarked_text({&table, 1}, options);
  return table_csv(table, options.bom);
}

std::string to_csv(const Instance& instance, const Comparison& comparison) {
  return to_csv_with(instance, comparison, {});
}

void write_comparison(const std::filesystem::path& file, const Instance& instance, const Comparison& comparison,
                      const WriteOptions& options) {
  if (is_workbook_name(file)) {
    const WrittenTable table = comparison_table(instance, comparison);
    return write_workbook(file, {&table, 1});
  }
  const bool is_csv = format_named(file) == InstanceFormat::tables;
  write_file(file, is_csv ? to_csv_with(instance, comparison, options) : to_json(instance, comparison));
}

}  // namespace ndcl
