#include <sys/resource.h>

#include <csignal>
#include <type_traits>

#include "formats/workbooks/workbook_string.hpp"
#include "formats/workbooks/workbook_writer.hpp"
#include "io/source.hpp"
#include "ndcl/io.hpp"
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

// A program may take these addresses without a cast, so none may gain an overload or a parameter.
static_assert(std::is_same_v<decltype(&write_instance), void (*)(const std::filesystem::path&, const Instance&, bool)>);
static_assert(std::is_same_v<decltype(&write_design_tables),
                             void (*)(const std::filesystem::path&, const Instance&, const Design&)>);
static_assert(std::is_same_v<decltype(&to_csv), std::string (*)(const Instance&, const Comparison&)>);

/// One shipment through the middle of three nodes.
Instance line_through(std::vector<Node> nodes) {
  return {std::move(nodes),
          {{.tail = 0, .head = 1, .fixed_cost = 10, .unit_cost = 1, .capacity = 4, .id = "a"},
           {.tail = 1, .head = 2, .fixed_cost = 0.5, .id = "b"}},
          {{.origin = 0, .destination = 2, .demand = 3}}};
}

Design design_of_line() {
  Design design;
  design.open_arcs = {{.arc = 0, .units = 1}, {.arc = 1, .units = 1}};
  design.routes = {{.commodity = 0, .count = 1, .arcs = {0, 1}}};
  return design;
}

}  // namespace

TEST_CASE("A written table spells each kind of cell as CSV has it", "[formats]") {
  WrittenTable table("t", {"a", "b", "c", "d"});
  table.text("-1").real(-1).text("x, \"y\"").units(unlimited_units);
  table.real(0.1 + 0.2).computed(0.1 + 0.2).whole(std::nullopt).whole(7);
  CHECK(table_csv(table) == "a,b,c,d\n'-1,-1,\"x, \"\"y\"\"\",inf\n0.30000000000000004,0.3,,7\n");
}

TEST_CASE("A workbook's strings escape what XML cannot carry, and what looks like an escape", "[formats]") {
  CHECK(workbook_string("Köln <r>&\t\n_x_ x_x1 _x12345_") == "Köln <r>&\t\n_x_ x_x1 _x12345_");
  CHECK(workbook_string(std::string("\r\0\xEF\xBF\xBF", 5)) == "_x000D__x0000__xFFFF_");
  CHECK(workbook_string("_x000d_ _x9_") == "_x005F_x000d_ _x005F_x9_");
  CHECK(workbook_string("_x0041\x01") == "_x005F_x0041_x0001_");
  CHECK_FALSE(workbook_string("K\xF6ln"));
}

TEST_CASE("What a sheet cannot hold is refused, and the old file stays", "[formats]") {
  const Folder folder;
  const auto file = folder.holding("old", "t.xlsx");
  const auto refusal = [&](const std::string& text, int rows = 1) {
    WrittenTable table("t", {"a"});
    for (int row = 0; row < rows; ++row) table.text(text);
    return error_of([&] { write_workbook(file, {&table, 1}); });
  };
  CHECK(contains(refusal("x", 1'048'576), "t.xlsx: a sheet holds 1048576 rows, and 't' has 1048577"));
  CHECK(contains(refusal(std::string(32'766, 'x') + "🚆"), "the 'a' in row 2 of 't' has 32768"));
  CHECK(contains(refusal("K\xF6ln"), "is not UTF-8"));
  CHECK(read_source(file).text == "old");
  CHECK(refusal(std::string(32'766, 'x') + "ö").empty());
}

TEST_CASE("A workbook whose temporary files were cut short is not written", "[formats]") {
  const Folder folder;
  WrittenTable table("t", {"a"});
  for (int row = 0; row < 10'000; ++row) table.whole(1);
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit tight{200'000, before.rlim_max};  // The packed workbook fits; its sheet does not.
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  const std::string error = error_of([&] { write_workbook(folder.path / "t.xlsx", {&table, 1}); });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  CHECK(contains(error, "has no room"));
  CHECK(std::filesystem::is_empty(folder.path));
}

TEST_CASE("A name asks for a workbook by its ending, unless it is a folder", "[formats]") {
  const Folder folder;
  std::filesystem::create_directory(folder.path / "kept.xlsx");
  CHECK(format_to_write(folder.path / "A.XLSX") == InstanceFormat::workbook);
  CHECK(format_to_write(folder.path / "a.xlsx.gz") == InstanceFormat::workbook);
  CHECK(format_to_write(folder.path / "a.xlsx/") == InstanceFormat::tables);
  write_design_tables(folder.path / "kept.xlsx", line_through(std::vector<Node>(3)), design_of_line());
  CHECK(std::filesystem::exists(folder.path / "kept.xlsx" / "routes.csv"));
}

TEST_CASE("An earlier table of hubs is cut down to its header, with or without a byte-order mark", "[formats]") {
  const Folder folder;
  const auto hubs = folder.path / "open_hubs.csv";
  for (const bool bom : {false, true}) {
    write_design_tables_with(folder.path, line_through({{}, {.hub_cost = 1}, {}}), design_of_line(), {.bom = bom});
    CHECK(contains(read_source(hubs).text, "\n2,3,inf,1,0\n"));
    write_design_tables(folder.path, line_through(std::vector<Node>(3)), design_of_line());
    CHECK(read_source(hubs).text == "node,load,hub_capacity,hub_cost,handling_cost\n");
  }
}

TEST_CASE("A workbook holds a number of 17 digits that comes after most of its bytes", "[writers]") {
  const Folder folder;
  constexpr int arcs = 5000;
  std::vector<Arc> many(arcs, {0, 1, 1, 0});
  const Instance instance(std::vector<Node>(2), many, {{0, 1, 0.1 + 0.2}});
  write_instance(folder.path / "late.xlsx", instance);
  CHECK(read_instance(folder.path / "late.xlsx").commodities().at(0).demand == 0.1 + 0.2);
}

TEST_CASE("GeoJSON has the open arcs and the nodes, with reals that look like reals and no infinity", "[formats]") {
  std::string warnings;
  const auto warn = [&](const std::string& warning) { warnings += warning; };
  const Instance instance = line_through({{"A", Position{7, 50.5}}, {"H", Position{-180, 90}, 2}, {"C", {}, 5}});
  CHECK(to_geojson(instance, design_of_line(), warn) ==
        R"({"type": "FeatureCollection", "features": [)"
        "\n"
        R"({"type": "Feature", "properties": {"kind": "arc", "arc": "a", "from": "A", "to": "H", "units": 1, )"
        R"("load": 3.0, "capacity": 4.0, "fixed_cost": 10.0, "routing_cost": 3.0, "length": 191.126, )"
        R"("utilisation": 0.75}, )"
        R"("geometry": {"type": "LineString", "coordinates": [[7, 50.5], [-180, 90]]}},)"
        "\n"
        R"({"type": "Feature", "properties": {"kind": "arc", "arc": "b", "from": "H", "to": "C", "units": 1, )"
        R"("load": 3.0, "capacity": null, "fixed_cost": 0.5, "routing_cost": 0.0, "length": null, )"
        R"("utilisation": 0.0}, )"
        R"("geometry": null},)"
        "\n"
        R"({"type": "Feature", "properties": {"kind": "node", "node": "A"}, )"
        R"("geometry": {"type": "Point", "coordinates": [7, 50.5]}},)"
        "\n"
        R"({"type": "Feature", "properties": {"kind": "node", "node": "H", "load": 3.0, "hub_capacity": null, )"
        R"("hub_cost": 2.0, "handling_cost": 0.0, "hub": "open"}, )"
        R"("geometry": {"type": "Point", "coordinates": [-180, 90]}},)"
        "\n"
        R"({"type": "Feature", "properties": {"kind": "node", "node": "C", "hub": "closed"}, "geometry": null})"
        "\n]}\n");
  CHECK(contains(warnings, "1 of 3 nodes and 1 of 2 open arcs have no geometry"));
  CHECK_FALSE(contains(warnings, "longitude"));

  (void)to_geojson(line_through({{"A", Position{0, 0}}, {"B", Position{0, -91}}, {}}), design_of_line(), warn);
  CHECK(contains(warnings, "latitude, but the node 'B' is at 0, -91"));
  CHECK(contains(error_of([] { (void)to_geojson(line_through(std::vector<Node>(3)), {}); }), "needs coordinates"));
}

}  // namespace ndcl::test
