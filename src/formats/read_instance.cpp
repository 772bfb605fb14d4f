#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "formats/node_names.hpp"
#include "formats/readers.hpp"
#include "io/gzip.hpp"

namespace ndcl {
namespace {

namespace fs = std::filesystem;

/// The name in lower case, without .gz.
fs::path plain_name(const fs::path& file) { return without_gzip(folded_name(file.filename().string())); }

std::optional<fs::path> find_table(const fs::path& folder, Table table) {
  const std::vector<fs::path> found = tables_in(folder, table);
  if (found.size() > 1) {
    throw InputError(folder.string(), 0,
                     fmt::format("holds both {} and {}; name the files, with --commodities, --nodes and --sizes",
                                 found[0].filename().string(), found[1].filename().string()));
  }
  if (!found.empty()) return found.front();
  if (table == Table::nodes || table == Table::sizes) return std::nullopt;
  throw InputError(folder.string(), 0, fmt::format("is a folder, but holds no {}.csv", name_of(table)));
}

struct InstanceFiles {
  InstanceFiles(const fs::path& path, const ReadOptions& options)
      : network(path), commodities(options.commodities), nodes(options.nodes), sizes(options.sizes) {
    if (options.model && !is_model_name(*options.model)) model = *options.model;
    std::error_code ignored;
    if (!fs::is_directory(path, ignored)) return;
    network = *find_table(path, Table::arcs);
    if (!commodities) commodities = find_table(path, Table::commodities);
    if (!nodes) nodes = find_table(path, Table::nodes);
    if (!sizes) sizes = find_table(path, Table::sizes);
  }

  fs::path network;
  std::optional<fs::path> commodities;
  std::optional<fs::path> nodes;
  std::optional<fs::path> sizes;
  std::optional<fs::path> model;
};

InstanceFormat format_of_text(std::string_view text, bool has_commodities) {
  text = text.substr(std::min(text.size(), text.find_first_not_of(" \t\r\n")), 4096);
  if (text.starts_with('{')) return InstanceFormat::json;
  if (text.find("<graphml") != std::string_view::npos) return InstanceFormat::graphml;
  if (text.find("<NUMBER OF") != std::string_view::npos) return InstanceFormat::tntp;
  if (looks_like_sndlib(text)) return InstanceFormat::sndlib;
  return has_commodities ? InstanceFormat::tables : InstanceFormat::dow;
}

void validate(const ReadOptions& options) {
  if (!(options.capacity.value_or(0) >= 0)) throw InputError("the capacity must be 0 or more");
  if (options.trucks.value_or(1) < 1 || options.trucks > limits::copies)
    throw InputError(fmt::format("the number of trucks must be from 1 to {}", limits::copies));
  if (!(options.saving.value_or(0) >= 0 && options.saving.value_or(0) <= 1))
    throw InputError("the saving must be a share from 0 to 1, such as 0.1");
  if (options.decimal_mark.value_or('.') != '.' && options.decimal_mark != ',')
    throw InputError("the decimal mark must be a point or a comma");
}

SndlibModel chosen_model(const InstanceFiles& files, const ReadOptions& options) {
  if (!files.model) return model_named(options.model.value_or(std::string(default_sndlib_model)));
  std::error_code ignored;
  if (fs::exists(*files.model, ignored)) return read_model_file(read_source(*files.model));
  throw InputError(files.model->string(), 0,
                   fmt::format("is not a file, nor a model's name such as {}", default_sndlib_model));
}

/// The formats whose nodes have names.
Instance read_named(InstanceFormat format, Source network, const InstanceFiles& files, const ReadOptions& options) {
  InstanceBuilder builder(options);
  std::deque<Source> sources;
  const auto load = [&](const fs::path& file) -> const Source& {
    Source& source = sources.emplace_back(read_source(file));
    if (format != InstanceFormat::tntp) decode_legacy(source, options);
    return source;
  };
  const auto lacks_commodities = [&](const char* what) {
    return InputError(network.name, 0, fmt::format("holds only the network; name {} with --commodities", what));
  };
  if (format == InstanceFormat::tntp) {
    if (!files.commodities) throw lacks_commodities("the trip table");
    read_tntp(network, load(*files.commodities), files.nodes ? &load(*files.nodes) : nullptr, builder);
    return builder.finish();
  }

  if (files.sizes) {
    const Source& sizes = load(*files.sizes);
    // A folder may hold another file of that name.
    if (options.sizes || resembles_table(sizes, Table::sizes)) {
      read_table(sizes, Table::sizes, builder);
    } else {
      sizes.warn(options, 0, "has no column 'arc' and no 'capacity', so it is ignored");
    }
  }
  ReadOptions decoding = options;
  if (format == InstanceFormat::graphml && !options.encoding) decoding.encoding = declared_encoding(network);
  decode_legacy(network, decoding);
  if (format == InstanceFormat::json) read_json_instance(network, builder);
  if (format == InstanceFormat::tables) read_table(network, Table::arcs, builder);
  if (format == InstanceFormat::sndlib) read_sndlib(network, chosen_model(files, options), builder);
  const Source carried = format == InstanceFormat::graphml ? read_graphml(network, builder) : Source{};
  if (files.commodities) {
    read_table(load(*files.commodities), Table::commodities, builder);
  } else if (!carried.text.empty()) {
    read_table(carried, Table::commodities, builder);
  } else if (format != InstanceFormat::json && format != InstanceFormat::sndlib) {
    throw lacks_commodities("the table of commodities");
  }
  if (files.nodes) read_table(load(*files.nodes), Table::nodes, builder);
  return builder.finish();
}

}  // namespace

std::vector<fs::path> tables_in(const fs::path& folder, Table table) {
  std::vector<fs::path> found;
  std::error_code error;
  if (!fs::is_directory(folder, error)) return found;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (plain_name(entry).stem() == name_of(table) && format_named(entry) == InstanceFormat::tables)
      found.push_back(entry);
  }
  if (error) throw InputError(folder.string(), 0, "cannot be read: " + error.message());
  std::sort(found.begin(), found.end());
  return found;
}

std::optional<InstanceFormat> format_named(const fs::path& file) {
  const fs::path ending = plain_name(file).extension();
  if (ending == ".dow") return InstanceFormat::dow;
  if (ending == ".csv" || ending == ".tsv") return InstanceFormat::tables;
  if (ending == ".json") return InstanceFormat::json;
  if (ending == ".graphml") return InstanceFormat::graphml;
  if (ending == ".tntp") return InstanceFormat::tntp;
  return std::nullopt;
}

std::vector<fs::path> instance_files(const fs::path& path, const ReadOptions& options) {
  const InstanceFiles files(path, options);
  std::vector<fs::path> all{files.network};
  if (files.commodities) all.push_back(*files.commodities);
  if (files.nodes) all.push_back(*files.nodes);
  if (files.sizes) all.push_back(*files.sizes);
  if (files.model) all.push_back(*files.model);
  return all;
}

Instance read_instance(const fs::path& path, const ReadOptions& options) {
  validate(options);
  const InstanceFiles files(path, options);
  Source network = read_source(files.network);
  const InstanceFormat format =
      format_named(files.network).value_or(format_of_text(network.text, files.commodities.has_value()));
  if (options.on_format) options.on_format(format);
  if (format != InstanceFormat::tntp && (options.trucks || options.saving)) {
    throw InputError(network.name, 0, "is not a TNTP network, so --trucks and --saving do not apply");
  }
  if (format != InstanceFormat::sndlib && options.model)
    throw InputError(network.name, 0, "is not an SNDlib network, so --model does not apply");
  if (files.sizes && (format == InstanceFormat::dow || format == InstanceFormat::tntp)) {
    throw InputError(network.name, 0, "this format takes no --sizes; convert it to tables first");
  }
  if (format != InstanceFormat::dow) return read_named(format, std::move(network), files, options);
  if (files.commodities || files.nodes) {
    throw InputError(network.name, 0, "a .dow file takes no --commodities or --nodes; convert it to tables first");
  }
  return parse_dow(network.text, network.name, options);
}

}  // namespace ndcl
