#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/certificate.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// Readers throw InputError with the file, the line and the cause. Writers throw OutputError.
namespace ndcl {

enum class InstanceFormat { dow, tables, json, graphml, tntp, sndlib, workbook, geojson };

/// For ReadOptions::connect.
inline constexpr std::int64_t connect_all = limits::nodes;
inline constexpr double default_saving = 0.1;
inline constexpr std::string_view default_sndlib_model = "U-U-M-N-S-A-N-N";

/// The end that the commodities of a routing tree share.
enum class TreeEnd : std::uint8_t { destination, origin };

/// Throws InputError.
TreeEnd parse_tree_end(std::string_view name);

struct ReadOptions {
  std::function<void(const std::string&)> on_warning{};
  std::optional<std::filesystem::path> commodities{};  ///< A table, or TNTP trips. It replaces the instance's own.
  std::optional<std::filesystem::path> nodes{};        ///< A table, or TNTP nodes.
  std::optional<double> capacity{};                    ///< For every arc without sizes, whatever the file says.
  std::optional<std::string> encoding{};               ///< Of text that is not Unicode, as iconv names it.
  std::optional<char> decimal_mark{};                  ///< In tables; by default, what their numbers show.
  std::optional<std::int64_t> trucks{};                ///< TNTP: by default, one for each trip.
  std::optional<double> saving{};                      ///< TNTP: the share of the cost that a follower saves.
  std::function<void(InstanceFormat)> on_format{};     ///< Told what the instance is read as.
  std::optional<std::filesystem::path> sizes{};        ///< A table. It replaces the lists of the arcs it applies to.
  std::optional<Direction> direction{};                ///< For every arc, whatever the file says.
  std::optional<std::string> model{};                  ///< SNDlib: a model's name, or its file.
  /// For tables, workbooks, GraphML and GeoJSON: a field, and the heading, constant or formula that gives it, such as
  /// {"fixed_cost", "110 + km*1.45"}.
  std::map<std::string, std::string> columns{};
  /// Makes the arcs from the nodes' positions, in place of any that are listed: between each node and so many nearest.
  std::optional<std::int64_t> connect{};
  std::optional<std::string> crs{};  ///< Of all coordinates: an EPSG code, "degrees", "metres" or "plane".
  std::optional<double> snap{};      ///< How far a line may end from its node: in metres, or in the unit of x and y.
  std::optional<double> split{};     ///< Cuts every demand into copies of this, as split() does.
  std::optional<TreeEnd> trees{};    ///< Names each commodity's `routing_tree` after this end, whatever the file says.
  std::optional<std::filesystem::path> groups{};  ///< A table with one row for each member. It replaces the file's own.
  std::optional<std::int64_t> max_hubs{};         ///< Adds the group of all hubs, with this `max_open`.
  bool no_crossings = false;                      ///< Bans crossings, whatever the file says.
  bool returning = false;                         ///< Makes each size id a `returning_fleet`, whatever the file says.
  std::optional<Protection> protection{};         ///< For every commodity, whatever the file says.
};

/// "all", or a number of neighbours. Throws InputError.
std::int64_t parse_connect(std::string_view text);

/// A file in any format, perhaps gzipped, or a folder of tables. A file's ending decides, or else its content.
Instance read_instance(const std::filesystem::path& path, const ReadOptions& options = {});
/// The files that read_instance() reads.
std::vector<std::filesystem::path> instance_files(const std::filesystem::path& path, const ReadOptions& options = {});
/// The format that a file's ending stands for.
std::optional<InstanceFormat> format_named(const std::filesystem::path& file);

/// Whether tables written under this name form a workbook: it ends in .xlsx, and is not an existing folder.
bool is_workbook_name(const std::filesystem::path& path);
/// Tables for a folder or a name without an ending. Throws InputError for an ending that is not written.
InstanceFormat format_to_write(const std::filesystem::path& path);
/// Throws InputError if the format cannot hold all of it. `drop_names` lets .dow lose ids and coordinates.
void write_instance(const std::filesystem::path& path, const Instance& instance, bool drop_names = false);
/// The tables of docs/designs.md, as CSV. The folder is made if its parent exists. A workbook's name gives them as
/// sheets, or an InputError if one is too large.
void write_design_tables(const std::filesystem::path& folder, const Instance& instance, const Design& design);

struct WriteOptions {
  bool drop_names = false;  ///< Lets .dow lose ids and coordinates.
  bool bom = false;         ///< Starts CSV with a byte-order mark, without which Excel does not read it as UTF-8.
  std::function<void()> on_unmarked_text{};  ///< Told once if CSV has text beyond ASCII, and no such mark.
  std::function<void(const std::string&)> on_warning{};
};

// These are not overloads, so that the addresses of the two above can be taken without a cast.
void write_instance_with(const std::filesystem::path& path, const Instance& instance, const WriteOptions& options);
void write_design_tables_with(const std::filesystem::path& path, const Instance& instance, const Design& design,
                              const WriteOptions& options);

/// The same with the solution's bound and gap in the summary. Throws InputError if it has no design.
void write_solution_tables(const std::filesystem::path& path, const Instance& instance, const Solution& solution,
                           const WriteOptions& options = {});

/// The open arcs along their lines, and the nodes as points, by RFC 7946. Throws as require_coordinates() does.
std::string to_geojson(const Instance& instance, const Design& design,
                       const std::function<void(const std::string&)>& on_warning = {});
/// Throws InputError if no node has a position.
void require_coordinates(const Instance& instance);

/// `name` stands for the file in messages.
Instance parse_dow(std::string_view text, const std::string& name, const ReadOptions& options = {});
/// Throws InputError if the instance has counts, units, service rules or arcs that are not plain, which the format
/// cannot hold.
std::string to_dow(const Instance& instance);

struct SolutionFile {
  Solution solution{};                     ///< An id that the instance lacks has the index -1.
  std::vector<std::string> unknown_ids{};  ///< One message for each of those.
  bool from_solver = false;                ///< It held the variables of an exported model.
  std::int64_t cancelled_cycles = 0;       ///< In those variables' flow.
};

/// Reads ndcl's JSON; a design's tables, as a folder, a workbook or one table of routes; or what HiGHS, SCIP, CBC,
/// Gurobi or CPLEX wrote for an exported model. A solver's file that reports no solution is an InputError that says so.
SolutionFile read_solution(const std::filesystem::path& file, const Instance& instance);
/// Tables are read with the `encoding`, the `decimal_mark` and `on_warning` of the options.
SolutionFile read_solution_with(const std::filesystem::path& file, const Instance& instance,
                                const ReadOptions& options);
/// The files that read_solution() reads.
std::vector<std::filesystem::path> solution_files(const std::filesystem::path& file);
/// JSON, or a solver's text.
SolutionFile parse_solution(std::string text, std::string name, const Instance& instance);
std::string to_json(const Instance& instance, const Solution& solution);
/// A solution without a design needs no instance.
std::string to_json(const Solution& solution);

Certificate read_certificate(const std::filesystem::path& file);
Certificate parse_certificate(std::string text, std::string name);
std::string to_json(const Certificate& certificate);

/// Replaces the file in one step, so that a failure leaves the old content, and keeps its mode and, where allowed, its
/// owner. A file that may be written but not replaced is overwritten from a finished copy. A stream is added to.
/// A name that ends in .gz is gzipped.
void write_file(const std::filesystem::path& file, std::string_view content);
/// Throws if write_file would fail, and leaves an existing file as it is.
void require_writable(const std::filesystem::path& file);
/// Whether the name stands for a device, a pipe, or an open descriptor such as /dev/stdout.
bool is_stream(const std::filesystem::path& file);

}  // namespace ndcl
