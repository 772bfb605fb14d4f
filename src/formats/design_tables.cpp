#include <fmt/format.h>

#include <iterator>

#include "formats/csv.hpp"
#include "io/draft.hpp"
#include "ndcl/io.hpp"

namespace ndcl {

void write_design_tables(const std::filesystem::path& folder, const Instance& instance, const Design& design) {
  const auto arc_cells = [&](int index) {
    const Arc& arc = instance.arcs().at(index);
    return fmt::format("{},{},{}", csv_text(arc.id), csv_text(instance.nodes()[arc.tail].id),
                       csv_text(instance.nodes()[arc.head].id));
  };
  std::string routes = "commodity,route,count,step,arc,from,to\n";
  std::vector<int> routes_of(instance.commodities().size());
  std::vector<long double> loads(instance.arcs().size());
  for (const Route& route : design.routes) {
    const std::string start = fmt::format("{},{},{}", csv_text(instance.commodities().at(route.commodity).id),
                                          ++routes_of.at(route.commodity), route.count);
    int step = 0;
    for (const int arc : route.arcs) {
      fmt::format_to(std::back_inserter(routes), "{},{},{}\n", start, ++step, arc_cells(arc));
      loads[arc] += static_cast<long double>(instance.scaled_demand(route.commodity)) * route.count;
    }
  }
  std::string arcs = "arc,from,to,units,load,capacity,fixed_cost,routing_cost\n";
  for (const OpenArc& open : design.open_arcs) {
    const Arc& arc = instance.arcs().at(open.arc);
    const auto units = static_cast<double>(open.units);
    const auto load = static_cast<double>(loads[open.arc] / instance.load_scale());
    fmt::format_to(std::back_inserter(arcs), "{},{},{},{:.15g},{:.15g},{:.15g}\n", arc_cells(open.arc), open.units,
                   load, open.units > 0 ? arc.capacity * units : 0, arc.fixed_cost * units, arc.unit_cost * load);
  }
  write_folder(folder, {{"open_arcs.csv", arcs}, {"routes.csv", routes}});
}

}  // namespace ndcl
