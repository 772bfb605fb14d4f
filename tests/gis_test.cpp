#include <fmt/format.h>

#include <numeric>
#include <set>

#include "gis/distance.hpp"
#include "gis/neighbours.hpp"
#include "gis/shape.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace ndcl::test {
namespace {

/// Each point's nearest by sorting, and then Kruskal's algorithm on all pairs.
std::vector<std::pair<int, int>> neighbours_by_brute_force(const std::vector<Position>& points, int count,
                                                           bool is_geographic) {
  const auto size = static_cast<int>(points.size());
  std::vector<std::pair<int, int>> all;
  for (int one = 0; one < size; ++one) {
    for (int other = 0; other < one; ++other) all.emplace_back(other, one);
  }
  std::ranges::sort(
      all, {}, [&](auto pair) { return distance_between(points[pair.first], points[pair.second], is_geographic); });
  std::set<std::pair<int, int>> chosen;
  std::vector<int> seen(size);
  std::vector<int> parts(size);
  std::iota(parts.begin(), parts.end(), 0);
  for (const bool joins : {false, true}) {
    for (const auto& [one, other] : all) {
      if (joins ? parts[one] == parts[other] : std::min(seen[one]++, seen[other]++) >= count) continue;
      chosen.emplace(one, other);
      std::ranges::replace(parts, int{parts[one]}, int{parts[other]});
    }
  }
  return {chosen.begin(), chosen.end()};
}

std::string drawn_line(const std::string& points, const std::string& properties = "") {
  return fmt::format(
      R"({{"type": "Feature", "properties": {{{}}}, "geometry": {{"type": "LineString", "coordinates": [{}]}}}})",
      properties, points);
}

std::string drawn_site(const std::string& name, const std::string& point) {
  return fmt::format(
      R"({{"type": "Feature", "properties": {{"name": "{}"}}, "geometry": {{"type": "Point", "coordinates": {}}}}})",
      name, point);
}

struct GisReading : Reading {
  [[nodiscard]] bool has_no_other_warning() const {
    return warnings.ends_with("lists no commodities\n") && std::ranges::count(warnings, '\n') == 1;
  }

  Instance features(const std::vector<std::string>& features, ReadOptions options = {}) {
    std::string text = R"({"type": "FeatureCollection", "features": [)";
    for (const std::string& feature : features) text += (text.back() == '[' ? "\n" : ",\n") + feature;
    options.commodities = holding("origin,destination\n", "k.csv");
    options.direction = Direction::shared;
    options.columns = {{"fixed_cost", "distance"}, {"unit_cost", "0"}};
    return file("a.geojson", text + "]}", options);
  }

  Instance connected(const std::string& sites, std::int64_t neighbours, ReadOptions options = {}) {
    options.connect = neighbours;
    options.columns.emplace("fixed_cost", "10 + distance/2");
    return tables(sites, "origin,destination\n", options);
  }
};

}  // namespace

TEST_CASE("The nearest neighbours are joined up by the shortest pairs", "[gis]") {
  Random random(5);
  for (int round = 0; round < 150; ++round) {
    const bool is_geographic = round % 2 == 0;
    std::vector<Position> points(1 + random.below(40));
    // Clusters, of which some lie on either side of the date line.
    for (Position& point : points)
      point = {-180 + 89 * random.below(5) + random.below(4000000) * 1e-6,
               40 * random.below(3) + random.below(4000000) * 1e-6};
    const int count = 1 + random.below(4);
    CAPTURE(round);
    CHECK(neighbouring_pairs(points, count, is_geographic) == neighbours_by_brute_force(points, count, is_geographic));
  }
  CHECK(neighbouring_pairs(std::vector<Position>(100), 1, false).size() >= 99);
}

TEST_CASE("Sites are connected both ways, or once if the arcs are two-way", "[gis]") {
  GisReading reading;
  const std::string sites = "name,x,y\nA,0,0\nB,300,400\nC,300,1400\nD,300,1500\n";
  CHECK(reading.connected(sites, connect_all).arc_count() == 12);
  const Instance near = reading.connected(sites, 1, {.direction = Direction::duplex});
  CHECK(reading.has_no_other_warning());
  REQUIRE(near.arc_count() == 3);
  CHECK((near.arcs()[0].id == "A-B" && near.arcs()[0].fixed_cost == 260 && near.arcs()[1].id == "B-C"));
  CHECK(contains(error_of([&] { reading.connected(sites + "E,,\n", 2); }), "a.csv:6: the node 'E' has no coordinates"));
  std::string many = "name,x,y\n";
  for (int site = 0; site < 1001; ++site) many += fmt::format("{0},{0},0\n", site);
  CHECK(contains(error_of([&] { reading.connected(many, connect_all); }), "1001000 arcs, and the limit is 1000000"));
  for (const char* text : {"0", "2.5", "some", "nan"})
    CHECK(contains(error_of([&] { parse_connect(text); }), "takes 'all' or a number"));
}

TEST_CASE("Shapes are read from WKT and GeoJSON", "[gis]") {
  for (const char* text : {"LINESTRING (0 0, 1 2, 3 4.5)", "linestring z(0 0 9,1 2 9,3 4.5 9)",
                           "SRID=4326;MULTILINESTRINGZM((0 0 1 1, 1 2 1 1), (3 4.5 1 1, 1 2 1 1))",
                           R"({"type": "MultiLineString", "coordinates": [[[1, 2], [3, 4.5]], [[0, 0], [1, 2]]]})"})
    CHECK(to_wkt(Shape::parse(text).points) == "LINESTRING (0 0, 1 2, 3 4.5)");
  CHECK(Shape::parse("POINT(8 50)").points.size() == 1);
  CHECK(Shape::parse("LINESTRING EMPTY").points.empty());
  for (const char* text :
       {"POLYGON ((0 0, 1 0, 0 0))", "LINESTRING (0 0)", "POINT (1)", "POINT (1 2) x", "{}", "round"})
    CHECK(contains(error_of([&] { Shape::parse(text); }), "is not a point or a line"));
  CHECK(contains(error_of([] { Shape::parse("MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))"); }), "do not form one line"));
  CHECK(contains(error_of([] { Shape::parse("POINT (nan 1)"); }), "has a coordinate"));
}

TEST_CASE("The ends of lines become nodes, and near misses get a warning", "[gis]") {
  GisReading reading;
  const std::vector lines = {drawn_line("[8, 50], [8, 50.01], [8.01, 50.01]"),
                             drawn_line("[8.02, 50.01], [8.01, 50.01]")};
  const auto with = [&](const std::string& feature, const ReadOptions& options = {}) {
    return reading.features({lines[0], lines[1], feature}, options);
  };
  const Instance instance = with(drawn_site("Quay", "[8, 50]"));
  CHECK(reading.has_no_other_warning());
  REQUIRE(instance.node_count() == 3);
  CHECK((instance.nodes()[instance.arcs()[0].tail].id == "Quay" && instance.arcs()[0].head == instance.arcs()[1].head));
  CHECK(instance.arcs()[0].fixed_cost == Approx(1.112 + 0.7146).epsilon(1e-3));

  CHECK(with(drawn_site("Quay", "[8, 49.99995]")).node_count() == 3);
  CHECK(contains(reading.warnings, "a.geojson:2: feature 1: this line ends 5.56 m from the node 'Quay'"));
  CHECK(with(drawn_site("Quay", "[8, 49.999]")).node_count() == 4);
  CHECK(contains(reading.warnings, "no line ends at the node 'Quay', which lies 111 m"));
  CHECK(with(drawn_site("Quay", "[8, 49.999]"), {.snap = 120}).node_count() == 3);
  CHECK(with(drawn_line("[8.02, 50.01003], [8.03, 50]")).node_count() == 5);
  CHECK(contains(reading.warnings, "this line alone ends at"));
  CHECK(contains(error_of([&] { with(drawn_line("[8, 50]")); }), "a.geojson:4: feature 3: the geometry"));
  CHECK(contains(error_of([&] { with("{]"); }), "a.geojson:4: "));
  CHECK(contains(error_of([&] { reading.features({drawn_site("Quay", "[8, 50]")}); }), "--connect makes arcs"));
}

TEST_CASE("A line runs from its arc's tail to its head, in every format", "[gis]") {
  GisReading reading;
  const Instance instance = reading.features({drawn_line("[1, 1], [1, 0], [0, 0]", R"("from": "A", "to": "B")"),
                                              drawn_line("[1, 1], [2, 2]", R"("from": "B", "to": "C")")});
  const std::string line = "LINESTRING (0 0, 1 0, 1 1)";
  CHECK(to_wkt(instance.geography().line_of(0)) == line);
  for (const char* name : {"tables", "x.xlsx", "x.json", "x.graphml"}) {
    write_instance(reading.path / name, instance);
    const Instance back = read_instance(
        reading.path / name, {.on_warning = [](const std::string& text) { CHECK(contains(text, "no commodities")); }});
    CHECK((back.geography().is_lon_lat && to_wkt(back.geography().line_of(0)) == line));
  }
  CHECK(contains(to_geojson(instance, {{{0, 1}}, {}}), "[[0, 0],[1, 0],[1, 1]]"));
}

TEST_CASE("Coordinates in two systems are refused, and those in none get a warning", "[gis]") {
  GisReading reading;
  const auto read = [&](const std::string& geometry, ReadOptions options = {}) {
    options.columns = {{"fixed_cost", "length"}};
    return reading.tables("unit_cost,direction,WKT\n0,shared,\"" + geometry + "\"\n", "origin,destination\n", options);
  };
  CHECK(read("LINESTRING (0 0, 3 4)").arcs()[0].fixed_cost == 5);
  CHECK(contains(reading.warnings, "if they are degrees, --crs EPSG:4326"));
  CHECK(read("LINESTRING (0 0, 0 1)", {.crs = "degrees"}).arcs()[0].fixed_cost == Approx(111.195).epsilon(1e-5));
  (void)read("SRID=3857;LINESTRING (0 0, 3 4)");
  CHECK(contains(reading.warnings, "Web Mercator"));
  const ReadOptions sites{.nodes = reading.holding("id,lon,lat\nA,8,50\n", "n.csv")};
  CHECK(contains(error_of([&] { read("SRID=25832;LINESTRING (0 0, 3 4)", sites); }), "transform them to one system"));
}

}  // namespace ndcl::test
