#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/instance_files.hpp"
#include "formats/instance_format.hpp"
#include "formats/readers.hpp"
#include "formats/tables/table_sources.hpp"
#include "model/splitting.hpp"

namespace ndcl {
namespace {

SndlibModel chosen_model(const InstanceFiles& files, const ReadOptions& options) {
  if (!files.model) return model_named(options.model.value_or(std::string(default_sndlib_model)));
  std::error_code ignored;
  if (std::filesystem::exists(*files.model, ignored)) return read_model_file(read_source(*files.model));
  throw InputError(files.model->string(), 0,
                   fmt::format("is not a file, nor a model's name such as {}", default_sndlib_model));
}

void require_fitting_options(InstanceFormat format, const InstanceFiles& files, const ReadOptions& options) {
  const auto refuse = [&](const char* cause) { throw InputError(files.network.file.string(), 0, cause); };
  if (format != InstanceFormat::tntp && (options.trucks || options.saving))
    refuse("is not a TNTP network, so --trucks and --saving do not apply");
  if (format != InstanceFormat::sndlib && options.model) refuse("is not an SNDlib network, so --model does not apply");
  if (files.sizes && (format == InstanceFormat::dow || format == InstanceFormat::tntp))
    refuse("this format takes no --sizes; convert it to tables first");
  if (!options.columns.empty() && (format == InstanceFormat::dow || format == InstanceFormat::tntp))
    refuse("this format takes no --column; convert it to tables first");
  if (files.groups && (format == InstanceFormat::dow || format == InstanceFormat::tntp))
    refuse("this format takes no --groups; convert it to tables first");
  if (options.connect && (format == InstanceFormat::dow || format == InstanceFormat::tntp))
    refuse("this format takes no --connect; convert it to tables first");
  if (format == InstanceFormat::dow && (files.commodities || files.nodes))
    refuse("a .dow file takes no --commodities or --nodes; convert it to tables first");
}

[[noreturn]] void fail_without_commodities(const InstanceFiles& files, const char* what) {
  throw InputError(files.network.file.string(), 0,
                   fmt::format("holds only the network; name {} with --commodities", what));
}

Instance read_tntp_files(const Source& network, const InstanceFiles& files, const ReadOptions& options) {
  if (!files.commodities) fail_without_commodities(files, "the trip table");
  const Source trips = text_of(files.commodities->read());
  const Source nodes = files.nodes ? text_of(files.nodes->read()) : Source{};
  InstanceBuilder builder(options);
  read_tntp(network, trips, files.nodes ? &nodes : nullptr, builder);
  return builder.finish();
}

/// A table that is given as the instance holds the arcs, or the nodes if the arcs are to be made.
void read_first_table(const Source& table, const InstanceFiles& files, InstanceBuilder& builder) {
  const ReadOptions& options = builder.options();
  if (!options.connect) return read_table(table, Table::arcs, builder);
  if (!files.nodes) return read_table(table, Table::nodes, builder);
  table.warn(options, 0, "is not read, since --connect makes the arcs from the table of --nodes");
}

void read_features(const Source& file, const InstanceFiles& files, InstanceBuilder& builder) {
  const ReadOptions& options = builder.options();
  GeojsonTables features = read_geojson(file, options);
  if (!features.lines && !options.connect)
    throw InputError(file.name, 0, "has no lines to be the arcs; --connect makes arcs between its points");
  if (features.lines && options.connect)
    file.warn(options, 0, "the lines are not read, since --connect makes the arcs");
  if (!options.connect) read_table(builder.keep(std::move(*features.lines)), Table::arcs, builder);
  if (features.points && files.nodes) file.warn(options, 0, "the points are not read, since --nodes names the nodes");
  if (features.points && !files.nodes) read_table(builder.keep(std::move(*features.points)), Table::nodes, builder);
}

/// The formats that tables can add to. The network of a workbook is among its tables.
Instance read_with_tables(InstanceFormat format, Source network, TableSources& tables, const InstanceFiles& files,
                          const ReadOptions& options) {
  InstanceBuilder builder(options);
  if (const Source* sizes = tables.load(Table::sizes)) {
    // A folder may hold another file of that name.
    if (options.sizes || resembles_table(*sizes, Table::sizes)) {
      read_table(*sizes, Table::sizes, builder);
    } else {
      sizes->warn(options, 0, "has no column 'arc' and no 'capacity', so it is ignored");
    }
  }
  ReadOptions decoding = options;
  if (format == InstanceFormat::graphml && !options.encoding) decoding.encoding = declared_encoding(network);
  decode_legacy(network, decoding);
  if (format == InstanceFormat::json) read_json_instance(network, builder);
  if (format == InstanceFormat::tables) read_first_table(network, files, builder);
  if (format == InstanceFormat::geojson) read_features(network, files, builder);
  if (const Source* arcs = tables.load(Table::arcs)) read_table(*arcs, Table::arcs, builder);
  if (format == InstanceFormat::sndlib) read_sndlib(network, chosen_model(files, options), builder);
  const Source carried = format == InstanceFormat::graphml ? read_graphml(network, builder) : Source{};
  if (const Source* nodes = tables.load(Table::nodes)) read_table(*nodes, Table::nodes, builder);
  if (options.connect) connect_nodes(builder);
  if (const Source* groups = tables.load(Table::groups)) {
    if (options.groups || holds_groups(*groups)) {
      read_table(*groups, Table::groups, builder);
    } else {
      groups->warn(options, 0, "has no column 'max_open', so it is ignored");
    }
  }
  if (const Source* commodities = tables.load(Table::commodities)) {
    read_table(*commodities, Table::commodities, builder);
  } else if (!carried.text.empty()) {
    read_table(carried, Table::commodities, builder);
  } else if (format != InstanceFormat::json && format != InstanceFormat::sndlib) {
    fail_without_commodities(
        files, format == InstanceFormat::workbook ? "a sheet or a table of commodities" : "the table of commodities");
  }
  return builder.finish();
}

}  // namespace

void validate(const ReadOptions& options) {
  if (!(options.capacity.value_or(0) >= 0)) throw InputError("the capacity must be 0 or more");
  if (options.trucks.value_or(1) < 1 || options.trucks > limits::copies)
    throw InputError(fmt::format("the number of trucks must be from 1 to {}", limits::copies));
  if (!(options.saving.value_or(0) >= 0 && options.saving.value_or(0) <= 1))
    throw InputError("the saving must be a share from 0 to 1, such as 0.1");
  if (options.decimal_mark.value_or('.') != '.' && options.decimal_mark != ',')
    throw InputError("the decimal mark must be a point or a comma");
  if (options.connect.value_or(1) < 1) throw InputError("--connect needs at least 1 neighbour");
  if (!(options.snap.value_or(0) >= 0)) throw InputError("--snap needs a distance of 0 or more");
  if (options.split) validate_split_unit(*options.split);
  if (options.max_hubs.value_or(0) < 0) throw InputError("--max-hubs needs a number of 0 or more");
}

Instance read_instance(const std::filesystem::path& path, const ReadOptions& options) {
  validate(options);
  const InstanceFiles files(path, options);
  if (options.on_warning) std::ranges::for_each(files.warnings, options.on_warning);
  RawFile raw = files.network.read();
  std::optional<Workbook> workbook;
  Source network;
  InstanceFormat format = InstanceFormat::workbook;
  if (raw.is_container()) {
    workbook.emplace(std::move(raw));
  } else {
    network = {std::move(raw.name), std::move(raw.bytes)};
    format = decode_instance_text(network, files.commodities.has_value(), options);
  }
  if (options.on_format) options.on_format(format);
  require_fitting_options(format, files, options);
  if (format == InstanceFormat::dow) return parse_dow(network.text, network.name, options);
  if (format == InstanceFormat::tntp) return read_tntp_files(network, files, options);
  TableSources tables(files, std::move(workbook), options);
  return read_with_tables(format, std::move(network), tables, files, options);
}

}  // namespace ndcl
