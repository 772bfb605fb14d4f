// Returning fleets and the second measure in instance files, tables of a design and scenarios.
#include "ndcl/split.hpp"

#include <fstream>
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"
#include "support/vehicles.hpp"

namespace ndcl::test {
namespace {

const std::string two_lanes = "id,from,to,unit_cost\nab,A,B,0\nba,B,A,0\n";
const std::string freight = "id,origin,destination,demand,second_demand\nk,A,B,30,6000\n";
const std::string trucks =
    "arc,id,capacity,fixed_cost,max_units,second_capacity\n*,semi,33,10,unlimited,24000\n*,rigid,30,6,unlimited,5500\n";

TEST_CASE("Every format gives back the fleets and the second measure", "[formats]") {
  const Reading reading;
  Random random(17);
  for (int round = 0; round < 60; ++round) {
    const Instance instance = tiny_vehicles(random);
    for (const char* name : {"tables", "x.json", "x.graphml", "x.xlsx"}) {
      CAPTURE(round, name);
      write_instance(reading.path / name, instance);
      const Instance back = read_instance(reading.path / name);
      REQUIRE(fingerprint(back) == fingerprint(instance));
      REQUIRE(reading.content(back) == reading.content(instance));
    }
  }
}

TEST_CASE("Each field of vehicles makes version 3, changes the fingerprint, and is refused by a .dow file",
          "[formats]") {
  const Reading reading;
  const auto require_kept = [&](const std::string& field, const Arc& arc, const Commodity& item) {
    const Instance instance({{}}, {arc}, {item});
    CHECK(contains(reading.content(instance), "\"version\": 3,"));
    CHECK(fingerprint(instance) != fingerprint(without_vehicles(instance)));
    CHECK(contains(error_of([&] { write_instance(reading.path / "x.dow", instance, true); }), field));
  };
  require_kept("second_capacity", {.second_capacity = 2}, {});
  require_kept("returning_fleet", {.returning_fleet = "vans"}, {});
  require_kept("second_demand", {}, {.second_demand = 1});
}

TEST_CASE("Bad fields of vehicles are refused with their line", "[formats]") {
  Reading reading;
  const auto error = [&](const std::string& arcs, const std::string& commodities) {
    return error_of([&] { std::ignore = reading.tables(arcs, commodities); });
  };
  const std::string headings =
      "from,to,fixed_cost,unit_cost,direction,returning_fleet,second_capacity\nA,B,1,0,one-way,vans,5\n";
  CHECK(contains(error(headings + "B,A,1,0,shared,vans,5\n", freight),
                 ":3: arc 2: it is shared, but a returning_fleet needs one-way arcs"));
  CHECK(contains(error(headings + "B,A,1,0,one-way,vans,-5\n", freight),
                 ":3: the second_capacity '-5' is not a number of 0 or more"));
  CHECK(contains(error(headings, freight + "l,A,B,1,heavy\n"), ":3: the second_demand 'heavy' is not a number"));
}

TEST_CASE("--returning makes each size a fleet, and the tables show the empty units and the filling measure",
          "[formats]") {
  Reading reading;
  const Instance instance =
      reading.tables(two_lanes, freight, {.sizes = reading.holding(trucks, "s.csv"), .returning = true});
  CHECK(instance.arcs()[1].size(1).returning_fleet == "rigid");
  write_design_tables(reading.path / "design", instance, solve(instance, counted(50)).design.value());
  std::ifstream table(reading.path / "design" / "open_arcs.csv");
  const std::string text(std::istreambuf_iterator<char>(table), {});
  CHECK(contains(text, ",second_load,second_capacity,filled_by,empty_units,empty_cost"));
  CHECK(contains(text, ",6000,24000,first,0,0"));
  CHECK(contains(text, ",0,24000,,1,10"));
}

TEST_CASE("A scenario scales both measures, and what it adds takes the fleet and the limit of its kind", "[formats]") {
  Reading reading;
  const Instance instance =
      reading.tables(two_lanes, freight, {.sizes = reading.holding(trucks, "s.csv"), .returning = true});
  const std::string changes =
      "scenario,change,target,value,size,from,to,fixed_cost,unit_cost,capacity,second_capacity\n"
      "s,scale_demand,*,1.5\ns,set_second_capacity,ab,7000,rigid\ns,add_arc,,,semi,A,B,9,0,33\ns,add_size,*,,van,,,2,,"
      "8,1200\n";
  const Instance changed = changed_instance(instance, parse_scenarios(changes, "changes.csv", instance).front());
  CHECK((changed.commodities()[0].demand == 45 && changed.commodities()[0].second_demand == 9000));
  CHECK((changed.arcs()[0].size(1).second_capacity == 7000 && changed.arcs()[1].size(1).second_capacity == 5500));
  CHECK((changed.arcs()[2].size(0).returning_fleet == "semi" && changed.arcs()[2].size(0).second_capacity == 24000));
  CHECK((changed.arcs()[1].size(2).returning_fleet == "van" && changed.arcs()[1].size(2).second_capacity == 1200));

  const Scenario heavier{"s", {{ChangeKind::set_second_demand, "k", 9000}, {ChangeKind::set_demand, "k", 40}}};
  const Commodity pallet = changed_instance(split(instance, 1), heavier).commodities()[0];
  CHECK((pallet.count == 40 && pallet.second_demand == 300));
}

}  // namespace
}  // namespace ndcl::test
