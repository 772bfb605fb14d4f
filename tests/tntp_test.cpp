#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include "ndcl/platooning.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace ndcl::test {
namespace {

const std::string tntp_header =
    "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\ttype\t;\n";
/// From 1 over 2 to 3, in the time 10.
const std::string tntp_detour = "\t1\t2\t900\t1\t4\t0.15\t4\t50\t0\t1\t;\n\t2\t3\t900\t1\t6\t0.15\t4\t50\t0\t1\t;\n";
const std::string tntp_one_trip = "Origin 1\n3 : 1;\n";

/// A link from 1 to 3, with these three cells.
std::string tntp_shortcut(const std::string& capacity_length_time) {
  return "\t1\t3\t" + capacity_length_time + "\t0.15\t4\t50\t0\t1\t;\n";
}

struct TntpReading : Reading {
  [[nodiscard]] Instance roads(const std::string& links, const std::string& trips = tntp_one_trip,
                               ReadOptions options = {}) {
    options.commodities = holding(trips, "t.tntp");
    return file("n.tntp", links, options);
  }
  [[nodiscard]] Instance placed(const std::string& nodes) {
    return roads(tntp_detour, tntp_one_trip, {.nodes = holding(nodes, "xy.tntp")});
  }
  /// Of all trucks, each on its quickest way.
  [[nodiscard]] double time(const std::string& links, const std::string& trips = tntp_one_trip) {
    return cost_alone(roads(links, trips));
  }
  [[nodiscard]] std::string error(const std::string& links, const std::string& trips = tntp_one_trip) {
    return error_of([&] { (void)roads(links, trips); });
  }
};

TEST_CASE("TNTP is read as platooning, and routes avoid the zones", "[formats]") {
  Reading reading;
  const std::string links =
      "<FIRST THRU NODE> 4\n<END OF METADATA>\n~ a comment\n1 2 1 9 1;\n2 3 1 9 1 ;\n"
      "1 70 1 9 6e+000 0.15;\n70 3 1 9 0;\n70 3 1 9 5;\n";
  const std::string trips = "<TOTAL OD FLOW> 60\nOrigin 1\n1 : 50; 2:3.1;3 : 6.9;\nOrigin 2\n";
  const ReadOptions options{.commodities = reading.holding(trips, "t.tntp"), .capacity = 3, .trucks = 5};
  const Instance instance = reading.file("n.tntp", "<NUMBER OF LINKS> 5\n" + links, options);
  CHECK((instance.commodities()[0].count == 2 && instance.commodities()[1].count == 3));
  CHECK((instance.arcs()[2].fixed_cost == 0.6 && instance.arcs()[2].max_units == unlimited_units));
  const Solution solution = solve(instance, counted(50));
  CHECK(solution.design->routes[1].arcs == std::vector{2, 3});
  CHECK(cost_alone(instance) == Approx(2 * 1 + 3 * 6));
  CHECK(*solution.cost == Approx(20 - 0.1 * 1 - 2 * 0.1 * 6));
  const auto refusal = [&](const std::string& text) {
    return error_of([&] { (void)reading.file("n.tntp", text, options); });
  };
  CHECK(contains(refusal("<NUMBER OF LINKS> 1000000000\n" + links), "says 1000000000 links, but the file holds 5"));
  CHECK(contains(refusal(trips), "swapped"));
}

TEST_CASE("An empty TNTP cell shifts no column", "[formats]") {
  TntpReading reading;
  const std::string header = GENERATE(std::string("\n"), tntp_header);
  CHECK(reading.time(header + tntp_detour + tntp_shortcut("900\t1\t")) == Approx(10));
  CHECK(contains(reading.warnings, "n.tntp:4: this link has an empty or infinite free flow time, and is left out"));
  CHECK(reading.time(fmt::format("{}{}{}", header, tntp_shortcut("900 \t1 \t "), tntp_detour)) == Approx(10));
  CHECK(reading.time(fmt::format("{}{}\t1\t3\t900\t1\t\t\t\t\t\t\t;", header, tntp_detour)) == Approx(10));
  for (const char* cells : {"\t1\t7", "900\t\t7", "\t\t7"}) {
    CHECK(reading.time(header + tntp_detour + tntp_shortcut(cells)) == Approx(7));
    CHECK(reading.time(header + tntp_shortcut(cells)) == Approx(7));
    CHECK(reading.warnings.empty());
  }
  CHECK(contains(reading.error(header + tntp_shortcut("900\t1\t")), "n.tntp:2: no link has a finite free flow time"));
  const std::string rest = "\t900\t1\t7\t0.15\t4\t50\t0\t1\t;";
  CHECK(contains(reading.error(fmt::format("{}{}\t1\t{}", header, tntp_detour, rest)),
                 "n.tntp:4: the term node is empty"));
  CHECK(contains(reading.error(fmt::format("{}{}\t\t3{}", header, tntp_detour, rest)),
                 "n.tntp:4: the init node is empty"));
}

TEST_CASE("A TNTP header that lacks its last heading hides no empty cell", "[formats]") {
  TntpReading reading;
  const std::string header = boost::replace_first_copy(tntp_header, "type\t;", "");
  CHECK(reading.time(header + tntp_detour + tntp_shortcut("900\t1\t")) == Approx(10));
}

TEST_CASE("TNTP rows may be aligned and separated in any way", "[formats]") {
  TntpReading reading;
  const std::string expected = reading.content(reading.roads(tntp_detour));
  const auto with = [](const char* from, const char* to) { return boost::replace_all_copy(tntp_detour, from, to); };
  for (const std::string& links :
       {with("\t", "\t\t"), with("\t", "   "), with("\t", " \t \t"), with("900\t", "900\t\t"), with("\t;", ""),
        with("\t;", ";\t\t"), with("\n", "\r\n"), with("\n", "\r"), with("\n", ""), with(";", "; 2 lanes"),
        with(";", "~ Stra\xdf\x65 5 6"), std::string("1,2,9,,4\n2, 3, 9, 1, 6;"), std::string("1;2;;1;4\n2;3;9;1;6;"),
        std::string("1\t\t2\t\t9\t\t1\t\t4\t\t;\n2\t\t3\t\t9\t\t1\t\t6\t\t;")}) {
    for (const std::string& head : {tntp_header, std::string("<ORT> M\xfcnchen\n~ Stra\xdf\x65\n")}) {
      INFO(head + links);
      CHECK(reading.content(reading.roads(head + links)) == expected);
      CHECK(reading.warnings.empty());
    }
  }
  const std::string aligned = boost::replace_all_copy(tntp_detour + tntp_shortcut("900\t1\t"), "\t", "\t\t");
  CHECK(contains(reading.error(aligned), "n.tntp:3: this row has 9 values where others have 10"));
  CHECK(contains(reading.error(tntp_shortcut("900\t1\t7,5")), "n.tntp:1: the free flow time '7,5' is not a number"));
  CHECK(reading.time(tntp_shortcut("1,900\t1,5\t7")) == Approx(7));
  CHECK(contains(reading.error(tntp_detour + "1 3 900 1;"), "n.tntp:3: expected a link as"));
}

TEST_CASE("A short TNTP row is read from its start, with a warning", "[formats]") {
  TntpReading reading;
  const std::string gap = GENERATE("\t", "\t\t", "  ");
  CHECK(reading.time(boost::replace_all_copy(tntp_detour + "\t1\t3\t900\t1\t7\t;", "\t", gap)) == Approx(7));
  CHECK(contains(reading.warnings, "n.tntp:3: this row has 5 values where others have 10; the last ones are taken"));
}

TEST_CASE("A TNTP header may give another order of columns", "[formats]") {
  TntpReading reading;
  for (const char* links : {"~\tlink_id\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n8 1 3 900 2 7;",
                            "~ Term node Init node Free Flow Time (min) Speed limit Length ;\n3 1 7 50 2;",
                            "~\tfrom\tto\ttime\tcapacity\tlength (km)\tfftt(min)\n1 3 5 900 2 7", "from,to,time\n1,3,7",
                            "~ from 1 to 3 time\n1 3 900 2 7;"}) {
    INFO(links);
    CHECK(reading.time(links) == Approx(7));
    CHECK(reading.warnings.empty());
  }
  CHECK(reading.time("~ from to capacity length Zeit\n1 3 900 2 7;") == Approx(7));
  CHECK(contains(reading.warnings,
                 "n.tntp:1: no heading names the free flow time, so it is taken from column 5, 'Zeit'"));
  CHECK(reading.time("~ from to time\n1 3 900 2 7;") == Approx(7));
  CHECK(contains(reading.warnings, "n.tntp:1: these 3 headings do not fit rows of 5 columns"));
  CHECK(contains(reading.error("~ id from to capacity length\n8 1 3 900 2;"), "n.tntp:1: no heading names the free"));
}

TEST_CASE("TNTP node numbers are kept exactly", "[formats]") {
  TntpReading reading;
  const Instance instance = reading.roads("<FIRST THRU NODE> 1\n9007199254740993 0 1 1 4;\n0.0 9007199254740992 1 1 6;",
                                          "Origin 9007199254740993\n9007199254740992 : 1;");
  CHECK(instance.commodities()[0].id == "9007199254740993-9007199254740992");
  CHECK(cost_alone(instance) == Approx(10));
  for (const std::string node : {"-1", "2.5", "1e17", "9223372036854775808"})
    CHECK(contains(reading.error(node + " 3 1 1 1;"), "n.tntp:1: the node '" + node + "' is not a whole number"));
}

TEST_CASE("A TNTP link without a finite time is closed, unless it is a zone's connector", "[formats]") {
  TntpReading reading;
  for (const std::string time : {"inf", "Inf", "Infinity", "nan", "NA"}) {
    const Instance instance =
        reading.roads(fmt::format("<NUMBER OF LINKS> 3\n{}{}", tntp_shortcut("900\t0\t" + time), tntp_detour));
    CHECK((instance.arcs().size() == 2 && instance.arcs()[0].id == "2"));
    CHECK(contains(reading.warnings, "n.tntp:2: this link has an empty or infinite free flow time, and is left out"));
  }
  CHECK(contains(reading.error(tntp_shortcut("900\t1\t-inf")), "n.tntp:1: the free flow time -inf is not"));

  const std::string connectors = tntp_detour + "70 1 9 0.0 inf;\n1 70 9 0.0 inf;\n70 3 9 0.0 inf;\n";
  CHECK(reading.time(connectors, "Origin 70\n2 : 1;") == Approx(4));
  CHECK(contains(reading.warnings, "n.tntp:3: this link, like 2 more, has an empty or infinite free flow time, but"));
  CHECK(reading.time(connectors) == Approx(10));
  const Instance cut_off = reading.roads(tntp_detour + "70 1 9 5 inf;", "Origin 70\n2 : 1;");
  CHECK(!solve(cut_off, counted(5)).design);
}

TEST_CASE("What a TNTP network leaves open is said", "[formats]") {
  TntpReading reading;
  const auto warnings = [&](const std::string& links) {
    (void)reading.roads(links);
    return reading.warnings;
  };
  CHECK(contains(warnings(tntp_shortcut("0\t2\t0")), "n.tntp:1: this link has a length, but its capacity and time"));
  CHECK(warnings(tntp_shortcut("900\t2\t0")).empty());
  CHECK(contains(warnings("<NUMBER OF ZONES> 2\n" + tntp_detour), "n.tntp:1: there is no <FIRST THRU NODE>"));
  CHECK(contains(warnings("\n<TOLL FACTOR> 0.1\n" + tntp_detour), "n.tntp:2: <TOLL FACTOR> is ignored"));
  CHECK(warnings("<NUMBER OF ZONES> 3\n<TOLL FACTOR> 0\n<DISTANCE FACTOR>\n" + tntp_detour).empty());
  CHECK(contains(warnings("<NUMBER OF LINKS> 1\n" + tntp_detour), "n.tntp:1: says 1 links, but the file holds 2"));
}

TEST_CASE("TNTP trips may be separated and broken in any way", "[formats]") {
  TntpReading reading;
  for (const char* trips :
       {"Origin 1\n2 , 2 ; 3 , 1 ;", "Origin 1\n2,2;3,1", "origin\t1 2:2; Origin 1 3:1;", "Origin\n1\n2 :\n2; 3\n: 1;",
        "Origin 1\n2 : 2, 3 : 1, ~ K\xf6ln 4", "Origin 1\n2 2 3 1", "Origin 1\n2;2;3;1;\nOrigin 9\n1 : 0;"}) {
    INFO(trips);
    CHECK(reading.time(tntp_detour, trips) == Approx(2 * 4 + 10));
    CHECK(reading.warnings.empty());
  }
  for (const std::string pairs : {"2 : ; 3 : ;", "2 , ; 3 , ;", "2 : 3 : 1; 1", ": 2; : 3;", "2 :\nOrigin 2", "2"})
    CHECK(contains(reading.error(tntp_detour, "Origin 1\n" + pairs), "t.tntp:2: expected pairs of"));
  for (const std::string pairs : {"2 : 1,3; 3 : 1,2;", "2 , 1,3; 3 , 1,2;"})
    CHECK(contains(reading.error(tntp_detour, "Origin 1\n" + pairs), "t.tntp:2: the number of trips '1,3' is not"));
  CHECK(contains(reading.error(tntp_detour, "Origin 1\n3 : 1;\nOrigin"), "t.tntp:3: expected a node after"));
  CHECK(contains(reading.error(tntp_detour, "Origin 1\n3 : 1;\n3 : 1;"), "t.tntp:3: the trips from 1 to 3 are given"));
  CHECK(contains(reading.error(tntp_detour, "Origin 1\n9 : 1;"), "t.tntp:2: there are trips from 1 to 9, but the"));
}

TEST_CASE("TNTP trips that get no truck are counted", "[formats]") {
  TntpReading reading;
  const std::string trips = "<TOTAL OD FLOW> 20\nOrigin 1\n1 : 6;\n2 : 0.2;\n3 : 3.8;";
  CHECK(reading.time(tntp_detour, trips) == Approx(40));
  CHECK(contains(reading.warnings, "t.tntp:1: says 20 trips in all, but they add up to 10;"));
  CHECK(contains(reading.warnings, "t.tntp:3: trips within a zone use no road, and are left out: 6 of 10"));
  CHECK(contains(reading.warnings, "t.tntp:4: 1 of 2 pairs of zones, with 5% of the trips, round to no truck"));
  CHECK(reading.roads(tntp_detour, trips, {.trucks = 20}).commodities().size() == 2);
  CHECK(!contains(reading.warnings, "no truck"));
}

TEST_CASE("A TNTP node file may have any header, or none", "[formats]") {
  TntpReading reading;
  const std::string expected = reading.content(reading.placed("1 5 -6\n2 0 0\n3 0 0"));
  for (const char* nodes : {"Node \tX \tY \t;\n1 \t5 \t \t-6 \t \t; \n2 \t0 \t \t0 \t \t; \n3\t0\t0;",
                            "Knoten Ost Nord\n1 5 -6; 2 0 0; 3 0 0;", "NodeID,Lat,Lon\n1,-6,5\n2,0,0\n3,0,0",
                            "~ node name x y\n1 a 5 -6\n2 b 0 0\n3 c 0 0"}) {
    INFO(nodes);
    CHECK(reading.content(reading.placed(nodes)) == expected);
    CHECK(reading.warnings.empty());
  }
  CHECK(!reading.placed("1,5,6\n2,,").nodes()[1].position);
  CHECK(!reading.placed("1\t5\t6\n2\t\t\t;").nodes()[1].position);
  CHECK(contains(reading.warnings, "xy.tntp:1: gives no position for 2 of the 3 nodes, such as 2"));
  CHECK(
      contains(error_of([&] { (void)reading.placed("1\t5\t6\t0\n2\t\t6\t0"); }), "xy.tntp:2: this node has only one"));
}

}  // namespace
}  // namespace ndcl::test
