// Tells a design's tables from a solution file, and puts the design together from them.
#include <algorithm>

#include "appraisal/given_rows.hpp"
#include "formats/records/schema.hpp"
#include "formats/workbooks/workbook.hpp"
#include "io/json_file.hpp"
#include "model/design_cost.hpp"
#include "model/validity.hpp"
#include "ndcl/appraisal.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/usage.hpp"

namespace ndcl {
namespace {

struct GivenSources {
  Source routes;
  std::optional<Source> open_arcs{};
};

bool is_folder(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored);
}

/// The sheet `routes`, or else the first with such a header.
GivenSources sheets_of_design(Workbook book, const ReadOptions& options) {
  const auto sheet_where = [&](const auto& holds) -> std::optional<Source> {
    for (std::size_t sheet = 0; sheet < book.sheets().size(); ++sheet) {
      if (!book.sheets()[sheet].part.empty() && holds(sheet)) return book.read(sheet, options);
    }
    return std::nullopt;
  };
  const auto sheet_named = [&](std::string_view name) {
    return sheet_where([&](std::size_t sheet) { return squeezed(book.sheets()[sheet].name) == name; });
  };
  std::optional<Source> routes = sheet_named("routes");
  if (!routes)
    routes = sheet_where(
        [&](std::size_t sheet) { return GivenTable::is_in(book.read_top(sheet), GivenTable::Kind::routes); });
  if (!routes) throw InputError(book.name(), 0, "has no sheet 'routes', and no other with the columns of routes");
  return {std::move(*routes), sheet_named("openarcs")};
}

SolutionFile solution_in_tables(GivenSources sources, const Instance& instance, const ReadOptions& options) {
  SolutionFile file;
  GivenNames names(instance, options, file.unknown_ids);
  Design design;
  if (sources.open_arcs) {
    decode_legacy(*sources.open_arcs, options);
    GivenTable table(*sources.open_arcs, GivenTable::Kind::open_arcs, options);
    design.open_arcs = read_open_arcs(table, instance, names);
  }
  decode_legacy(sources.routes, options);
  GivenTable table(sources.routes, GivenTable::Kind::routes, options);
  std::vector<StatedRoute> routes = read_routes(table, instance, names);
  assign_commodities(routes, sources.routes, instance, names);
  design.routes = choose_arcs(routes, design.open_arcs, sources.routes, instance, names);
  if (!sources.open_arcs) design = design_for_routes(instance, std::move(design.routes));

  if (is_valid(instance, design)) {
    file.solution.status = Status::feasible;
    const std::vector<ArcUsage> usage = usage_of(instance, design);
    for (std::size_t at = 0; at < usage.size(); ++at) design.open_arcs[at].load = usage[at].load;
  }
  cost_of(instance, design).state_in(file.solution);
  file.solution.stopped = StopReason::converged;
  file.solution.design = std::move(design);
  return file;
}

}  // namespace

std::vector<std::filesystem::path> solution_files(const std::filesystem::path& file) {
  if (!is_folder(file)) return {file};
  std::vector<std::filesystem::path> files{file / "routes.csv"};
  std::error_code ignored;
  if (std::filesystem::exists(file / "open_arcs.csv", ignored)) files.push_back(file / "open_arcs.csv");
  return files;
}

SolutionFile read_solution_with(const std::filesystem::path& file, const Instance& instance,
                                const ReadOptions& options) {
  const std::vector<std::filesystem::path> files = solution_files(file);
  if (files.size() > 1) return solution_in_tables({read_source(files[0]), read_source(files[1])}, instance, options);
  RawFile raw = read_raw(files.front());
  if (raw.is_container())
    return solution_in_tables(sheets_of_design(Workbook(std::move(raw)), options), instance, options);
  Source source = text_of(std::move(raw));
  const bool is_json = looks_like_json(source.text);
  if (!is_json && GivenTable::is_in(source, GivenTable::Kind::routes))
    return solution_in_tables({std::move(source)}, instance, options);
  if (is_json || files.front().extension() != ".csv")
    return parse_solution(std::move(source.text), std::move(source.name), instance);
  try {  // A solver's file may have any name.
    return parse_solution(source.text, source.name, instance);
  } catch (const InputError&) {
    return solution_in_tables({std::move(source)}, instance, options);
  }
}

SolutionFile read_solution(const std::filesystem::path& file, const Instance& instance) {
  return read_solution_with(file, instance, {});
}

}  // namespace ndcl
