#include <cmath>

#include "support/catch.hpp"
#include "support/reading.hpp"

namespace ndcl::test {
namespace {

const std::string lanes = "Lane,Start,Ziel,km,Rate (EUR/km),Payload\nn,A,B,0.1,3,24\ns,B,C,12,0.5,\n";
const std::string orders = "Von,Nach,Tonnes,count\nA,C,2.5,4\n";
const std::map<std::string, std::string> lane_columns = {{"id", "lane"},
                                                         {"to", "Ziel"},
                                                         {"fixed_cost", "KM * rate"},
                                                         {"unit_cost", "1"},
                                                         {"capacity", "0.5*Payload"},
                                                         {"origin", "Von"},
                                                         {"destination", "Nach"},
                                                         {"demand", "Tonnes"}};

ReadOptions choosing(std::map<std::string, std::string> columns,
                     const std::map<std::string, std::string>& others = {}) {
  columns.insert(others.begin(), others.end());
  return {.columns = std::move(columns)};
}

TEST_CASE("A field comes from a heading, a constant or an exact product", "[formats]") {
  Reading reading;
  const Instance instance = reading.tables("Lanes of 2027\n" + lanes, orders, choosing(lane_columns));
  CHECK(reading.warnings ==
        reading.path.string() + "/a.csv:4: an empty capacity is read as unlimited, here and below\n");
  CHECK(reading.content(instance) ==
        reading.content(reading.tables("id,from,to,fixed_cost,unit_cost,capacity\nn,A,B,0.3,1,12\ns,B,C,6,1,\n",
                                       "origin,destination,demand,count\nA,C,2.5,4\n")));

  const Commodity once = reading.tables(lanes, orders, choosing({{"demand", "count"}}, lane_columns)).commodities()[0];
  CHECK((once.demand == 4 && once.count == 1));
  const Instance fed = reading.tables(
      lanes, "Site;Load\nB;1,5\nC;2\nTotal;3,5\n",
      choosing({{"origin", "A"}, {"destination", "Site"}, {"demand", "Load*1.125"}, {"direction", "shared"}},
               lane_columns));
  CHECK((fed.commodities()[0].demand == 1.6875 && fed.commodities()[1].origin == 0 && fed.arcs()[1].is_two_way()));
}

TEST_CASE("A choice that cannot be followed is an error", "[formats]") {
  Reading reading;
  const auto refusal = [&](const std::string& field, const std::string& source) {
    return error_of([&] { (void)reading.tables(lanes, orders, choosing({{field, source}}, lane_columns)); });
  };
  CHECK(contains(
      refusal("demand", "Tons"),
      "k.csv:1: --column demand=Tons: the commodities have no column 'Tons'; the columns are 'Von', 'Nach', 'Tonnes'"));
  CHECK(contains(refusal("from", "Strat"), "the arcs have no column 'Strat'"));
  CHECK(contains(refusal("unit_cost", "km/"), "a heading or a number is missing at the end"));
  CHECK(contains(refusal("unit_cost", "Payload*2"),
                 "a.csv:3: --column 'unit_cost=Payload*2' needs a number in 'Payload', but this row has none"));
  CHECK(contains(refusal("unit_cost", "Lane*2"), "a.csv:2:"));
  CHECK(contains(refusal("max_hops", "Nach"), "k.csv:2: the max_hops 'C' is not"));
  CHECK(contains(refusal("colour", "Lane"), "'colour' is not a field; arcs have id, from"));
  CHECK(contains(refusal("cap", "1"), "names the same field"));
  CHECK(contains(refusal("id", "Name"), "no table has a column 'Name'"));
  CHECK(contains(refusal("hub_cost", "5"), "has no effect"));
  CHECK(contains(refusal("capacity", "distance"), "the distance can be"));
  CHECK(contains(refusal("unit_cost", "distance"), "a.csv:2: the node 'A' has no coordinates"));
  CHECK(contains(error_of([&] {
                   (void)reading.file("x.dow", "2 1 1\n1 2 1 1 1\n1 2 1\n", choosing({{"demand", "2"}}));
                 }),
                 "--column"));
}

TEST_CASE("The distance is a straight line, or kilometres between longitudes and latitudes", "[formats]") {
  Reading reading;
  const auto read = [&](const std::string& nodes, const std::map<std::string, std::string>& more = {}) {
    ReadOptions options =
        choosing(more, {{"fixed_cost", "distance*10"}, {"unit_cost", "distance"}, {"unserved_cost", "2*distance"}});
    options.nodes = reading.holding(nodes, "n.csv");
    return reading.tables("from,to\nA,B\n", "from,to\nA,B\n", options);
  };
  const Instance plane = read("id,x,y\nA,1000,0\nB,1003,4\n");
  CHECK((plane.arcs()[0].fixed_cost == 50 && plane.arcs()[0].unit_cost == 5 &&
         plane.commodities()[0].unserved_cost == 10));
  CHECK(reading.warnings.empty());
  const double quarter_of_equator = 10'007.56;
  CHECK(read("id,lon,lat\nA,0,0\nB,90,45\n").arcs()[0].unit_cost == Approx(quarter_of_equator));
  CHECK(read("id,x,y\nA,0,0\nB,90,0\n").arcs()[0].unit_cost == 90);
  CHECK(contains(reading.warnings, "--column lon=x --column lat=y"));
  CHECK(read("id,x,y\nA,0,0\nB,90,0\n", {{"lon", "x"}, {"lat", "y"}}).arcs()[0].unit_cost ==
        Approx(quarter_of_equator));
  CHECK(contains(error_of([&] { read("id,lon,lat\nA,0,0\nB,9,100\n"); }), "no longitude and latitude"));

  ReadOptions options = choosing({{"length", "distance"}, {"unit_cost", "0"}});
  options.nodes = reading.holding("id,x,y\nA,1000,0\nB,1003,4\n", "n.csv");
  options.sizes = reading.holding("arc,capacity,cost_per_length\n*,1,3\n", "s.csv");
  CHECK(reading.tables("from,to\nA,B\n", "from,to\nA,B\n", options).arcs()[0].sizes->at(0).fixed_cost == 15);
}

TEST_CASE("An ignored column comes with what was assumed in its place", "[formats]") {
  Reading reading;
  (void)reading.tables("from,to,fixed_cost,unit_cost,note,km,Gbps,\nA,B,1,1,old,5,40,7\n",
                       "from,to,Pallets,Deadline (h)\nA,B,2,9\n");
  CHECK(contains(reading.warnings,
                 "a.csv:1: ignored columns: 'note', 'km', 'Gbps'; every arc's capacity is unlimited, unless you give "
                 "--column capacity=Gbps\n"));
  CHECK(contains(reading.warnings, "a.csv:1: column 8 has no heading"));
  CHECK(contains(
      reading.warnings,
      "unless you give --column 'max_time=Deadline (h)'; every demand is 1, unless you give --column demand=Pallets"));
  (void)reading.tables("from,to,fixed_cost,unit_cost,Gbps\nA,B,1,1,40\n", "from,to\nA,B\n", {.capacity = 3});
  CHECK(contains(reading.warnings, "ignored columns: 'Gbps'\n"));
  (void)reading.file("x.json", R"({"format": "ndcl-instance", "version": 1, "commodities": [{"qty": 3, "demand": 2,
      "origin": "A", "destination": "B"}], "arcs": [{"from": "A", "to": "B", "fixed_cost": 1, "unit_cost": 1, "Gbps": 4}]})");
  CHECK(contains(reading.warnings, "x.json:1: the key 'qty' is ignored"));
  CHECK(contains(reading.warnings, "x.json:2: every arc's capacity is unlimited; if an ignored key such as 'Gbps'"));
  CHECK(!contains(reading.warnings, "every demand"));
}

TEST_CASE("Prices, missing values, units and totals are read as people mean them", "[formats]") {
  Reading reading;
  const std::string trip = "from,to\nNA,Total\n";
  const std::string clean = reading.content(
      reading.tables("from,to,fixed_cost,unit_cost,capacity\nNA,Total,1200.5,0,\nTotal,NA,12,3,4\n", trip));
  for (const char* rows :
       {"NA;Total;1.200,50\u00a0€;- €;#N/A\nTotal;NA;12,- €;EUR 3;4\n",
        "NA;Total;$1,200.50; $-   ;NaN\nTotal;NA;US$12;3 USD;4\nGrand total;;1,212.50;3;4\nNet of tax\n",
        "[-];[-];[CHF];[CHF/t];[t]\nNA;Total;CHF 1'200.50;0;NULL\nTotal;NA;0x1.8p+3;0X3;4\n;;1212.5;;\n",
        "unit;;€;€/t;t\nNA;Total;1200.5;0;n/"
        "a\nSubtotal;-;1200.5\nNA;NA;NA;NA;NA\nTotal;NA;12;3;4\nTotal;Total;1;1;1\n"}) {
    CAPTURE(rows);
    CHECK(reading.content(reading.tables(std::string("from;to;fixed_cost;unit_cost;capacity\n") + rows, trip)) ==
          clean);
    CHECK(!contains(reading.warnings, "not converted"));
  }
  const auto refusal = [&](const std::string& rows) {
    return reading.refusal("from,to,fixed_cost,unit_cost\n" + rows, "from,to\nA,B\n");
  };
  CHECK(contains(refusal("A,B,ten,one\n"), "a.csv:2: the fixed_cost 'ten' is not a number"));
  CHECK(contains(refusal("A,B,5 MIO,1\n"), "is not a number"));
  CHECK(contains(refusal("A,B,-$5,1\n"), "is negative"));
  CHECK(contains(refusal("A,B,1,1\nA,,1,1\n"), "a.csv:3: this row of the arcs has no 'to'"));
  CHECK(contains(refusal("A,B,1,1\n,,1,1\nA,B,1,1\n"), "a.csv:3: this row of the arcs has no 'from'"));
}

TEST_CASE("Units that must agree and do not get a warning with the factor", "[formats]") {
  Reading reading;
  const auto warnings = [&](const std::string& arcs, const std::string& trips) {
    (void)reading.tables(arcs, trips);
    return reading.warnings;
  };
  CHECK(warnings("from,to,fixed_cost (EUR/a),unit_cost [€ per t],capacity (Tonnes)\nA,B,1,1,1\n",
                 "from,to,demand (t)\nA,B,1\n")
            .empty());
  CHECK(contains(warnings("from,to,fixed_cost,unit_cost,time\n,,,,h\nA,B,1,1,1\n", "from,to,max_time (days)\nA,B,1\n"),
                 "--column 'max_time=max_time (days)*24' converts it"));
  CHECK(contains(warnings("from,to,fixed_cost,unit_cost,cap (t)\nA,B,1,1,1\n", "Demand (kg),B\nA,1\n"), "demand/1000"));
  CHECK(contains(warnings("from,to,fixed_cost,unit_cost ($/kg)\nA,B,1,1\n", "from,to,demand (t)\nA,B,1\n"),
                 "($/kg)*1000'"));
  CHECK(contains(warnings("from,to,fixed_cost,unit_cost\nA,B,$1,1\nA,B,£1,1\n", "from,to\nA,B\n"),
                 "a.csv:3: the fixed_cost of the arcs is in '£'"));
}

TEST_CASE("A matrix in any order and dress gives the commodities of its list", "[formats]") {
  Reading reading;
  const auto demands = [&](const std::string& matrix, const ReadOptions& options = {}) {
    std::map<std::string, double> found;
    const Instance instance =
        reading.tables("from,to,fixed_cost,unit_cost\n1,2,1,1\nSource,Sink,1,1\n", matrix, options);
    for (const Commodity& one : instance.commodities()) {
      CHECK(one.id == instance.nodes()[one.origin].id + "-" + instance.nodes()[one.destination].id);
      found[one.id] = one.demand;
    }
    return found;
  };
  const std::map<std::string, double> wanted = {{"1-2", 1.5}, {"Source-2", 4}, {"Source-Sink", 7}};
  for (const char* matrix :
       {",Source,Sink,1,2\nSink,0,0,0,0\n1,0,0,0,1.5\n2,0,0,0,0\nSource,0,7,0,4\n",
        "Tonnes in 2027;;\n\nPlant;2;Sink\n1;1,5;-\nSource;4;7\n",
        "\"2\"\t\"Sink\"\n\"Source\"\t4\t7\n\"1\"\t1.5\tNA\n",
        "Sum,Column Labels,,\nRow Labels,2,Sink,Total\n1,1.5,,1.5\nSource,4,7,11\nTotal,5.5,7,12.5\n",
        ",,Destination,,\n,,1,2,Sink\n,1,x,1.5,0\n,2,0,x,0\n,Source,0,4,7\n",
        "Year,2027,,\nPlant,2,Sink,Note\n1,1.5,0,checked\nSource,4,7,\n", ",2,Sink\n,t,t\n1,1.5,0,new\nSource,4,7\n",
        "To \\ From,1,Source\n2,1.5,4\nSink,,7\n"}) {
    CAPTURE(matrix);
    CHECK(demands(matrix) == wanted);
  }
  CHECK(demands("year,origin,destination,id,2030\n2030,1,2,1-2,5\n").at("1-2") == 1);
  CHECK(demands(",2\n1,1500\n", choosing({{"demand", "demand*0.001"}})).at("1-2") == 1.5);
  const auto refusal = [&](const std::string& matrix) { return error_of([&] { demands(matrix); }); };
  CHECK(contains(refusal(",1,2\n1,0,3\n2,4,0\n1,0,1\n"), "k.csv:4: the matrix has two rows for '1'"));
  CHECK(contains(refusal(",1,2\n1,0,3\n2,lots,0\n"), "k.csv:3: the demand 'lots' is not a number"));
  CHECK(contains(refusal(",1,2\n1,0,3\n2,4\n"), "k.csv:3: this row has 2 cells"));
  CHECK(contains(refusal("1,2\n2,3\n1,0\n"), "k.csv:1: the corner of the matrix holds the node '1'"));
  CHECK(contains(refusal(",1,2,\n1,0,3,3\n"), "k.csv:2: '3' stands in column 4 of the matrix, which has no name"));
  CHECK(demands("Plant;2\n1;3,5\n").at("1-2") == 3.5);
  const Instance hyphens =
      reading.tables("from,to,fixed_cost,unit_cost\na-b,c,1,1\na,b-c,1,1\n", ",c,b-c\na-b,1,\na,,1\n");
  CHECK(hyphens.commodities()[1].id == "a-b-c (2)");
  CHECK(contains(refusal(",1,9\n1,0,3\n"), "k.csv:2: the network has no node '9'"));
  CHECK(contains(refusal("Von,Nach,Menge\n1,2,8\n"), "--column origin=Von --column destination=Nach"));
}

TEST_CASE("Zones, labels and undirected rows of tables reach the right nodes", "[formats]") {
  Reading reading;
  const std::string links = "from_node_id,to_node_id,directed,fixed_cost,unit_cost\n1,2,false,1,1\n2,3,true,1,1\n";
  const ReadOptions options{
      .nodes =
          reading.holding("node_id,name,x_coord,y_coord,zone_id\n1,Quay,0,0,2\n2,Mill,1,0,\n3,Mill,2,0,1\n", "n.csv")};
  const Instance zoned = reading.tables(links, "o_zone_id,d_zone_id\n2,1\n", options);
  CHECK((zoned.commodities()[0].origin == 0 && zoned.commodities()[0].destination == 2 && zoned.nodes()[2].position));
  CHECK((zoned.arc_count() == 3 && zoned.arcs()[1].id == "1 (back)" && zoned.arcs()[2].id == "2"));
  CHECK(reading.tables(links, "from,to\n2,Quay\n", options).commodities()[0].destination == 0);
  CHECK(contains(error_of([&] { (void)reading.tables(links, "from,to\n1,Mill\n", options); }),
                 "k.csv:2: 'Mill' is ambiguous"));
  CHECK(contains(error_of([&] { (void)reading.tables(links, "o_zone_id,d_zone_id\n1,3\n", options); }),
                 "no node lies in the zone '3'"));
  CHECK(reading.tables("from,to,type,fixed_cost,unit_cost\n1,2,0,1,1\n", "from,to\n1,2\n").arc_count() == 1);
  CHECK(contains(reading.warnings, "ignored columns: 'type'"));
}

TEST_CASE("GraphML drops nothing in silence", "[formats]") {
  Reading reading;
  ReadOptions options = choosing({{"fixed_cost", "label"}, {"unit_cost", "distance"}});
  options.commodities = reading.holding("from,to\nQuay,Mill\n", "k.csv");
  const Instance drawn =
      reading.file("x.graphml", R"(<graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/>
      <key id="g" for="edge" yfiles.type="edgegraphics"/><key id="c" attr.name="cap" for="edge"/><key id="t" for="graph" attr.name="year"/>
      <graph><data key="t">2027</data><edge source="a" target="b"><data key="c">4</data><data key="lost">1</data>
      <data key="g"><y:Line><y:Arrows source="none" target="none"/><y:EdgeLabel>7<y:Model/></y:EdgeLabel></y:Line></data></edge>
      <edge source="b" target="a"><data key="g"><y:EdgeLabel>8</y:EdgeLabel></data></edge>
      <node id="a"><data key="g"><y:Geometry x="0" y="0" width="2" height="2"/><y:NodeLabel/><y:NodeLabel>Quay</y:NodeLabel></data></node>
      <node id="b"><data key="g"><y:Geometry x="301" y="401"/><y:NodeLabel>Mill</y:NodeLabel></data></node></graph></graphml>)",
                   options);
  CHECK((drawn.arcs()[0].fixed_cost == 7 && drawn.arcs()[0].unit_cost == 500 && drawn.arcs()[0].capacity == 4));
  CHECK((drawn.commodities()[0].destination == 1 && drawn.nodes()[1].position->y == -401));
  for (const char* warning :
       {"x.graphml:3: no key 'lost' is declared for the edge", "x.graphml:5: an absent capacity is read as unlimited",
        "ignored graph attributes: 'year'", "x.graphml:3: the edges are drawn without arrows"})
    CHECK(contains(reading.warnings, warning));
}

}  // namespace
}  // namespace ndcl::test
