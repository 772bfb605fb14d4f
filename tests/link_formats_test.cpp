#include <fmt/format.h>

#include <array>

#include "ndcl/check.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace ndcl::test {
namespace {

const std::string a_to_b = "origin,destination\nA,B\n";

/// Such as "van 2 for 5 x1, ...", or "-" for an arc without a list.
std::string sizes_text(const Arc& arc) {
  if (!arc.sizes) return "-";
  std::string text;
  for (const Size& size : *arc.sizes) {
    text += fmt::format("{}{} {} for {} x{}", text.empty() ? "" : ", ", size.id, size.capacity, size.fixed_cost,
                        size.max_units == unlimited_units ? -1 : size.max_units);
  }
  return text;
}

std::string json_with_arcs(int version, const std::string& arcs) {
  return fmt::format(R"({{"format": "ndcl-instance", "commodities": [], "arcs": [{}], "version": {}}})", arcs, version);
}

Instance with_awkward_sizes(const Instance& instance, Random& random) {
  std::array<std::string, 8> names = {"=1", "none", "*", "a,\"b\"", "<x>&", "two\nlines", "1.0", "Größe"};
  std::vector<Arc> arcs = instance.arcs();
  for (Arc& arc : arcs) {
    if (random.chance(0.05)) arc.existing_capacity = unlimited_capacity;
    if (!arc.sizes) continue;
    if (random.chance(0.2)) arc.sizes->clear();
    random.shuffle(names);
    for (std::size_t size = 0; size < arc.sizes->size(); ++size) (*arc.sizes)[size].id = names.at(size);
    if (random.chance(0.2)) arc.sizes->push_back({unlimited_capacity, 1.234, unlimited_units});
  }
  return {instance.nodes(), arcs, instance.commodities()};
}

TEST_CASE("Every format gives back real links, or refuses them", "[formats]") {
  Reading reading;
  Random random(14);
  const ReadOptions strict{
      .on_warning = [](const std::string& warning) { CHECK(contains(warning, "can be built twice")); }};
  for (int round = 0; round < 80; ++round) {
    // The plain ones meet the sizes.csv of the round before.
    const Instance instance =
        round % 4 == 3 ? tiny_instance(random, true) : with_awkward_sizes(tiny_real_links(random), random);
    for (const char* name : {"tables", "x.json", "x.graphml"}) {
      CAPTURE(round, name);
      write_instance(reading.path / name, instance);
      const Instance back = read_instance(reading.path / name, strict);
      REQUIRE(reading.content(back) == reading.content(instance));
      for (int arc = 0; arc < back.arc_count(); ++arc)
        REQUIRE(sizes_text(back.arcs()[arc]) == sizes_text(instance.arcs()[arc]));
    }
    const bool is_old =
        std::ranges::all_of(instance.arcs(), [](const Arc& arc) { return arc.is_plain() && !arc.one_size; });
    CHECK(contains(reading.content(instance), is_old ? "\"version\": 1," : "\"version\": 2,"));
    if (!is_old) CHECK(contains(error_of([&] { (void)to_dow(instance); }), "a .dow file cannot hold"));
  }
  const Instance star(std::vector<Node>(2), {{.head = 1, .id = "*", .sizes = {{Size{1, 1}}}}}, {});
  CHECK(contains(error_of([&] { write_instance(reading.path / "tables", star); }), "the arc '*'"));
}

TEST_CASE("A table of sizes prices a catalogue by length, beside an arc's own rows", "[formats]") {
  Reading reading;
  const std::string arcs = "id,from,to,unit_cost,Length (km)\na,A,B,0,3\nb,A,B,0,10\nc,A,B,0,\nd,A,B,0,\n";
  const std::string sizes =
      "arc,id,capacity,fixed_cost,cost_per_length,max_units\n*,thin,1,,0.1,inf\n*,thick,4,0.2,0.7,1\n"
      "b,thick,5,9,,2\nb,,unlimited,50,1,1\nc,none,,,,\nd,none,,,,\nd,own,2,3,0,1\n";
  const ReadOptions options{.sizes = reading.holding(sizes, "s.csv")};
  const Instance instance = reading.tables(arcs, a_to_b, options);
  CHECK(reading.warnings.empty());
  CHECK(sizes_text(instance.arcs()[0]) == "thin 1 for 0.3 x-1, thick 4 for 2.3 x1");
  CHECK(sizes_text(instance.arcs()[1]) == "thin 1 for 1 x-1, thick 5 for 9 x2, 3 inf for 60 x1");
  CHECK(sizes_text(instance.arcs()[2]).empty());
  CHECK(sizes_text(instance.arcs()[3]) == "own 2 for 3 x1");
  CHECK(instance_files(reading.path / "a.csv", options).back() == *options.sizes);
  const auto with_row = [&](const std::string& row) {
    return error_of([&] { (void)reading.tables(arcs + row, a_to_b, options); });
  };
  CHECK(contains(with_row("e,A,B,0,\n"), "a.csv:6: arc e has no 'length', which the cost_per_length in"));
  CHECK(contains(with_row("e,A,B,0,far\n"), "a.csv:6: the length 'far' is not a number"));
}

TEST_CASE("Sizes replace an arc's own numbers, and --capacity leaves them alone", "[formats]") {
  Reading reading;
  const ReadOptions options{.capacity = 7, .sizes = reading.holding("arc,capacity,cost\n2,3,4\n", "s.csv")};
  const Instance instance = reading.tables("from,to,fixed_cost,unit_cost\nA,B,1,0\nA,B,5,0\n", a_to_b, options);
  CHECK((instance.arcs()[0].capacity == 7 && sizes_text(instance.arcs()[1]) == "1 3 for 4 x1"));
  CHECK(contains(reading.warnings, "a.csv:3: arc 2 has sizes, so its own fixed_cost"));
  CHECK(contains(reading.warnings, "a.csv:3: arc 2 has sizes, whose capacities --capacity does not change"));
  CHECK(contains(error_of([&] { (void)reading.tables("from,to,unit_cost\nA,B,0\nA,B,0\n", a_to_b, options); }),
                 "a.csv:2: arc 1 has no 'fixed_cost' and no sizes"));
  CHECK(contains(reading.refusal("from,to,unit_cost\nA,B,0\n", a_to_b), "--sizes"));

  const std::string listed = R"({"from": 1, "to": 2, "unit_cost": 0, "sizes": [{"capacity": 1, "fixed_cost": 2}]})";
  const Instance replaced = reading.file("x.json", json_with_arcs(2, listed + "," + listed), {.sizes = options.sizes});
  CHECK((sizes_text(replaced.arcs()[0]) == "1 1 for 2 x1" && sizes_text(replaced.arcs()[1]) == "1 3 for 4 x1"));
  CHECK(contains(reading.warnings, "arc 2 takes its sizes from the table"));
}

TEST_CASE("A bad table of sizes is refused with its line and cause", "[formats]") {
  Reading reading;
  const auto with_rows = [&](const std::string& rows) {
    const auto sizes = reading.holding("arc,id,capacity,fixed_cost,max_units\nmain,van,1,1,1\n" + rows, "s.csv");
    return error_of([&] { (void)reading.tables("id,from,to,unit_cost\nmain,A,B,0\n", a_to_b, {.sizes = sizes}); });
  };
  CHECK(contains(with_rows("main,x,,1,1"), "s.csv:3: this size has no 'capacity'"));
  CHECK(contains(with_rows("main,,,,"), "s.csv:3: this size has no 'capacity'"));
  CHECK(contains(with_rows("main,x,0,1,1"), "s.csv:3: the capacity '0' of this size is not above 0"));
  CHECK(contains(with_rows("main,x,1,,1"), "s.csv:3: this size has no 'fixed_cost'"));
  CHECK(contains(with_rows("main,x,1,-1,1"), "s.csv:3: the fixed_cost '-1' of this size"));
  CHECK(contains(with_rows("main,x,1,1,-1"), "s.csv:3: the max_units '-1'"));
  CHECK(contains(with_rows(",x,1,1,1"), "s.csv:3: this row of the sizes has no 'arc'"));
  CHECK(contains(with_rows("mian,x,1,1,1"), "s.csv:3: the network has no arc 'mian'; the nearest id is 'main'"));
  CHECK(contains(with_rows("main,van,2,2,1"), "s.csv:3: arc main has two sizes with the id 'van'"));
  std::string many;
  for (int row = 1; row < limits::sizes; ++row) many += "*,,1,1,1\n";
  CHECK(with_rows(many).empty());
  CHECK(contains(with_rows(many + "*,,1,1,1\n"), "s.csv:1002: arc main has more than the limit of 1000 sizes"));
}

TEST_CASE("A column that means something else is still ignored, but a typing error is not", "[formats]") {
  Reading reading;
  const std::string plain = reading.content(reading.tables("from,to,fixed_cost,unit_cost\nA,B,1,2\nB,A,1,2\n", a_to_b));
  for (const std::string name : {"direction", "one_size", "existing_capacity", "activation_cost", "sizes", "length"}) {
    CAPTURE(name);
    const std::string header = "from,to,fixed_cost,unit_cost," + name;
    for (const std::string& arcs : {header + "\nA,B,1,2,north\nB,A,1,2,-3\n", header + "\nA,B,1,2\nB,A,1,2,x\n",
                                    fmt::format("{},{} (old)\nA,B,1,2,n,s\nB,A,1,2,s,n\n", header, name)}) {
      CHECK(reading.content(reading.tables(arcs, a_to_b)) == plain);
      CHECK((contains(reading.warnings, "ignored") && contains(reading.warnings, name)));
    }
  }
  const auto column = [&](const std::string& name, const std::string& first, const std::string& second) {
    return fmt::format("from,to,fixed_cost,unit_cost,{}\nA,B,1,2,{}\nB,A,1,2,{}\n", name, first, second);
  };
  const std::string mistyped = column("direction", "shraed", "Duplex");
  CHECK(
      contains(reading.refusal(mistyped, a_to_b), "a.csv:2: the direction 'shraed' is not one-way, shared or duplex"));
  CHECK(reading.tables(mistyped, a_to_b, {.direction = Direction::shared}).arcs()[1].direction == Direction::shared);
  CHECK(contains(reading.refusal(column("one_size", "TRUE", "maybe"), a_to_b), "a.csv:3: the one_size 'maybe'"));
  CHECK(
      contains(reading.refusal(column("existing_capacity", "4", "-1"), a_to_b), "a.csv:3: the existing_capacity '-1'"));
  CHECK(contains(reading.refusal(column("activation_cost", "inf", "1"), a_to_b), "a.csv:2: the activation_cost 'inf'"));

  (void)reading.holding(column("note", "", ""), "arcs.csv");
  (void)reading.holding(a_to_b, "commodities.csv");
  (void)reading.holding("shirt,chest\nXL,112\n", "sizes.csv");
  CHECK(reading.content(read_instance(reading.path)) == plain);
}

TEST_CASE("JSON names the line of a bad link field, unless version 1 may mean something else by it", "[formats]") {
  Reading reading;
  const auto arc = [](const std::string& more) { return R"({"from": 1, "to": 2, "unit_cost": 0, )" + more + "}"; };
  const auto refusal = [&](int version, const std::string& more) {
    return error_of([&] { (void)reading.file("x.json", json_with_arcs(version, arc(more))); });
  };
  const Instance instance = reading.file("x.json", json_with_arcs(2, arc(R"("sizes": [
      {"capacity": 2, "fixed_cost": 3, "note": [{"capacity": 9}]},
      {"id": 7, "capacity": "unlimited", "cost_per_length": 0.1, "max_units": "unlimited"}],
      "length": 3, "one_size": true, "direction": "duplex", "existing_capacity": 1.5, "activation_cost": null)")));
  const Arc& read = instance.arcs()[0];
  CHECK(sizes_text(read) == "1 2 for 3 x1, 7 inf for 0.3 x-1");
  CHECK((read.one_size && read.direction == Direction::duplex && read.existing_capacity == 1.5));
  CHECK(contains(reading.warnings, "x.json:2: the key 'note' of a size is ignored"));

  for (const int version : {1, 2}) {
    CHECK(contains(refusal(version, "\"sizes\": [{\"capacity\": 1, \"fixed_cost\": 1},\n\n{\"fixed_cost\": 1}]"),
                   "x.json:3: this size has no 'capacity'"));
  }
  const std::string plain = reading.content(reading.file("x.json", json_with_arcs(1, arc(R"("fixed_cost": 1)"))));
  for (const std::string other :
       {R"("direction": "north")", R"("direction": {"deg": [90]})", R"("sizes": [1, 2])", R"("sizes": "XL")",
        R"("sizes": [{"capacity": [1]}])", R"("one_size": 3)", R"("existing_capacity": true)",
        R"("activation_cost": -1)", R"("direction": "up", "Direction": "down")"}) {
    CAPTURE(other);
    const std::string more = "\"fixed_cost\": 1, " + other;
    CHECK(contains(refusal(2, more), "x.json:1: "));
    CHECK(reading.content(reading.file("x.json", json_with_arcs(1, arc(more)))) == plain);
    CHECK(contains(reading.warnings, "is ignored"));
  }
  const std::string shared = arc(R"("fixed_cost": 1, "direction": "shared")");
  CHECK(reading.file("x.json", json_with_arcs(1, shared)).arcs()[0].is_two_way());
  const std::string mixed = shared + "," + arc(R"("fixed_cost": 1, "direction": "north")");
  CHECK(reading.file("x.json", json_with_arcs(1, mixed)).arcs()[0].is_plain());
  CHECK(contains(refusal(4, R"("fixed_cost": 1)"), "reads versions up to 3"));
}

TEST_CASE("An undirected edge is two arcs, or one with a direction", "[formats]") {
  Reading reading;
  const auto graph = [&](const std::string& data, ReadOptions options = {}) {
    options.commodities = reading.holding(a_to_b, "k.csv");
    return reading.file("x.graphml",
                        "<graphml><key id='direction'/><key id='sizes'/><key id='fixed_cost'><default>1</default></key>"
                        "<key id='unit_cost'><default>1</default></key><graph edgedefault='undirected'>\n"
                        "<edge id='e' source='A' target='B'>" +
                            data + "</edge></graph></graphml>",
                        options);
  };
  CHECK(graph("").arc_count() == 2);
  CHECK(contains(reading.warnings, "--direction shared"));
  const Instance shared = graph("", {.direction = Direction::shared});
  CHECK((shared.arc_count() == 1 && shared.arcs()[0].direction == Direction::shared && reading.warnings.empty()));
  CHECK(graph("", {.direction = Direction::one_way}).arc_count() == 2);
  const Instance duplex = graph("<data key='direction'>duplex</data>");
  CHECK((duplex.arc_count() == 1 && duplex.arcs()[0].direction == Direction::duplex));
  CHECK(graph("<data key='direction'>north</data><data key='sizes'>S, M</data>").arc_count() == 2);
  CHECK(contains(reading.warnings, "x.graphml:2: the direction 'north' is not one-way, shared or duplex, so"));
  CHECK(contains(error_of([&] { graph(R"(<data key='sizes'>[{"capacity": 1,]</data>)"); }),
                 "x.graphml:2: the list of sizes is not valid JSON"));
  const Instance sized = graph("", {.sizes = reading.holding("arc,capacity,fixed_cost\ne,2,3\n", "s.csv")});
  CHECK(sizes_text(sized.arcs()[1]) == "1 2 for 3 x1");
}

TEST_CASE("--direction holds for formats without a direction of their own", "[formats]") {
  Reading reading;
  CHECK(reading.file("x.dow", "2 1 0\n1 2 1 1 1\n", {.direction = Direction::duplex}).arcs()[0].is_two_way());
  const ReadOptions trips{.commodities = reading.holding("Origin 1\n2 : 1;", "t.tntp"), .direction = Direction::shared};
  CHECK(reading.file("n.tntp", "2 1 1 1 1;\n", trips).arcs()[0].is_two_way());
}

Instance two_links() {
  return {{{"A"}, {"B"}, {"C"}},
          {{.tail = 1,
            .head = 0,
            .unit_cost = 1,
            .id = "new",
            .direction = Direction::shared,
            .sizes = {{{1, 2, 3, "van"}, {5, 7, 1, "truck"}}},
            .existing_capacity = 0.5,
            .activation_cost = 10},
           {.tail = 1, .head = 2, .id = "old", .direction = Direction::duplex, .existing_capacity = 4}},
          {{0, 2, 4}, {2, 0, 3}}};
}

const Design on_two_links{{{0, 3, 7, {{0, 2}, {1, 1}}}, {1, 0, 7}}, {{0, 1, {0, 1}}, {1, 1, {1, 0}}}};

TEST_CASE("A solution file lists the sizes, and is version 2 only then", "[formats]") {
  const Instance instance = two_links();
  const std::string json = to_json(instance, {.design = on_two_links});
  CHECK(contains(json, R"("sizes": [{"size": "van", "units": 2}, {"size": "truck", "units": 1}])"));
  CHECK((contains(json, R"({"arc": "old", "units": 0, "load": 7})") && contains(json, R"("version": 2)")));
  CHECK(parse_solution(json, "s", instance).solution.design == on_two_links);
  CHECK(contains(to_json(instance, {.design = Design{{{1, 0}}}}), R"("version": 1)"));

  const auto entry = [&](const std::string& text) {
    return parse_solution(R"({"format": "ndcl-solution", "version": 1, "open_arcs": [)" + text + "]}", "s", instance);
  };
  const auto open = [&](const std::string& text) { return entry(text).solution.design->open_arcs.at(0); };
  CHECK(open(R"({"arc": "new", "units": 9, "sizes": [{"size": "truck"}, {"size": "x", "units": 0}]})") ==
        OpenArc{0, 1, {}, {{1, 1}}});
  CHECK(open(R"({"arc": "new", "units": 0, "sizes": []})") == OpenArc{0, 0});
  CHECK(open(R"({"arc": "old", "sizes": [{"size": 1, "units": 2}]})") == OpenArc{1, 2});
  const SolutionFile unknown = entry(R"({"arc": "new", "sizes": [{"size": "bus"}]})");
  CHECK(unknown.unknown_ids == std::vector<std::string>{"arc new has no size 'bus'"});
  CHECK(contains(entry(R"({"arc": "new"})").unknown_ids.at(0), "does not say which"));
}

TEST_CASE("The design's tables show the sizes and the direction of travel", "[formats]") {
  Reading reading;
  REQUIRE(check(two_links(), on_two_links).valid());
  write_design_tables(reading.path, two_links(), on_two_links);
  CHECK(read_source(reading.path / "open_arcs.csv").text ==
        "arc,from,to,units,load,capacity,fixed_cost,routing_cost,sizes,existing_capacity,direction,forward_load,"
        "backward_load,units_van,units_truck\nnew,B,A,3,7,7.5,21,7,2 x van + 1 x truck,0.5,shared,3,4,2,1\n"
        "old,B,C,0,7,4,0,0,,4,duplex,4,3,0,0\n");
  CHECK(read_source(reading.path / "routes.csv").text ==
        "commodity,route,count,step,arc,from,to,amount,origin,destination\n"
        "1,1,1,1,new,A,B,4,A,C\n1,1,1,2,old,B,C,4,A,C\n2,1,1,1,old,C,B,3,C,A\n2,1,1,2,new,B,A,3,C,A\n");
}

}  // namespace
}  // namespace ndcl::test
