#include "formats/instance_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/readers.hpp"
#include "formats/records/node_names.hpp"
#include "io/gzip.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

namespace fs = std::filesystem;

/// The name in lower case, without .gz.
fs::path plain_name(const fs::path& file) { return without_gzip(folded_name(file.filename().string())); }

/// `stems` are each between blanks.
std::vector<fs::path> files_named(const fs::path& folder, std::string_view stems, InstanceFormat format) {
  std::vector<fs::path> found;
  std::error_code error;
  if (!fs::is_directory(folder, error)) return found;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (is_among(plain_name(entry).stem().string(), stems) && format_named(entry) == format) found.push_back(entry);
  }
  if (error) throw InputError(folder.string(), 0, "cannot be read: " + error.message());
  std::sort(found.begin(), found.end());
  return found;
}

std::vector<fs::path> workbooks_in(const fs::path& folder, Table table) {
  return files_named(folder, fmt::format(" {} ", name_of(table)), InstanceFormat::workbook);
}

/// Those of GMNS and of graph tools.
std::string_view other_stems(Table table) {
  if (table == Table::arcs) return " link links edge edges ";
  if (table == Table::commodities) return " demand demands ";
  return table == Table::nodes ? " node " : "";
}

std::optional<TableFile> find_table(const fs::path& folder, Table table, bool takes_others) {
  std::vector<fs::path> found = tables_in(folder, table);
  if (takes_others && found.empty()) found = workbooks_in(folder, table);
  for (const InstanceFormat format : {InstanceFormat::tables, InstanceFormat::workbook}) {
    if (takes_others && found.empty()) found = files_named(folder, other_stems(table), format);
  }
  if (found.size() > 1) {
    throw InputError(folder.string(), 0,
                     fmt::format("holds both {} and {}; name the files, with --commodities, --nodes and --sizes",
                                 found[0].filename().string(), found[1].filename().string()));
  }
  if (!found.empty()) return TableFile(found.front());
  if (is_optional(table)) return std::nullopt;
  throw InputError(folder.string(), 0,
                   fmt::format("is a folder, but holds no {0}.csv or {0}.xlsx{1}", name_of(table),
                               table == Table::arcs ? "; --connect makes arcs from a table of nodes" : ""));
}

}  // namespace

TableFile::TableFile(const fs::path& name) : file(name) {
  std::error_code ignored;
  if (fs::exists(name, ignored)) return;
  const std::string& whole = name.native();
  // Both the file's name and the sheet's may hold the sign.
  for (std::size_t sign = whole.size(); sign > 0 && (sign = whole.rfind('#', sign - 1)) != std::string::npos;) {
    const fs::path before = whole.substr(0, sign);
    if (!fs::exists(before, ignored) || fs::is_directory(before, ignored)) continue;
    file = before;
    sheet = whole.substr(sign + 1);
    return;
  }
}

RawFile TableFile::read() const {
  RawFile raw = read_raw(file);
  if (sheet && !raw.is_container())
    throw InputError(raw.name, 0, fmt::format("is not a workbook, so it has no sheet {}", excerpt(*sheet)));
  return raw;
}

InstanceFiles::InstanceFiles(const fs::path& path, const ReadOptions& options)
    : network(path),
      commodities(options.commodities),
      nodes(options.nodes),
      sizes(options.sizes),
      groups(options.groups) {
  if (options.model && !is_model_name(*options.model)) model = *options.model;
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return;
  // Beside a complete instance in CSV, a workbook or a file of another name may be anything, such as an old copy.
  const Table first = options.connect ? Table::nodes : Table::arcs;
  const bool is_complete =
      !tables_in(path, first).empty() && (commodities || !tables_in(path, Table::commodities).empty());
  const auto look_up = [&](std::optional<TableFile>& named, Table table) {
    if (!named) named = find_table(path, table, !is_complete);
    if (named) return;
    for (const fs::path& workbook : workbooks_in(path, table)) {
      warnings.push_back(fmt::format("{}: is not read, since the folder's other tables are CSV; name it with --{}",
                                     workbook.string(), name_of(table)));
    }
  };
  if (options.connect) {
    if (!nodes) nodes = find_table(path, Table::nodes, true);
    if (!nodes) throw InputError(path.string(), 0, "is a folder, but holds no nodes.csv or nodes.xlsx for --connect");
    network = *std::exchange(nodes, std::nullopt);
    for (const fs::path& arcs : tables_in(path, Table::arcs))
      warnings.push_back(arcs.string() + ": is not read, since --connect makes the arcs");
  } else {
    network = *find_table(path, Table::arcs, true);
    look_up(nodes, Table::nodes);
  }
  look_up(commodities, Table::commodities);
  look_up(sizes, Table::sizes);
  look_up(groups, Table::groups);
}

std::vector<fs::path> tables_in(const fs::path& folder, Table table) {
  return files_named(folder, fmt::format(" {} ", name_of(table)), InstanceFormat::tables);
}

std::optional<InstanceFormat> format_named(const fs::path& file) {
  const fs::path ending = plain_name(file).extension();
  if (ending == ".dow") return InstanceFormat::dow;
  if (ending == ".csv" || ending == ".tsv") return InstanceFormat::tables;
  if (ending == ".json") return InstanceFormat::json;
  if (ending == ".geojson") return InstanceFormat::geojson;
  if (ending == ".graphml") return InstanceFormat::graphml;
  if (ending == ".tntp") return InstanceFormat::tntp;
  if (ending == ".xlsx" || ending == ".xlsm") return InstanceFormat::workbook;
  return std::nullopt;
}

std::vector<fs::path> instance_files(const fs::path& path, const ReadOptions& options) {
  const InstanceFiles files(path, options);
  std::vector<fs::path> all{files.network.file};
  if (files.commodities) all.push_back(files.commodities->file);
  if (files.nodes) all.push_back(files.nodes->file);
  if (files.sizes) all.push_back(files.sizes->file);
  if (files.groups) all.push_back(files.groups->file);
  if (files.model) all.push_back(*files.model);
  return all;
}

}  // namespace ndcl
