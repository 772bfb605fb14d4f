#include "design_files.hpp"

#include "console.hpp"
#include "ndcl/errors.hpp"

namespace ndcl::cli {
namespace {

Files table_files(const std::optional<std::string>& tables, Files others = {}) {
  if (!tables || !is_workbook_name(*tables))
    return files_in(tables,
                    {"open_arcs.csv", "routes.csv", "open_hubs.csv", "unserved.csv", "summary.csv", "units.csv",
                     "next_stops.csv", "cost_shares.csv"},
                    std::move(others));
  others.push_back(tables);
  return others;
}

}  // namespace

Files DesignFiles::files(Files others) const {
  others.push_back(geojson);
  return table_files(tables, std::move(others));
}

void DesignFiles::require_suitable(const Instance& instance, const std::string& path) const {
  try {
    if (geojson) require_coordinates(instance);
  } catch (const InputError& error) {
    throw InputError(path, 0, error.what());
  }
}

void DesignFiles::deliver(const Instance* instance, const Solution& solution, const WriteOptions& options,
                          Delivery& delivery) const {
  const std::optional<Design>& design = solution.design;
  if (!design) {
    if (tables) warn_unwritten("there is no valid design, so no tables are written", table_files(tables));
    if (geojson) warn_unwritten("there is no valid design, so no GeoJSON is written", {geojson});
    return;
  }
  const auto write_tables = [&](const std::filesystem::path& path) {
    write_solution_tables(path, *instance, solution, options);
  };
  if (tables) delivery.write_tables(*tables, write_tables, "tables");
  if (geojson) delivery.write_text(*geojson, to_geojson(*instance, *design, warn));
}

}  // namespace ndcl::cli
