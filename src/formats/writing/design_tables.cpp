#include "formats/writing/design_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <unordered_set>

#include "formats/workbooks/workbook_writer.hpp"
#include "formats/writing/operating_tables.hpp"
#include "model/design_cost.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"
#include "ndcl/usage.hpp"
#include "rules/protection/model/walks.hpp"

namespace ndcl {
namespace {

void add_step(WrittenTable& table, const Instance& instance, const RouteStep& step) {
  table.text(instance.arcs()[step.arc].id).text(instance.nodes()[step.from].id).text(instance.nodes()[step.to].id);
}

/// Such as "2 x van + 1 x truck".
std::string built_sizes_text(const Arc& arc, const OpenArc& open) {
  if (!arc.sizes) return "";
  std::string text;
  for (const auto [size, units] : built_sizes(open))
    text += fmt::format("{}{} x {}", text.empty() ? "" : " + ", units, arc.sizes->at(size).id);
  return text;
}

/// The ids that get a column each, in the order of the catalogue.
std::vector<std::string_view> size_columns(const Instance& instance) {
  constexpr std::size_t most_size_columns = 100;  // More ids are no catalogue, but names that each arc has for itself.
  std::vector<std::string_view> ids;
  std::unordered_set<std::string_view> seen;
  for (const Arc& arc : instance.arcs()) {
    for (int size = 0; arc.sizes && size < arc.size_count(); ++size) {
      if (seen.insert((*arc.sizes)[size].id).second) ids.push_back((*arc.sizes)[size].id);
    }
    if (ids.size() > most_size_columns) return {};
  }
  return ids;
}

void add_size_cells(WrittenTable& table, const std::vector<std::string_view>& ids, const Arc& arc,
                    const OpenArc& open) {
  const std::vector<BuiltSize> built = arc.sizes ? built_sizes(open) : std::vector<BuiltSize>();
  for (const std::string_view id : ids) {
    const auto found =
        std::ranges::find_if(built, [&](const BuiltSize& one) { return arc.sizes->at(one.size).id == id; });
    table.whole(found == built.end() ? 0 : found->units);
  }
}

bool has_times_or_limits(const Instance& instance) {
  return instance.has_limits() || std::ranges::any_of(instance.arcs(), [](const Arc& arc) { return arc.time > 0; }) ||
         std::ranges::any_of(instance.nodes(), [](const Node& node) { return node.handling_time > 0; });
}

WrittenTable routes_table(const Instance& instance, const Design& design) {
  const bool shows_limits = has_times_or_limits(instance);
  WrittenTable table("routes", {"commodity", "route", "count", "step", "arc", "from", "to"});
  if (shows_limits) table.add_headings({"hops", "max_hops", "time", "max_time"});
  table.add_headings({"amount"});
  if (instance.has_protection()) table.add_headings({"role"});
  table.add_headings({"origin", "destination"});
  std::vector<int> routes_of(instance.commodities().size());
  for (const Route& route : design.routes) {
    const Commodity& commodity = instance.commodities().at(route.commodity);
    const int route_number = ++routes_of[route.commodity];
    const double amount = amount_of(instance, route);
    for_each_walk(route, [&](const Route& walk) {
      const double time = shows_limits ? time_of(instance, walk) : 0;
      int step_number = 0;
      for (const RouteStep& step : steps_of(instance, walk)) {
        table.text(commodity.id).whole(route_number).whole(route.count).whole(++step_number);
        add_step(table, instance, step);
        if (shows_limits)
          table.whole(std::ssize(walk.arcs)).whole(commodity.max_hops).real(time).real(commodity.max_time);
        table.real(amount);
        if (instance.has_protection()) table.text(&walk == &route ? "working" : "backup");
        table.text(instance.nodes()[commodity.origin].id).text(instance.nodes()[commodity.destination].id);
      }
    });
  }
  return table;
}

WrittenTable unserved_table(const Instance& instance, const Design& design) {
  WrittenTable table("unserved", {"commodity", "origin", "destination", "demand", "count", "unserved_cost"});
  for (const Unserved& unserved : unserved_of(instance, design)) {
    const Commodity& commodity = instance.commodities()[unserved.commodity];
    table.text(commodity.id)
        .text(instance.nodes()[commodity.origin].id)
        .text(instance.nodes()[commodity.destination].id);
    table.real(commodity.demand).whole(unserved.count).real(unserved.cost);
  }
  return table;
}

std::filesystem::path file_for(const std::filesystem::path& folder, const WrittenTable& table) {
  return folder / fmt::format("{}.csv", table.name());
}

/// Whether the folder has a file for this table, and that starts with these of its headings; none without a file.
std::optional<bool> is_earlier_table(const std::filesystem::path& folder, const WrittenTable& table,
                                     std::size_t headings) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file_for(folder, table), ignored)) return std::nullopt;
  const std::string header = fmt::to_string(fmt::join(std::span(table.headings()).first(headings), ","));
  std::string start(csv_byte_order_mark.size() + header.size(), '\0');
  std::ifstream(file_for(folder, table), std::ios::binary).read(start.data(), std::ssize(start));
  return start.starts_with(header) || start == std::string(csv_byte_order_mark) + header;
}

void write_tables_of_design(const std::filesystem::path& path, const Instance& instance, const Design& design,
                            std::optional<double> lower_bound, const WriteOptions& options) {
  std::vector<WrittenTable> tables;
  // An earlier design's table that no longer applies would pass for this one's, so its rows go.
  const auto add_if = [&](bool applies, WrittenTable table) {
    if (applies || is_earlier_table(path, table, table.columns()) == true) tables.push_back(std::move(table));
  };
  // These have names that a user's own files may have too.
  const auto add_unless_taken = [&](WrittenTable table) {
    constexpr std::size_t fixed_headings = 2;
    if (is_earlier_table(path, table, fixed_headings) != false) return tables.push_back(std::move(table));
    if (options.on_warning)
      options.on_warning(file_for(path, table).string() + ": is not a table of ndcl's, so it is left as it is");
  };
  tables.push_back(open_arcs_table(instance, design));
  tables.push_back(routes_table(instance, design));
  add_if(instance.has_hubs(), open_hubs_table(instance, design));
  add_if(instance.has_optional_demand(), unserved_table(instance, design));
  add_unless_taken(summary_table(instance, design, lower_bound));
  add_unless_taken(units_table(instance, design));
  add_unless_taken(next_stops_table(instance, design));
  add_unless_taken(cost_shares_table(instance, design));
  if (is_workbook_name(path)) return write_workbook(path, tables);
  write_csv_folder(path, tables, options);
}

}  // namespace

WrittenTable open_arcs_table(const Instance& instance, const Design& design) {
  const bool is_plain = std::ranges::all_of(instance.arcs(), &Arc::is_plain);
  WrittenTable table("open_arcs", {"arc", "from", "to", "units", "load", "capacity", "fixed_cost", "routing_cost"});
  if (!is_plain) table.add_headings({"sizes", "existing_capacity", "direction", "forward_load", "backward_load"});
  if (instance.has_second_measure()) table.add_headings({"second_load", "second_capacity", "filled_by"});
  if (instance.has_fleets()) table.add_headings({"empty_units", "empty_cost"});
  const std::vector<std::string_view> size_ids = size_columns(instance);
  for (const std::string_view id : size_ids) table.add_headings({fmt::format("{}{}", size_column_prefix, id)});
  bool has_lengths = false;
  for (int arc = 0; arc < instance.arc_count() && !has_lengths; ++arc)
    has_lengths = arc_length(instance, arc).has_value();
  if (has_lengths) table.add_headings({"length"});
  const std::vector<ArcUsage> usage = usage_of(instance, design);
  for (std::size_t row = 0; row < usage.size(); ++row) {
    const OpenArc& open = design.open_arcs[row];
    const Arc& arc = instance.arcs()[open.arc];
    const ArcUsage& used = usage[row];
    add_step(table, instance, {open.arc, arc.tail, arc.head});
    table.whole(open.units).real(used.load);
    table.computed(used.capacity).computed(used.fixed_cost).computed(arc.unit_cost * used.load);
    if (!is_plain) {
      table.text(built_sizes_text(arc, open)).real(arc.existing_capacity).text(to_string(arc.direction));
      table.real(used.forward_load).real(used.backward_load);
    }
    if (instance.has_second_measure())
      table.real(used.second_load)
          .real(used.second_capacity)
          .text(used.load == 0               ? ""
                : used.is_filled_by_second() ? "second"
                                             : "first");
    if (instance.has_fleets()) table.whole(used.empty_units).real(used.empty_cost);
    add_size_cells(table, size_ids, arc, open);
    if (has_lengths) table.computed(arc_length(instance, open.arc));
  }
  return table;
}

WrittenTable open_hubs_table(const Instance& instance, const Design& design) {
  WrittenTable table("open_hubs", {"node", "load", "hub_capacity", "hub_cost", "handling_cost"});
  for (const HubUsage& hub : open_hubs(instance, design)) {
    const Node& node = instance.nodes()[hub.node];
    table.text(node.id)
        .real(hub.load)
        .real(node.hub_capacity)
        .real(node.hub_cost)
        .computed(node.handling_cost * hub.load);
  }
  return table;
}

void write_solution_tables(const std::filesystem::path& path, const Instance& instance, const Solution& solution,
                           const WriteOptions& options) {
  if (!solution.design) throw InputError("this result has no design");
  write_tables_of_design(path, instance, *solution.design, solution.lower_bound, options);
}

void write_design_tables_with(const std::filesystem::path& path, const Instance& instance, const Design& design,
                              const WriteOptions& options) {
  write_tables_of_design(path, instance, design, std::nullopt, options);
}

void write_design_tables(const std::filesystem::path& folder, const Instance& instance, const Design& design) {
  write_design_tables_with(folder, instance, design, {});
}

}  // namespace ndcl
