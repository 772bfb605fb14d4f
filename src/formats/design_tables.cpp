#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "formats/csv.hpp"
#include "io/draft.hpp"
#include "model/design_cost.hpp"
#include "ndcl/io.hpp"
#include "ndcl/usage.hpp"

namespace ndcl {
namespace {

std::string step_cells(const Instance& instance, const RouteStep& step) {
  return fmt::format("{},{},{}", csv_text(instance.arcs()[step.arc].id), csv_text(instance.nodes()[step.from].id),
                     csv_text(instance.nodes()[step.to].id));
}

/// Such as "2 x van + 1 x truck".
std::string built_sizes_cell(const Arc& arc, const OpenArc& open) {
  if (!arc.sizes) return "";
  std::string text;
  for (const auto [size, units] : built_sizes(open))
    text += fmt::format("{}{} x {}", text.empty() ? "" : " + ", units, arc.sizes->at(size).id);
  return csv_text(text);
}

std::string routes_table(const Instance& instance, const Design& design) {
  std::string text = "commodity,route,count,step,arc,from,to\n";
  std::vector<int> routes_of(instance.commodities().size());
  for (const Route& route : design.routes) {
    const std::string start = fmt::format("{},{},{}", csv_text(instance.commodities().at(route.commodity).id),
                                          ++routes_of.at(route.commodity), route.count);
    int number = 0;
    for (const RouteStep& step : steps_of(instance, route))
      fmt::format_to(std::back_inserter(text), "{},{},{}\n", start, ++number, step_cells(instance, step));
  }
  return text;
}

std::string open_arcs_table(const Instance& instance, const Design& design) {
  const bool is_plain = std::ranges::all_of(instance.arcs(), &Arc::is_plain);
  std::string text = "arc,from,to,units,load,capacity,fixed_cost,routing_cost";
  text += is_plain ? "\n" : ",sizes,existing_capacity,direction,forward_load,backward_load\n";
  const auto out = std::back_inserter(text);
  const std::vector<ArcUsage> usage = usage_of(instance, design);
  for (std::size_t row = 0; row < usage.size(); ++row) {
    const OpenArc& open = design.open_arcs[row];
    const Arc& arc = instance.arcs()[open.arc];
    const ArcUsage& used = usage[row];
    fmt::format_to(out, "{},{},{},{:.15g},{:.15g},{:.15g}", step_cells(instance, {open.arc, arc.tail, arc.head}),
                   open.units, used.load, used.capacity, used.fixed_cost, arc.unit_cost * used.load);
    if (!is_plain) {
      fmt::format_to(out, ",{},{},{},{},{}", built_sizes_cell(arc, open), arc.existing_capacity,
                     to_string(arc.direction), used.forward_load, used.backward_load);
    }
    text += '\n';
  }
  return text;
}

}  // namespace

void write_design_tables(const std::filesystem::path& folder, const Instance& instance, const Design& design) {
  write_folder(folder,
               {{"open_arcs.csv", open_arcs_table(instance, design)}, {"routes.csv", routes_table(instance, design)}});
}

}  // namespace ndcl
