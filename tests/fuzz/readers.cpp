// A libFuzzer target for the reader that NDCL_FUZZ names. Where a reader takes several files, a form feed parts them.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <functional>
#include <map>

#include "formats/instance_format.hpp"
#include "formats/readers.hpp"
#include "formats/tables/duration.hpp"
#include "formats/workbooks/workbook_tables.hpp"
#include "gis/shape.hpp"
#include "ndcl/check.hpp"
#include "ndcl/scenario.hpp"

namespace ndcl {
namespace {

using Parts = std::vector<Source>;

using Target = std::function<void(Parts&, InstanceBuilder&)>;

/// The sheets take the place of the parts, since the builder refers to them until it is finished.
void read_sheets(Workbook workbook, Parts& parts, InstanceBuilder& builder) {
  WorkbookTables tables(std::move(workbook), builder.options());
  tables.find({all_tables.begin(), all_tables.end()}, {Table::arcs});
  tables.warn_of_skipped_sheets(false);
  parts.clear();
  parts.reserve(all_tables.size());
  for (const Table table : {Table::sizes, Table::arcs, Table::nodes, Table::commodities}) {
    if (tables.has(table)) read_table(parts.emplace_back(tables.read(table)), table, builder);
  }
}

/// The XML parts without an archive around them, whose checksums would stop nearly every mutation.
void read_unzipped(Parts& parts, InstanceBuilder& builder) {
  static constexpr std::array<std::string_view, 9> names = {"_rels/.rels", "_rels/w.rels", "w", "t", "s", "a",
                                                            "b",           "_rels/b.rels", "p"};
  const Parts xml = parts;
  const auto read = [&xml](std::string_view name, const std::function<bool(std::string_view)>& take) {
    const std::size_t place = std::ranges::find(names, name) - names.begin();
    if (place == names.size()) throw InputError("the part is missing");
    const std::string_view text = xml[place].text;
    if (take(text.substr(0, text.size() / 2))) take(text.substr(text.size() / 2));
  };
  const auto holds = [](std::string_view name) { return std::ranges::count(names, name) > 0; };
  read_sheets(Workbook(WorkbookParts{"f", 0, holds, read}), parts, builder);
}

void read_tables(Parts& parts, InstanceBuilder& builder) {
  for (Source& part : parts) decode_legacy(part, builder.options());
  if (!parts[3].text.empty()) read_table(parts[3], Table::sizes, builder);
  if (!builder.options().connect) read_table(parts[0], Table::arcs, builder);
  if (!parts[2].text.empty()) read_table(parts[2], Table::nodes, builder);
  if (builder.options().connect) connect_nodes(builder);
  read_table(parts[1], Table::commodities, builder);
}

/// Takes the lines that begin as "--FIELD=SOURCE" off the front of the input.
std::map<std::string, std::string> take_columns(std::string_view& input) {
  std::map<std::string, std::string> columns;
  while (input.starts_with("--") && input.find('=') < input.find('\n') && input.find('\n') != std::string_view::npos) {
    const std::size_t sign = input.find('=');
    const std::size_t end = input.find('\n');
    columns.emplace(input.substr(2, sign - 2), input.substr(sign + 1, end - sign - 1));
    input.remove_prefix(end + 1);
  }
  return columns;
}

/// A field called connect or crs stands for that option.
ReadOptions take_options(std::string_view& input) {
  ReadOptions options{.on_warning = [](const std::string& /*warning*/) {}, .columns = take_columns(input)};
  if (const auto connect = options.columns.extract("connect")) options.connect = parse_connect(connect.mapped());
  if (const auto crs = options.columns.extract("crs")) options.crs = crs.mapped();
  return options;
}

void read_features(Parts& parts, InstanceBuilder& builder) {
  decode_legacy(parts[0], builder.options());
  GeojsonTables features = read_geojson(parts[0], builder.options());
  if (features.lines) read_table(builder.keep(std::move(*features.lines)), Table::arcs, builder);
  if (features.points) read_table(builder.keep(std::move(*features.points)), Table::nodes, builder);
  if (builder.options().connect) connect_nodes(builder);
}

/// The parsers of single cells and options, which a whole table reaches too slowly.
void read_cells(Parts& parts, InstanceBuilder& builder) {
  parse_duration(parts[0].text);
  ReferenceSystem::named(parts[0].text);
  match_with_unit(Table::sizes, parts[0].text);
  if (parts[0].text.size() % 2 == 0) Shape::parse(parts[0].text);
  static const Source arcs{
      "a", "from,to,fixed_cost,unit_cost,a (km),b-c,t,wkt\nA,B,1,1,0.3,inf,1:30,\"LINESTRING (0 0, 3 4)\"\n"};
  read_table(arcs, Table::arcs, builder);
}

/// The most files that a target takes. Those that take bytes decode them themselves.
struct Input {
  std::size_t parts = 4;
  bool is_text = true;
};

Input input_of(std::string_view target) {
  if (target == "sheets") return {9, false};
  return target == "workbook" || target == "format" ? Input{1, false} : Input{};
}

const std::map<std::string, Target>& targets() {
  static const std::map<std::string, Target> all = {
      {"workbook",
       [](Parts& parts, InstanceBuilder& builder) {
         RawFile file{"f", parts[0].text, parts[0].text.size()};
         if (file.is_container()) read_sheets(Workbook(std::move(file)), parts, builder);
       }},
      {"sheets", read_unzipped},
      {"format",
       [](Parts& parts, InstanceBuilder& builder) {
         decode_instance_text(parts[0], parts[0].text.size() % 2 == 0, builder.options());
       }},
      {"dow", [](Parts& parts, InstanceBuilder& builder) { parse_dow(parts[0].text, "f", builder.options()); }},
      {"tables", read_tables},
      {"geojson", read_features},
      {"cells", read_cells},
      {"matrix",
       [](Parts& parts, InstanceBuilder& builder) {
         static const Source arcs{"a", "from,to,fixed_cost,unit_cost\nA,B,1,1\n1,2,1,1\nSource,Total,1,1\n"};
         read_table(arcs, Table::arcs, builder);
         decode_legacy(parts[0], builder.options());
         read_table(parts[0], Table::commodities, builder);
       }},
      {"json", [](Parts& parts, InstanceBuilder& builder) { read_json_instance(parts[0], builder); }},
      {"graphml",
       [](Parts& parts, InstanceBuilder& builder) {
         decode_legacy(parts[0], {.encoding = declared_encoding(parts[0])});
         if (!parts[2].text.empty()) read_table(parts[2], Table::sizes, builder);
         parts[1] = read_graphml(parts[0], builder);
         read_table(parts[1], Table::commodities, builder);
       }},
      {"tntp", [](Parts& parts, InstanceBuilder& builder) { read_tntp(parts[0], parts[1], &parts[2], builder); }},
      {"sndlib",
       [](Parts& parts, InstanceBuilder& builder) {
         decode_legacy(parts[0], builder.options());
         if (!looks_like_sndlib(parts[0].text)) return;
         const std::string& model = parts[1].text;
         read_sndlib(parts[0], is_model_name(model) ? model_named(model) : read_model_file(parts[1]), builder);
       }},
      {"solution",
       [](Parts& parts, InstanceBuilder& /*builder*/) {
         static const Instance instance(
             {{}, {.hub_cost = 2, .hub_capacity = 1, .handling_cost = 0.5, .handling_time = 0.1}, {}},
             {{.tail = 1, .head = 0, .direction = Direction::shared, .sizes = {{{1, 2, 3, "van"}, {5, 7}}}},
              {.tail = 1, .head = 2, .direction = Direction::duplex, .existing_capacity = 2, .activation_cost = 1},
              {.tail = 0, .head = 2, .sizes = std::vector<Size>()}},
             {{0, 2, 1, 2}, {.destination = 2, .count = 2, .max_hops = 2, .max_time = 0.1, .unserved_cost = 3}});
         check(instance, parse_solution(parts[0].text, "f", instance).solution);
       }},
      {"scenarios",
       [](Parts& parts, InstanceBuilder& builder) {
         static const Instance instance(std::vector<Node>(3), {{0, 1}, {1, 2}}, {{0, 2}});
         parse_scenarios(parts[0].text, "f", instance, builder.options());
         parse_sweep(parts[1].text.substr(0, 24));
       }},
      {"solver", [](Parts& parts, InstanceBuilder& /*builder*/) {
         static const Instance instance(std::vector<Node>(3), {{0, 1}, {1, 2}, {2, 0}, {1, 1}, {1, 0}, {0, 2}},
                                        {{0, 2, 1, 2}, {1, 1}});
         check(instance, parse_solution(parts[0].text, "f", instance).solution);
       }}};
  return all;
}

}  // namespace
}  // namespace ndcl

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const char* const name = std::getenv("NDCL_FUZZ");
  static const auto& target = ndcl::targets().at(name != nullptr ? name : "tables");
  static const ndcl::Input input = ndcl::input_of(name != nullptr ? name : "tables");
  ndcl::Parts parts(input.parts);
  std::string_view rest(data, size);
  try {
    const ndcl::ReadOptions options = ndcl::take_options(rest);
    std::size_t part = 0;
    for (const char letter : rest) {
      if (letter == '\f' && part + 1 < parts.size()) {
        ++part;
      } else {
        parts[part].text += letter;
      }
    }
    if (input.is_text) std::ranges::for_each(parts, ndcl::decode_marked);
    ndcl::InstanceBuilder builder(options);
    target(parts, builder);
    builder.finish();
  } catch (const ndcl::InputError&) {
    return 0;  // The one right answer to bad input.
  }
  return 0;
}
