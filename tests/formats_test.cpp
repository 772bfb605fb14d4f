#include <zlib.h>

#include <array>

#include "formats/tables/csv.hpp"
#include "ndcl/io.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace ndcl::test {
namespace {

Instance with_awkward_names(const Instance& plain, Random& random) {
  const std::array<std::string, 14> names = {"=1+1", "'=x", "-7",  "a,b",    "say \"hi\"", "two\nlines", "</script><b>",
                                             "Köln", "1.0", "a;b", "tab\tx", "@&amp;",     "'",          "東京"};
  const auto named = [&](auto rows) {
    auto pool = names;
    random.shuffle(pool);
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].id = row % 5 == 0 ? "" : pool.at(row);
    return rows;
  };
  std::vector<Node> nodes = named(plain.nodes());
  for (Node& node : nodes) {
    if (random.chance(0.7)) node.position = {random.unit() * 1e3 - 500, random.below(9000) / 1000.0};
  }
  return {nodes, named(plain.arcs()), named(plain.commodities())};
}

TEST_CASE("Every format gives back what it was given, or refuses it", "[formats]") {
  Reading reading;
  Random random(8);
  for (int round = 0; round < 60; ++round) {
    const Instance plain = tiny_instance(random, round % 2 == 0);
    const Instance named = with_awkward_names(plain, random);
    for (const char* name : {"tables", "x.json", "x.graphml"}) {
      CAPTURE(round, name);
      write_instance(reading.path / name, named);
      REQUIRE(reading.content(read_instance(reading.path / name)) == reading.content(named));
    }
    const auto dow = reading.path / "x.dow";
    REQUIRE(contains(error_of([&] { write_instance(dow, named); }), "a .dow file cannot hold"));
    if (!error_of([&] { write_instance(dow, plain); }).empty()) {
      REQUIRE(round % 2 == 0);
      continue;
    }
    REQUIRE(reading.content(read_instance(dow)) == reading.content(plain));
  }
}

TEST_CASE("A written row is never taken for a total, for units or for an empty one", "[formats]") {
  Reading reading;
  const std::vector<Node> nodes = {{"Total"}, {"NA"}, {"-"}, {"unit"}};
  for (int ends = 0; ends < 16; ++ends) {
    Arc arc{.tail = ends / 4, .head = ends % 4, .id = "all"};
    arc.sizes = {{1, 2}};
    const Instance instance(nodes, {arc}, {{ends / 4, ends % 4, 1, 1, "Sum"}});
    for (const char* name : {"tables", "x.graphml"}) {
      CAPTURE(ends, name);
      write_instance(reading.path / name, instance);
      CHECK(reading.content(read_instance(reading.path / name)) == reading.content(instance));
    }
  }
}

TEST_CASE("Tables as people save them read like the clean one", "[formats]") {
  Reading reading;
  const std::string clean = reading.content(reading.tables(clean_arcs));
  CHECK(reading.warnings.empty());
  std::string utf16 = "\xff\xfe";
  for (const char letter :
       std::string("id\tfrom\tto\tfixed_cost\tunit_cost\tcapacity\r\na\tK\xf6ln\tBonn\t1200.5\t3\t4\r\n"
                   "b\tBonn\tEms, Bad\t15000\t2.25\t4"))
    utf16 += {letter, '\0'};
  for (const std::string& text :
       std::vector<std::string>{utf16, "\xef\xbb\xbf" + clean_arcs,
                                "sep=;\rPlan, 2027;;\r\r ID ;Source;TARGET;Fixed Cost (EUR);unit-cost;Cap;Note\r"
                                "a;K\xf6ln;Bonn;1.200,5;3;4;\"x\ny\"\r;;;\rb; Bonn ;Ems, Bad;15.000;2,25;4,0;;\r",
                                "capacity,unit_cost,fixed_cost,head,tail,id\n4,3,\"1,200.5\",Bonn,Köln,a\n "
                                "\n4,225e-2,15\u00a0000,\"Ems, Bad\",Bonn,b"}) {
    CAPTURE(text);
    CHECK(reading.content(reading.tables(text)) == clean);
  }
  CHECK(reading.content(reading.tables(clean_arcs, "From;To\nKo\u0308ln;Ems, Bad\n")) == clean);

  const auto packed = reading.path / "a.CSV.gz";
  gzFile out = gzopen(packed.c_str(), "wb");
  gzputs(out, clean_arcs.c_str());
  gzclose(out);
  const ReadOptions options{.commodities = reading.holding(clean_commodities, "k.csv")};
  CHECK(reading.content(read_instance(packed, options)) == clean);
  std::filesystem::resize_file(packed, 40);
  CHECK(contains(error_of([&] { read_instance(packed, options); }), "cut short"));
}

TEST_CASE("What is ambiguous in a table gets its cause and its option", "[formats]") {
  Reading reading;
  const std::string header = "from;to;fixed_cost;unit_cost\n";
  const std::string trip = "origin,destination\nA,B\n";
  CHECK(contains(reading.refusal(header + "A;B;1.200;1\n", trip), "a.csv:2: '1.200' is 1.2 with --decimal point"));
  CHECK(reading.tables(header + "A;B;1.200;1\n", trip, {.decimal_mark = ','}).arcs()[0].fixed_cost == 1200);
  CHECK(reading.tables(header + "A;B;1.200;1\nA;B;1;0,5\n", trip).arcs()[0].fixed_cost == 1200);
  CHECK(contains(reading.refusal(header + "A;B;1.5;1\nA;B;1;0,5\n", trip), "a.csv:3: '0,5' does not go with"));
  CHECK(reading
            .tables(header + "A;B;1;1\nA;\xa3\xf3"
                             "d\x9f;1;1\n",
                    trip, {.encoding = "windows-1250"})
            .nodes()[2]
            .id == "Łódź");
  (void)reading.tables(header + "A;B;1;1\nb;K\xf6ln;1;1\n", trip);
  CHECK(contains(reading.warnings, "a.csv:3: is not UTF-8, and is read as Windows-1252; --encoding"));
  CHECK(contains(reading.warnings, "a.csv:3: 'b' and 'B' are read as two nodes"));
}

TEST_CASE("A bad table is refused with its line and cause", "[formats]") {
  Reading reading;
  const auto with_row = [&](const std::string& row) { return reading.refusal(clean_arcs + row); };
  CHECK(contains(with_row("c,Bonn,Köln,NaN,1,4"), "a.csv:4: this row of the arcs has no 'fixed_cost'"));
  CHECK(contains(with_row("c,Bonn,Köln,1,-1,4"), "a.csv:4: arc c: the unit cost -1 is negative"));
  CHECK(contains(with_row("a,Bonn,Köln,1,1,4"), "a.csv:4: arc a: the id is used twice"));
  CHECK(contains(with_row("c,Bonn,Köln,1,5,1,4"), "a.csv:4: this row has 7 cells"));
  CHECK(contains(with_row("c,Bonn,Köln,1,5"), "a.csv:4: this row has 5 cells"));
  CHECK(contains(with_row("c,,,16200.5,,"), "a.csv:4: this row of the arcs has no 'from'"));
  CHECK(contains(with_row("c,\"Bonn,Köln,1,1,4"), "a.csv:4: a cell opens a quote"));
  CHECK(contains(with_row("c,Bonn,K\xf6ln,1,1,4"), "a.csv:4: mixes UTF-8"));
  CHECK(contains(reading.refusal(clean_arcs, "origin,destination\n\nKoeln,Bonn\n"),
                 "k.csv:3: the network has no node 'Koeln'; the nearest name is 'Köln'"));
  CHECK(contains(reading.refusal(clean_arcs, "origin,destination,demand,count\nKöln,Bonn,1e15,5000\n"),
                 "k.csv:2: commodity 1: the demands add up"));
  CHECK(contains(reading.refusal(clean_commodities, clean_arcs), "swapped"));
  CHECK(contains(reading.refusal(clean_arcs, clean_arcs), "swapped"));
  CHECK(contains(reading.refusal("from,to,fixed_cost\n"), "a.csv:1: the header of the arcs has no column 'unit_cost'"));
}

TEST_CASE("No text in a written table is a formula", "[formats]") {
  Reading reading;
  const Instance instance({{"=A1"}, {" +1"}}, {{0, 1, 3, 2, 4, 1, "@x,y"}}, {{0, 1, 1, 2, "-k"}});
  write_design_tables(reading.path, instance, {{{0, 1}}, {{0, 2, {0}}}});
  CHECK(
      read_source(reading.path / "routes.csv").text ==
      "commodity,route,count,step,arc,from,to,amount,origin,destination\n'-k,1,2,1,\"'@x,y\",'=A1,' +1,2,'=A1,' +1\n");
  CHECK(contains(read_source(reading.path / "open_arcs.csv").text, "\n\"'@x,y\",'=A1,' +1,1,2,4,3,4\n"));
}

TEST_CASE("JSON instances take any order of keys, and name the line of a fault", "[formats]") {
  Reading reading;
  const std::string head =
      R"({"format": "ndcl-instance", "version": 1.0, "commodities": [{"origin": 1, "destination": "B"}],)";
  const Instance instance = reading.file("x.json", head + R"("note": {"arcs": [1]},
      "arcs": [{"extra": [{"to": 1}], "to": "B", "from": 1.0, "fixed_cost": "2.5", "unit_cost": 1, "id": null}], "capacity": 4})");
  CHECK((instance.node_count() == 2 && instance.arcs()[0].capacity == 4 && instance.arcs()[0].fixed_cost == 2.5));
  CHECK(contains(reading.warnings, "x.json:2: the key 'extra' is ignored"));
  const auto refusal = [&](const std::string& text) { return error_of([&] { (void)reading.file("x.json", text); }); };
  CHECK(contains(refusal(head + "\n\"arcs\": [\n{\"from\": 1}]}"), "x.json:3: this row of the arcs has no 'to'"));
  CHECK(contains(refusal(head + "\n\"arcs\": [{\"to\": 1, \"to\": 2}]}"), "x.json:2: 'to' is given twice"));
  CHECK(contains(refusal(head + "\n\"arcs\": {}}"), "x.json:2: \"arcs\" must be a list"));
  CHECK(contains(refusal(head + "\n\"arcs\": [],}"), "x.json:2: is not valid JSON"));
  CHECK(contains(refusal(head + "\"x\": " + std::string(1000, '[')), "nested"));
  CHECK(contains(refusal(R"({"format": "ndcl-solution"})"), "not 'ndcl-instance'"));
}

TEST_CASE("GraphML is read with defaults, labels and undirected edges", "[formats]") {
  Reading reading;
  const std::string head = R"(<?xml version="1.0" encoding="ISO-8859-1"?><graphml>
      <key id="l" for="node" attr.name="label"/><key id="f" for="edge" attr.name="Fixed cost"/>
      <key id="u" for="edge" attr.name="unit_cost"><default>2</default></key><graph edgedefault="undirected">)";
  const ReadOptions options{.commodities = reading.holding("origin,destination\nKöln,0\n", "k.csv")};
  const Instance instance =
      reading.file("x.graphml",
                   head +
                       "<node id='0'/><node id='1'><data key='l'>K\xf6ln</data></node>"
                       "<edge id='e' source='0' target='1'><data key='f'> 7 </data></edge></graph></graphml>",
                   options);
  CHECK((instance.arcs()[1].id == "e (back)" && instance.arcs()[1].tail == 1 && instance.commodities()[0].origin == 1));
  CHECK((instance.arcs()[1].fixed_cost == 7 && instance.arcs()[1].unit_cost == 2));
  const auto refusal = [&](const std::string& text) {
    return error_of([&] { (void)reading.file("x.graphml", text, options); });
  };
  CHECK(contains(refusal(head + "\n<edge source='0' target='1'/>"),
                 "x.graphml:4: this row of the arcs has no 'fixed_cost'"));
  CHECK(contains(refusal(head + "<node id='0'><graph/>"), "nested graph"));
  CHECK(contains(refusal(head + "\n</graphml>"), "x.graphml:4: is not valid XML"));
  CHECK(contains(refusal("<!DOCTYPE g [<!ENTITY a 'b'>]><graphml/>"), "declares entities"));
}

}  // namespace
}  // namespace ndcl::test
