#pragma once

#include "formats/builder.hpp"
#include "formats/sndlib/sndlib_model.hpp"

// One reader a format. Each takes UTF-8, and throws InputError with the file, the line and the cause.
namespace ndcl {

/// Throws InputError for an option that is out of range.
void validate(const ReadOptions& options);

/// For a table that is no part of an instance, so that the options' columns do not apply.
void read_table(const Source& source, Table table, const ReadOptions& options,
                const std::function<void(const Record&)>& take);
/// Sizes come before arcs, since they decide which columns those need. Commodities, which may be an origin-destination
/// matrix, come last.
void read_table(const Source& source, Table table, InstanceBuilder& builder);
/// Makes the arcs for the option `connect`, once the nodes are read.
void connect_nodes(InstanceBuilder& builder);
/// The files in a folder that are named as this table. None if it is not a folder.
std::vector<std::filesystem::path> tables_in(const std::filesystem::path& folder, Table table);
/// What a text shows of being a given table.
struct TableLook {
  std::vector<Field> fields{};  ///< Those that have a column, by its heading or by the options.
  bool is_complete = false;     ///< No required field is missing.
  bool is_matrix = false;       ///< Commodities as an origin-destination matrix.
};
TableLook look_for(const Source& source, Table table, const ReadOptions& options);
/// Whether the text has any of the headings that the table needs.
bool resembles_table(const Source& source, Table table);

/// Whether it has the column `max_open`. Another table may well have the name and the other headings of groups.
bool holds_groups(const Source& source);

/// Commodities are skipped if the options name a table of them.
void read_json_instance(const Source& source, InstanceBuilder& builder);

/// The features of a GeoJSON file as tables, each with a column `geometry`.
struct GeojsonTables {
  std::optional<Source> points;
  std::optional<Source> lines;
};
GeojsonTables read_geojson(const Source& source, const ReadOptions& options);

/// Returns the table of commodities that the graph carries; its text is empty if there is none.
Source read_graphml(const Source& source, InstanceBuilder& builder);
/// The encoding that an XML declaration names, if any.
std::optional<std::string> declared_encoding(const Source& source);

/// From the start of a file: whether it is one of SNDlib's, of any kind.
bool looks_like_sndlib(std::string_view text);
/// A native network file. Demands are skipped if the options name a table of commodities.
void read_sndlib(const Source& source, const SndlibModel& model, InstanceBuilder& builder);

/// `nodes` may be null.
void read_tntp(const Source& network, const Source& trips, const Source* nodes, InstanceBuilder& builder);

}  // namespace ndcl
