#include <fmt/format.h>

#include "formats/tables/duration.hpp"
#include "ndcl/check.hpp"
#include "ndcl/scenario.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace ndcl::test {
namespace {

const std::string one_trip = "origin,destination\nA,B\n";

}  // namespace

TEST_CASE("A formula is computed exactly, with the usual precedence", "[formats]") {
  Reading reading;
  const auto value = [&](const std::string& formula) {
    const std::string arcs = "from,to,unit_cost,km,Rate (a/b),toll-free,wait\nA,B,0,3,0.1,7,1:30\n";
    return reading.tables(arcs, one_trip, {.columns = {{"fixed_cost", formula}}}).arcs()[0].fixed_cost;
  };
  CHECK(value("110 + km*1.45") == 114.35);
  CHECK(value("km*rate") == 0.3);
  CHECK(value("Rate (a/b) + 0.2") == 0.3);
  CHECK(value("1/km*km") == 1);
  CHECK(value("(km + 1) * (toll-free - -1) / 5") == 6.4);
  CHECK(value("12/km/2 - 1e-1") == 1.9);
  CHECK(value("wait*40") == 60);
  for (const auto& [formula, cause] : {std::pair("1/(km-3)", "a.csv:2: --column 'fixed_cost=1/(km-3)' divides by 0"),
                                       {"(km+1", "a bracket is not closed"},
                                       {"km**2", "missing before '*2'"},
                                       {"km*1,45", "has a decimal point"},
                                       {"2 + miles", "the arcs have no column 'miles'"},
                                       {"1-km", "a.csv:2: "}}) {
    const std::string text = formula;
    CHECK(contains(error_of([&] { value(text); }), cause));
  }
  CHECK(contains(error_of([&] { value(std::string(5000, '(')); }), "at most 40 signs"));
}

TEST_CASE("Quotients without an end meet a limit exactly when the fractions do", "[formats]") {
  Reading reading;
  Random random(27);
  const Design route{{{0, 1}, {1, 1}, {2, 1}}, {{0, 1, {0, 1, 2}}}};
  for (int round = 0; round < 200; ++round) {
    const std::array parts = {1 + random.below(3000), 1 + random.below(300), 1 + random.below(30)};
    const int slack = random.below(2) - 1;
    const int limit = parts[0] + parts[1] + parts[2] + slack;
    const bool as_clock = round % 2 == 0;
    const auto written = [&](int minutes) {
      return as_clock ? fmt::format("{}:{:02}", minutes / 60, minutes % 60) : std::to_string(minutes);
    };
    const Instance instance = reading.tables(
        fmt::format("from,to,fixed_cost,unit_cost,time\nA,C,1,0,{}\nC,D,1,0,{}\nD,B,1,0,{}\n", written(parts[0]),
                    written(parts[1]), written(parts[2])),
        "origin,destination,max_time\nA,B," + written(limit),
        as_clock ? ReadOptions{} : ReadOptions{.columns = {{"time", "time/60"}, {"max_time", "max_time/60"}}});
    CAPTURE(parts, limit);
    CHECK(check(instance, route).valid() == (slack == 0));
  }
}

TEST_CASE("Durations are read as spreadsheets, Python and ISO 8601 write them", "[formats]") {
  for (const auto& [text, seconds] : {std::pair("5:30", 19'800.0),
                                      {"29:05:30.5", 104'730.5},
                                      {"1 day, 5:30:00", 106'200},
                                      {"0 days 00:50:00", 3000},
                                      {"-1 days +23:00:00", -3600},
                                      {"-0:30", -1800},
                                      {"P1DT2H30M", 95'400}})
    CHECK(parse_duration(text) == seconds);
  CHECK(parse_duration("5:30", true) == 330);
  for (const char* text :
       {"5", "5:3", "5:60", "1:50000", ":30", "5:30 PM", "2027-03-01 08:30:00", "P", "PT", "1:00:00:00"})
    CHECK(!parse_duration(text));
}

TEST_CASE("A duration takes the unit of its heading, and plain numbers beside it get a warning", "[formats]") {
  Reading reading;
  const auto time = [&](const std::string& heading, const std::string& cell, const std::string& deadline) {
    return reading
        .tables(fmt::format("from,to,fixed_cost,unit_cost,{}\nA,B,1,0,{}\n", heading, cell),
                "origin,destination," + deadline)
        .arcs()[0]
        .time;
  };
  CHECK(time("time (min)", "1:30:00", "max_time (min)\nA,B,100") == 90);
  CHECK(reading.warnings.empty());
  CHECK(time("time", "1:30", "max_time\nA,B,10") == 1.5);
  CHECK(contains(reading.warnings, "has plain numbers, which are taken to be in 'h'"));
  CHECK(time("time", "1:30", "max_time (min)\nA,B,100") == 1.5);
  CHECK(contains(reading.warnings, "max_time (min)/60"));
  CHECK(contains(error_of([&] { time("time", "1:30\nA,B,1,0,1:75", "max_time\nA,B,2:00"); }),
                 "a.csv:3: the time '1:75'"));

  const Instance instance(std::vector<Node>(2), {{0, 1}}, {{0, 1}});
  CHECK(parse_scenarios("scenario,change,target,value\na,set_max_time,1,5:30\n", "f", instance)[0].changes[0].value ==
        5.5);
}

TEST_CASE("A price per length or per load is multiplied, or else gets a warning", "[formats]") {
  Reading reading;
  const auto arc = [&](const std::string& headings, const std::string& cells) {
    return reading.tables(fmt::format("from,to,{}\nA,B,{}\n", headings, cells), one_trip).arcs()[0];
  };
  CHECK(arc("fixed cost (€/km),unit_cost,length (m)", "4,0,2500").fixed_cost == 10);
  CHECK(arc("fixed_cost,cost per tonne-km,km", "4,0.1,3").unit_cost == 0.3);
  CHECK(arc("fixed_cost_per_km,unit_cost,length_km", "4,0,3").fixed_cost == 12);
  CHECK(reading.warnings.empty());
  CHECK(arc("fixed cost (€/km),unit_cost", "4,0").fixed_cost == 4);
  CHECK(contains(reading.warnings, "is per 'km', but is read as it stands"));
  CHECK(arc("fixed cost (€/t),unit_cost", "4,0").fixed_cost == 4);
  CHECK(contains(reading.warnings, "belongs in the unit_cost"));

  const std::string arcs = "from,to,fixed_cost,unit_cost\nA,B,1,0\n";
  CHECK(reading.tables(arcs, "from,to,demand (kg),unserved cost (€/t)\nA,B,500,80\n").commodities()[0].unserved_cost ==
        40);
  (void)reading.tables("from,to,unit_cost,length (km),rate (€/m)\nA,B,0,2,3\n", one_trip,
                       {.columns = {{"fixed_cost", "length*rate"}}});
  CHECK(contains(reading.warnings, "has a length in 'km' for a price per 'm'; *1000"));
}

}  // namespace ndcl::test
