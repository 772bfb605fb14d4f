#include <fmt/format.h>
#include <zlib.h>

#include <map>

#include "formats/tables/csv.hpp"
#include "formats/workbooks/workbook.hpp"
#include "ndcl/scenario.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace ndcl::test {
namespace {

using ZipEntries = std::map<std::string, std::string>;
using NamedSheets = std::vector<std::pair<std::string, std::string>>;

/// An archive whose entries are stored as they are.
std::string zipped(const ZipEntries& entries) {
  const auto little = [](std::uint64_t value, int bytes) {
    std::string text;
    for (; bytes > 0; --bytes, value >>= 8) text += static_cast<char>(value & 0xff);
    return text;
  };
  std::string body;
  std::string directory;
  for (const auto& [name, text] : entries) {
    const std::uint64_t sum = crc32(0, reinterpret_cast<const Bytef*>(text.data()), text.size());
    const std::string header =
        little(20, 10) + little(sum, 4) + little(text.size(), 4) + little(text.size(), 4) + little(name.size(), 4);
    directory += fmt::format("PK\1\2{}{}{}{}{}", little(20, 2), header, little(0, 10), little(body.size(), 4), name);
    body += fmt::format("PK\3\4{}{}{}", header, name, text);
  }
  return body + directory + "PK\5\6" + little(0, 4) + little(entries.size(), 2) + little(entries.size(), 2) +
         little(directory.size(), 4) + little(body.size(), 6);
}

std::string relationship_to(const std::string& kind, const std::string& target) {
  return fmt::format(
      R"(<Relationship Id="{0}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/{1}" Target="{0}"/>)",
      target, kind);
}

/// A sheet is given as the XML of its rows. `settings` go into the workbook's own part.
ZipEntries workbook_entries(const NamedSheets& sheets, const std::string& settings = "") {
  ZipEntries entries{{"_rels/.rels", "<R>" + relationship_to("officeDocument", "xl/book.xml") + "</R>"}};
  std::string targets = relationship_to("sharedStrings", "/xl/Text.xml") + relationship_to("styles", "../my%20styles");
  std::string list;
  for (const auto& [name, rows] : sheets) {
    const std::string part = fmt::format("sheets/{}.xml", entries.size());
    entries["xl/" + part] = "<x:worksheet><x:sheetData>" + rows + "</x:sheetData></x:worksheet>";
    targets += relationship_to("worksheet", part);
    list += fmt::format(R"(<sheet name="{}" rel:id="{}"/>)", name, part);
  }
  entries["xl/_rels/book.xml.rels"] = "<R>" + targets + "</R>";
  entries["xl/book.xml"] = "<workbook><sheets>" + list + "</sheets>" + settings + "</workbook>";
  return entries;
}

Source first_sheet(const ZipEntries& entries) {
  const std::string bytes = zipped(entries);
  return Workbook(RawFile{"f.xlsx", bytes, bytes.size()}).read(0, {});
}

std::string sheet_csv(const std::string& rows, const std::string& settings = "") {
  return first_sheet(workbook_entries({{"S", rows}}, settings)).text;
}

/// A sheet is given as CSV without quotes.
std::string workbook_of(NamedSheets sheets) {
  for (auto& [name, text] : sheets) {
    const Source source{"", std::exchange(text, "")};
    for (CsvReader reader(source, ','); reader.next(); text += "</row>") {
      text += "<row>";
      for (const std::string_view cell : reader.cells()) text += fmt::format("<c t='str'><v>{}</v></c>", cell);
    }
  }
  return zipped(workbook_entries(sheets));
}

const std::string sheet_arcs = "from,to,fixed_cost,unit_cost\nA,B,5,1\n";
const std::string sheet_demand = "from,to,demand\nA,B,3\n";

TEST_CASE("A sheet becomes CSV with quoted text, bare numbers, and a line for each row", "[formats]") {
  CHECK(sheet_csv("<x:row r='2'><x:c r='B2'><x:v>0.10000000000000001</x:v></x:c><x:c><x:v>1.5E+17</x:v></x:c></x:row>"
                  "<row><c t='b'><v>1</v></c><c t='e'><v>#DIV/0!</v></c><c t='str'><v>12</v></c><c s='0'/></row>"
                  "<row r='5'><c><v>12345678901234567891</v></c><c t='d'><v>2027-03-01T00:00:00Z</v></c></row>") ==
        "\n,0.1,150000000000000000\n\"TRUE\",\"\uffffB3 #DIV/0!\",\"12\"\n\n12345678901234567891,\"2027-03-01\",\n");
}

TEST_CASE("A sheet's text comes back from CsvReader as it was typed", "[formats]") {
  const std::vector<std::pair<std::string, std::string>> texts = {
      {"<t>=1+1</t>", "=1+1"},
      {"<t>'-x</t>", "'-x"},
      {"<t>a,\"b\"\nc</t>", "a,\"b\"\nc"},
      {"<r><rPr><b/></rPr><t>東</t></r>\n<r><t>京</t></r><rPh><t>トウキョウ</t></rPh>", "東京"},
      {"<t>a_x000D_b_x005F_x0041__x00e9__x12_</t>", "a\rb_x0041_é_x12_"},
      {"<t>_xD83D__xDE00__xD83D__x0000__xFFFF_</t>", "\U0001F600\uFFFD\uFFFD\uFFFD"}};
  for (const auto& [xml, text] : texts) {
    ZipEntries entries = workbook_entries(
        {{"S", "<row><c t='s'><v>1</v></c><c t='inlineStr'><is>" + xml + "</is></c></row><row><c><v>1</v></c></row>"}});
    entries["xl/text.xml"] = "<sst><si/><si>" + xml + "</si></sst>";
    const Source sheet = first_sheet(entries);
    CsvReader reader(sheet, ',');
    REQUIRE(reader.next());
    CHECK(reader.cells() == std::vector<std::string_view>{text, text});
    REQUIRE(reader.next());
    CHECK(sheet.line_at(reader.offset()) == 2);
  }
}

TEST_CASE("Dates, times and padded digits become text, and other formats leave a number alone", "[formats]") {
  const auto shown = [](const std::string& format, const std::string& value, const std::string& settings = "") {
    ZipEntries entries = workbook_entries({{"S", "<row><c s='1'><v>" + value + "</v></c></row>"}}, settings);
    const bool is_id = format.starts_with("id ");
    entries["my styles"] = fmt::format(
        "<s><numFmts><numFmt numFmtId='170' formatCode='{}'/></numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>"
        "<cellXfs><xf/><xf numFmtId='{}'/></cellXfs><dxfs><dxf><numFmt numFmtId='170' "
        "formatCode='d'/></dxf></dxfs></s>",
        format, is_id ? format.substr(3) : "170");
    const std::string line = first_sheet(entries).text;
    return line.substr(0, line.size() - 1);
  };
  CHECK(shown("id 14", "46447") == "\"2027-03-01\"");
  CHECK(shown("id 14", "44985", "<workbookPr date1904='true'/>") == "\"2027-03-01\"");
  CHECK(shown("[$-407]D. MMM;@", "59") == "\"1900-02-28\"");
  CHECK(shown("id 22", "46447.5") == "\"2027-03-01 12:00:00\"");
  CHECK(shown("id 20", "0.35416666666666669") == "\"08:30:00\"");
  CHECK(shown("[h]", "1.5") == "\"36:00:00\"");
  CHECK(shown("mm:ss.0", "0.001") == "\"00:01:26\"");
  CHECK(shown("id 14", "1e300") == "\"########\"");
  CHECK(shown("00000", "2134") == "\"02134\"");
  CHECK(shown("00000\\-0000", "21340001") == "\"02134-0001\"");
  CHECK(shown("00000", "2.5") == "2.5");
  for (const char* format : {"id 2", "id 9", "id 44", "General", "00", "0.00E+00", "[Red]0", "\"days \"0", "0\\ \\h",
                             "_m* #,##0", "[$DM-407] 0", "0.0 m", "\\"})
    CHECK(shown(format, "46447") == "46447");
}

TEST_CASE("A formula gives its stored value, and one without is marked", "[formats]") {
  const std::string asks = "<calcPr calcId='124519' fullCalcOnLoad='1'/>";
  const auto marked = [](const char* formula) { return fmt::format("\"{}={}\"", unusable_mark, formula); };
  const std::string rows =
      "<row><c><f>A9</f><v>0</v></c><c><f>B9</f><v>7</v></c><c><f>C9</f><v/></c><c t='str'><f>D9</f><v/></c>"
      "<c><v>0</v></c></row>";
  CHECK(sheet_csv(rows) == fmt::format("0,7,{},,0\n", marked("C9")));
  CHECK(sheet_csv(rows, "<calcPr fullCalcOnLoad='1'/>") == sheet_csv(rows));
  CHECK(sheet_csv(rows, asks) == fmt::format("{},7,{},,0\n", marked("A9"), marked("C9")));
  CHECK(sheet_csv("<row><c><f t='array' ref='A1:B2'>X</f><v>0</v></c></row><row><c><v>0</v></c></row>"
                  "<row><c><v>0</v></c></row>",
                  asks) == fmt::format("{0},{1}\n{1},{1}\n0,\n", marked("X"), marked("")));
  CHECK(unusable_cause(std::string(unusable_mark) + "=A9").starts_with("the formula '=A9' has no stored value"));
}

TEST_CASE("A damaged sheet is refused with its name and row", "[formats]") {
  for (const auto& [cells, cause] : NamedSheets{{"<c t='s'><v>0</v></c>", "the text of cell A3 is missing"},
                                                {"<c r='B3'><v>1</v></c><c r='B3'><v>2</v></c>", "B3 follows B3"},
                                                {"<c r='XFE3'/>", "'XFE3' is not a cell"},
                                                {"<c t='q'/>", "the type 'q'"},
                                                {"<a><c><v>1</v></c></a>", "out of its place"},
                                                {"<c>", "not valid XML"}}) {
    const std::string rows = "<row r='3'>" + cells + "</row>";
    const std::string error = error_of([&] { sheet_csv(rows); });
    CHECK(error.starts_with("f.xlsx[S]:3: "));
    CHECK(contains(error, cause));
  }
  ZipEntries entries = workbook_entries({{"S", ""}});
  entries["xl/text.xml"] = "<!DOCTYPE sst [<!ENTITY a 'b'>]><sst/>";
  CHECK(contains(error_of([&] { first_sheet(entries); }), "declares entities"));
  entries.erase("xl/text.xml");
  entries.erase("xl/sheets/1.xml");
  CHECK(contains(error_of([&] { first_sheet(entries); }), "'xl/sheets/1.xml' is missing"));
}

TEST_CASE("What is no .xlsx workbook is called what it is", "[formats]") {
  Reading reading;
  const auto refusal = [&](const std::string& bytes) { return error_of([&] { (void)reading.file("f.xlsx", bytes); }); };
  const auto package = [](const std::string& part, const std::string& text) {
    return zipped({{"_rels/.rels", "<R>" + relationship_to("officeDocument", part) + "</R>"}, {part, text}});
  };
  std::string compound = "\xd0\xcf\x11\xe0" + std::string(100'000, '\0');
  CHECK(contains(refusal(compound), "old .xls format"));
  for (const char letter : std::string_view("EncryptedPackage")) compound += {letter, '\0'};
  CHECK(contains(refusal(compound), "without its password"));
  CHECK(contains(refusal(zipped({{"mimetype", "application/vnd.oasis.opendocument.spreadsheet"}})), "(.ods)"));
  CHECK(contains(refusal(package("xl/workbook.bin", "")), "(.xlsb)"));
  CHECK(contains(refusal(package("word/document.xml", "<w:document/>")), "not a workbook"));
  CHECK(contains(refusal(zipped({{"arcs.csv", sheet_arcs}})), "unpack it"));
  CHECK(contains(refusal(workbook_of({{"Arcs", sheet_arcs}}).substr(0, 200)), "damaged"));
}

TEST_CASE("Sheets are found by name, or else by their headings", "[formats]") {
  Reading reading;
  const auto read = [&](const NamedSheets& sheets) { return reading.file("plan", workbook_of(sheets)); };
  const auto refusal = [&](const NamedSheets& sheets) { return error_of([&] { (void)read(sheets); }); };
  const std::string dearer = "from,to,fixed_cost,unit_cost\nA,B,9,1\n";
  const std::string scenarios = "scenario,change,from,to,fixed_cost,unit_cost\nnew,add_arc,B,A,1,1\n";

  const Instance named = read({{"Old", dearer},
                               {"LANES", sheet_arcs},
                               {"O-D", sheet_demand},
                               {"Nodes", "See the map"},
                               {"Blank", ""},
                               {"sizes", "arc,id,capacity,fixed_cost"},
                               {"Scenarios", scenarios}});
  CHECK(named.arcs()[0].fixed_cost == 5);
  CHECK(reading.warnings == (reading.path / "plan: skipped sheets: 'Old', 'Nodes'\n").string());

  const Instance headed = read({{"1", scenarios},
                                {"2", "id,name,type,lat,lon\nA,a,port,1,2\nB,b,yard,3,4\n"},
                                {"3", sheet_demand},
                                {"4", "from,to,km\nA,B,1\n"},
                                {"5", "Plan of 2027\nid,from,to,unit_cost\na,A,B,1\n"},
                                {"6", "arc,capacity,price\n*,4,7\n"}});
  CHECK(headed.commodities()[0].demand == 3);
  CHECK(headed.arcs()[0].sizes.has_value());
  CHECK(contains(reading.warnings, "skipped sheets: '4'\n"));

  (void)read({{"Arcs", sheet_arcs}, {"Pairs", "from,to\nA,B\n"}});
  CHECK(contains(reading.warnings, "'Pairs' is read as the commodities"));

  CHECK(
      contains(refusal({{"A", sheet_arcs}, {"B", dearer}, {"C", sheet_demand}}), "'A', 'B' could each hold the arcs"));
  CHECK(contains(refusal({{"Arcs", sheet_arcs}, {"Links", dearer}}), "'Arcs', 'Links' could each"));
  CHECK(contains(refusal({{"Pipes", "from,to,km\nA,B,1\n"}, {"Heat", sheet_demand}}), "plan[Pipes]:1: "));
  CHECK(contains(refusal({{"Arcs", sheet_arcs}, {"Demand", "Von,Nach\nA,B\n"}}), "plan[Demand]:1: "));
  CHECK(contains(refusal({{"Notes", "x"}, {"Demand", sheet_demand}}), "no sheet of arcs among 'Notes', 'Demand'"));
  CHECK(contains(refusal({{"Arcs", sheet_arcs}}), "--commodities"));
}

TEST_CASE("A workbook or one of its sheets serves wherever a table is named", "[formats]") {
  Reading reading;
  const std::string plan = reading.holding(workbook_of({{"Arcs", sheet_arcs},
                                                        {"Links", "from,to,fixed_cost,unit_cost\nA,B,9,1\n"},
                                                        {"Demand", sheet_demand},
                                                        {"High #2", "from,to,demand\nA,B,8\n"},
                                                        {"Cases", "scenario,change,target\nshut,close_arc,1\n"}}),
                                           "plan #1.xlsx");
  const Instance chosen = read_instance(plan + "#links", {.commodities = plan + "#High #2"});
  CHECK(chosen.arcs()[0].fixed_cost == 9);
  CHECK(chosen.commodities()[0].demand == 8);
  CHECK(instance_files(plan + "#Arcs", {.nodes = plan + "#X"}) == std::vector<std::filesystem::path>{plan, plan});
  CHECK(contains(error_of([&] { read_instance(plan + "#Arks"); }), "no sheet 'Arks'; its sheets are 'Arcs', "));
  CHECK(reading.file("a.csv", sheet_arcs, {.commodities = plan}).commodities()[0].demand == 3);
  CHECK(contains(error_of([&] { read_instance(reading.path / "a.csv#S"); }), "is not a workbook"));

  CHECK(read_scenarios(plan, chosen).at(0).name == "shut");
  CHECK(own_scenarios(plan) == plan + "#Cases");
  CHECK_FALSE(own_scenarios(reading.path / "a.csv"));

  const std::filesystem::path real = reading.holding("from,to,demand\nA,B,6\n", "plan #1.xlsx#Demand");
  CHECK(read_instance(plan + "#Arcs", {.commodities = real}).commodities()[0].demand == 6);
}

TEST_CASE("A folder's tables may be workbooks or have other names, unless its CSV files are complete", "[formats]") {
  Reading reading;
  const auto read = [&] {
    reading.warnings.clear();
    return read_instance(reading.path, {.on_warning = [&](const std::string& text) { reading.warnings += text; }});
  };
  (void)reading.holding(sheet_arcs, "link.csv");
  (void)reading.holding(sheet_demand, "demand.csv");
  (void)reading.holding("node_id\nA\nB\nC\n", "node.csv");
  CHECK(read().node_count() == 3);
  (void)reading.holding(sheet_arcs, "edges.csv");
  CHECK(contains(error_of(read), "holds both edges.csv and link.csv"));
  (void)reading.holding(workbook_of({{"Sheet1", "from,to,fixed_cost,unit_cost\nA,B,9,1\n"}}), "arcs.xlsx");
  (void)reading.holding(workbook_of({{"Sheet1", "id\nA\nB\nC\nD\n"}}), "Nodes.xlsx");
  CHECK(read().arcs()[0].fixed_cost == 9);
  CHECK(read().node_count() == 4);
  (void)reading.holding(sheet_arcs, "arcs.csv");
  (void)reading.holding(sheet_demand, "commodities.csv");
  CHECK(read().node_count() == 2);
  CHECK(contains(reading.warnings, "Nodes.xlsx: is not read"));
}

TEST_CASE("A file of unknown format is called that", "[formats]") {
  using namespace std::string_literals;
  Reading reading;
  const ReadOptions with_table{.commodities = reading.holding(sheet_demand, "k.csv")};
  for (const auto& [name, text] :
       NamedSheets{{"alternating.dat", "3 2 2\n2 1 10 9 2\n1 3 9\n2 3 9\n3 2 10 9 1\n1 3 9\n"},
                   {"a.pdf", "%PDF-1.4\n%\xe2\xe3\xcf\xd3\n1 0 obj\n<< /Type /Catalog >>\nendobj\n"},
                   {"a.png", "\x89PNG\r\n\x1a\n\0\0\0\rIHDR"s},
                   {"a.gml", "graph [\n node [\n id 0\n ]\n edge [\n source 0\n target 0\n ]\n]\n"},
                   {"a.gexf", "<?xml version='1.0'?>\n<gexf>\n<edge source='0' target='1'>\n</edge>\n</gexf>\n"},
                   {"a.net", "*Vertices 2\n1 a 0.1 0.2 box\n2 b 0.3 0.4 box\n*Arcs\n1 2 1\n"},
                   {"a.stp", "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 2\nE 1 2 5\nEND\nEOF\n"},
                   {"a.mps", "NAME a\nROWS\n N cost\nCOLUMNS\n x cost 1 r 2\nRHS\nENDATA\n"},
                   {"a.min", "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 4 2\n"},
                   {"a.xlsx", "<html><body>Sign in</body></html>"}}) {
    for (const ReadOptions& options : {ReadOptions{}, with_table}) {
      const std::filesystem::path file = reading.holding(text, name);
      INFO(name);
      CHECK(contains(error_of([&] { read_instance(file, options); }), ": the format is not known; ndcl reads CSV"));
    }
  }
}

TEST_CASE("A .dow file or a table opens under any ending, and shows its own fault", "[formats]") {
  using namespace std::string_literals;
  Reading reading;
  const ReadOptions with_table{.commodities = reading.holding(sheet_demand, "k.csv")};
  for (const char* name : {"f.dat", "f.xlsx", "f.xls", "f"}) {
    for (const std::string title : {"", "%PDF <a>\n", "7 8 9\n"}) {
      CHECK(reading.file(name, title + "2 2 1\n1 2 1 9 0\n2 1 1 9 1\n1 2 3\n").arc_count() == 2);
      CHECK(reading.file(name, title + sheet_arcs, with_table).arc_count() == 1);
    }
  }
  CHECK(reading.file("f.dat", "2 0 0\n").node_count() == 2);
  const auto refusal = [&](const std::string& text, const ReadOptions& options = {}) {
    return error_of([&] { (void)reading.file("f.dat", text, options); });
  };
  CHECK(contains(refusal("2 3 1\n1 2 1 9 5\n2 1 1 9 5\n1 2 3\n"), "f.dat:4: expected arc 3 of 3"));
  CHECK(contains(refusal("2 3 1\n1 2 1 9 5\n2 1 1\n2 1 1 9 5\n1 2 3\n"), "f.dat:3: expected arc 2 of 3"));
  CHECK(contains(refusal("title\n2 1\n1 2 1 9 5\n1 2 3\n"), "f.dat:2: expected the three counts"));
  CHECK(contains(refusal("2 1 1\n1 2 1 9 5\n1 2 3\0\n"s), "f.dat:3: holds a zero byte"));
  CHECK(contains(refusal("from,to,fixed_cost,unit_cost\nA,B,x,1\n", with_table), "f.dat:2: "));
  CHECK(contains(refusal("Von;Nach;Kosten\nA;B;1\n", with_table), "f.dat:1: "));
  CHECK(contains(refusal(sheet_arcs), "--commodities"));
}

}  // namespace
}  // namespace ndcl::test
