#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "io/embedded.hpp"
#include "io/text_file.hpp"
#include "ndcl/io.hpp"

namespace ndcl {
namespace {

constexpr std::string_view certificate_format = "ndcl-certificate";
constexpr int newest_certificate_version = 3;
constexpr std::array<std::string_view, 3> limit_kinds = {"max-arcs", "group", "crossing"};

std::vector<int> read_indices(const JsonValue& list) {
  std::vector<int> indices;
  for (const JsonValue& item : list.items()) indices.push_back(item.index());
  return indices;
}

std::vector<int> read_indices(const JsonValue& object, const char* key) { return read_indices(object.at(key)); }

IncompatibleDerivation read_incompatible(const JsonValue& cut) {
  IncompatibleDerivation derivation{.denominator = cut.at("denominator").integer()};
  for (const JsonValue& choice : cut.at("choices").items()) {
    const std::vector<JsonValue> pair = choice.items(2);
    derivation.choices.push_back({pair[0].index(), pair[1].index()});
  }
  for (const JsonValue& price : cut.at("prices").items()) {
    const std::vector<JsonValue> pair = price.items(2);
    derivation.prices.push_back({pair[0].index(), pair[1].integer()});
  }
  return derivation;
}

PartitionDerivation read_partition(const JsonValue& cut) {
  PartitionDerivation derivation{.full_arcs = read_indices(cut, "full_arcs"), .divisor = cut.at("divisor").integer()};
  for (const JsonValue& cover : cut.at("covers").items()) {
    derivation.covers.push_back({.divisor = cover.at("divisor").integer()});
    for (const JsonValue& set : cover.at("sets").items())
      derivation.covers.back().sets.push_back({read_indices(set, "nodes"), set.at("reversed").boolean()});
  }
  return derivation;
}

ArborescenceDerivation read_arborescence(const JsonValue& cut) {
  ArborescenceDerivation derivation{.root = cut.at("root").index()};
  for (const JsonValue& terminal : cut.at("terminals").items()) {
    derivation.terminals.push_back({.node = terminal.at("node").index()});
    for (const JsonValue& height : terminal.at("heights").items()) {
      const std::vector<JsonValue> pair = height.items(2);
      derivation.terminals.back().heights.push_back({pair[0].index(), pair[1].integer()});
    }
  }
  return derivation;
}

Derivation read_derivation(const JsonValue& cut) {
  const std::string kind = cut.at("kind").text();
  if (kind == "cutset") {
    return CutsetDerivation{read_indices(cut, "nodes"),
                            cut.at("reversed").boolean(),
                            read_indices(cut, "commodities"),
                            cut.at("divisor").integer(),
                            read_indices(cut, "flow_arcs"),
                            read_indices(cut, "full_arcs"),
                            cut.find("both_ways") && cut.at("both_ways").boolean()};
  }
  if (kind == "three-partition") {
    return ThreePartitionDerivation{read_indices(cut, "first_nodes"), read_indices(cut, "second_nodes"),
                                    cut.at("type").index(),           cut.at("split").boolean(),
                                    read_indices(cut, "commodities"), read_indices(cut, "cover"),
                                    read_indices(cut, "flow_arcs")};
  }
  if (kind == "incompatible") return read_incompatible(cut);
  if (kind == "partition") return read_partition(cut);
  if (kind == "arborescence") return read_arborescence(cut);
  if (kind == "forest") {
    ForestDerivation derivation;
    for (const JsonValue& part : cut.at("parts").items()) derivation.parts.push_back(read_indices(part));
    return derivation;
  }
  if (const auto* limit = std::ranges::find(limit_kinds, kind); limit != limit_kinds.end()) {
    return LayoutDerivation{static_cast<LayoutDerivation::Kind>(limit - limit_kinds.begin()), cut.at("index").index(),
                            kind == "crossing" ? cut.at("other").index() : -1};
  }
  if (kind == "balance") return BalanceDerivation{cut.at("fleet").text(), cut.at("node").index()};
  if (kind == "second-capacity") return SecondCapacityDerivation{cut.at("arc").index()};
  if (kind == "single-tree") return SingleTreeDerivation{cut.at("node").index()};
  if (kind == "fork") {
    ForkDerivation derivation;
    for (const JsonValue& choice : cut.at("choices").items()) {
      const std::vector<JsonValue> pair = choice.items(2);
      derivation.choices.push_back({pair[0].index(), pair[1].index()});
    }
    return derivation;
  }
  cut.at("kind").fail(excerpt(kind) + " is not a kind of cut");
}

std::vector<double> read_prices(const JsonValue& object, const char* key) {
  std::vector<double> prices;
  for (const JsonValue& price : object.at(key).items()) prices.push_back(price.number());
  return prices;
}

std::vector<Certificate::LinkPrice> read_links(const JsonValue& object) {
  std::vector<Certificate::LinkPrice> links;
  for (const JsonValue& link : object.at("link_prices").items()) {
    const std::vector<JsonValue> triple = link.items(3);
    links.push_back({triple[0].index(), triple[1].index(), triple[2].number()});
  }
  return links;
}

Certificate::Leaf read_leaf(const JsonValue& node) {
  return {read_prices(node, "capacity_prices"), read_links(node), read_prices(node, "cut_prices")};
}

Certificate::Tree read_tree(const JsonValue& object) {
  Certificate::Tree tree;
  for (const JsonValue& cut : object.at("cuts").items()) tree.cuts.push_back(read_derivation(cut));
  for (const JsonValue& node : object.at("nodes").items()) {
    if (const std::optional<JsonValue> arc = node.find("split")) {
      const auto index_of = [&](const char* key) { return node.find(key) ? node.at(key).index() : -1; };
      tree.nodes.emplace_back(
          Certificate::Split{arc->index(), node.at("units").integer(), index_of("commodity"), index_of("size")});
    } else {
      tree.nodes.emplace_back(read_leaf(node));
    }
  }
  if (const std::optional<JsonValue> fixings = object.find("fixings")) {
    tree.closes_arcs = true;
    for (const JsonValue& fixing : fixings->items())
      tree.fixings.push_back({fixing.at("node").index(), read_indices(fixing, "arcs"), read_leaf(fixing.at("prices"))});
  }
  return tree;
}

nlohmann::ordered_json describe(const CutsetDerivation& cut) {
  nlohmann::ordered_json entry = {{"kind", "cutset"},
                                  {"nodes", cut.nodes},
                                  {"reversed", cut.reversed},
                                  {"divisor", cut.divisor},
                                  {"flow_arcs", cut.flow_arcs},
                                  {"full_arcs", cut.full_arcs},
                                  {"commodities", cut.commodities}};
  if (cut.both_ways) entry["both_ways"] = true;
  return entry;
}

nlohmann::ordered_json describe(const ForestDerivation& cut) { return {{"kind", "forest"}, {"parts", cut.parts}}; }

nlohmann::ordered_json describe(const ThreePartitionDerivation& cut) {
  return {{"kind", "three-partition"},
          {"type", cut.type},
          {"first_nodes", cut.first_nodes},
          {"second_nodes", cut.second_nodes},
          {"split", cut.split},
          {"cover", cut.cover},
          {"flow_arcs", cut.flow_arcs},
          {"commodities", cut.commodities}};
}

nlohmann::ordered_json describe(const IncompatibleDerivation& cut) {
  auto choices = nlohmann::ordered_json::array();
  auto prices = nlohmann::ordered_json::array();
  for (const auto& choice : cut.choices) choices.push_back({choice.commodity, choice.arc});
  for (const auto& price : cut.prices) prices.push_back({price.arc, price.numerator});
  return {{"kind", "incompatible"}, {"choices", choices}, {"prices", prices}, {"denominator", cut.denominator}};
}

nlohmann::ordered_json describe(const PartitionDerivation& cut) {
  auto covers = nlohmann::ordered_json::array();
  for (const PartitionDerivation::Cover& cover : cut.covers) {
    auto sets = nlohmann::ordered_json::array();
    for (const auto& set : cover.sets) sets.push_back({{"nodes", set.nodes}, {"reversed", set.reversed}});
    covers.push_back({{"sets", sets}, {"divisor", cover.divisor}});
  }
  return {{"kind", "partition"}, {"covers", covers}, {"full_arcs", cut.full_arcs}, {"divisor", cut.divisor}};
}

nlohmann::ordered_json describe(const ArborescenceDerivation& cut) {
  auto terminals = nlohmann::ordered_json::array();
  for (const ArborescenceDerivation::Terminal& terminal : cut.terminals) {
    auto heights = nlohmann::ordered_json::array();
    for (const auto& [node, height] : terminal.heights) heights.push_back({node, height});
    terminals.push_back({{"node", terminal.node}, {"heights", heights}});
  }
  return {{"kind", "arborescence"}, {"root", cut.root}, {"terminals", terminals}};
}

nlohmann::ordered_json describe(const LayoutDerivation& cut) {
  nlohmann::ordered_json entry = {{"kind", limit_kinds.at(static_cast<std::size_t>(cut.kind))}, {"index", cut.index}};
  if (cut.kind == LayoutDerivation::Kind::crossing) entry["other"] = cut.other;
  return entry;
}

nlohmann::ordered_json describe(const ForkDerivation& cut) {
  auto choices = nlohmann::ordered_json::array();
  for (const auto& choice : cut.choices) choices.push_back({choice.commodity, choice.arc});
  return {{"kind", "fork"}, {"choices", choices}};
}

nlohmann::ordered_json describe(const SingleTreeDerivation& cut) {
  return {{"kind", "single-tree"}, {"node", cut.node}};
}

nlohmann::ordered_json describe(const BalanceDerivation& cut) {
  return {{"kind", "balance"}, {"fleet", cut.fleet}, {"node", cut.node}};
}

nlohmann::ordered_json describe(const SecondCapacityDerivation& cut) {
  return {{"kind", "second-capacity"}, {"arc", cut.arc}};
}

nlohmann::ordered_json describe(const Derivation& cut) {
  return std::visit([](const auto& kind) { return describe(kind); }, cut);
}

void append_node(std::string& text, const Certificate::Split& split) {
  fmt::format_to(std::back_inserter(text), R"({{"split":{},"units":{})", split.arc, split.units);
  if (split.commodity != -1) fmt::format_to(std::back_inserter(text), R"(,"commodity":{})", split.commodity);
  if (split.size != -1) fmt::format_to(std::back_inserter(text), R"(,"size":{})", split.size);
  text += '}';
}

void append_node(std::string& text, const Certificate::Leaf& leaf) {
  fmt::memory_buffer line;
  const fmt::appender out(line);
  fmt::format_to(out, R"({{"capacity_prices":[{}],"cut_prices":[{}],"link_prices":[)",
                 fmt::join(leaf.capacity_prices, ","), fmt::join(leaf.cut_prices, ","));
  const char* separator = "";
  for (const auto& link : leaf.link_prices)
    fmt::format_to(out, "{}[{},{},{}]", std::exchange(separator, ","), link.arc, link.commodity, link.price);
  text.append(line.data(), line.size()).append("]}");
}

bool closes_arcs(const Certificate::Tree& tree) { return tree.closes_arcs || !tree.fixings.empty(); }

void append_tree(std::string& text, const Certificate::Tree& tree) {
  text += ",\n  \"tree\": {\"cuts\": [";
  const char* separator = "";
  for (const Derivation& cut : tree.cuts)
    text.append(std::exchange(separator, ",")).append("\n    ").append(describe(cut).dump());
  text += "], \"nodes\": [";
  separator = "";
  for (const auto& node : tree.nodes) {
    text.append(std::exchange(separator, ",")).append("\n    ");
    std::visit([&](const auto& kind) { append_node(text, kind); }, node);
  }
  if (closes_arcs(tree)) text += "], \"fixings\": [";
  separator = "";
  for (const Certificate::Fixing& fixing : tree.fixings) {
    fmt::format_to(std::back_inserter(text),
                   "{}\n    {{\"node\":{},\"arcs\":[{}],\"prices\":", std::exchange(separator, ","), fixing.node,
                   fmt::join(fixing.arcs, ","));
    append_node(text, fixing.prices);
    text += '}';
  }
  text += "]}";
}

}  // namespace

int version_for(const Certificate& certificate) {
  const auto is_newer_split = [](const auto& node) {
    const auto* split = std::get_if<Certificate::Split>(&node);
    return split != nullptr && (split->commodity != -1 || split->size != -1);
  };
  const auto is_newer_cut = [](const Derivation& cut) {
    const auto* cutset = std::get_if<CutsetDerivation>(&cut);
    return std::holds_alternative<PartitionDerivation>(cut) || std::holds_alternative<ForestDerivation>(cut) ||
           std::holds_alternative<ArborescenceDerivation>(cut) || (cutset != nullptr && cutset->both_ways);
  };
  const bool needs_second = std::ranges::any_of(certificate.tree.nodes, is_newer_split) ||
                            std::ranges::any_of(certificate.tree.cuts, is_newer_cut) ||
                            std::ranges::any_of(certificate.cuts, is_newer_cut, &Certificate::PricedCut::derivation);
  const auto is_of_rule = [](const Derivation& cut) {
    return std::holds_alternative<LayoutDerivation>(cut) || std::holds_alternative<ForkDerivation>(cut) ||
           std::holds_alternative<SingleTreeDerivation>(cut) || std::holds_alternative<BalanceDerivation>(cut) ||
           std::holds_alternative<SecondCapacityDerivation>(cut);
  };
  const bool needs_third = closes_arcs(certificate.tree) || std::ranges::any_of(certificate.tree.cuts, is_of_rule) ||
                           std::ranges::any_of(certificate.cuts, is_of_rule, &Certificate::PricedCut::derivation);
  return needs_third ? 3 : needs_second ? 2 : 1;
}

Certificate read_certificate(const std::filesystem::path& file) {
  Source source = read_source(file);
  return parse_certificate(std::move(source.text), std::move(source.name));
}

Certificate parse_certificate(std::string text, std::string name) {
  return certificate_in(
      JsonFile({std::move(name), std::move(text)}, certificate_format, newest_certificate_version).root());
}

Certificate certificate_in(const JsonValue& root) {
  Certificate certificate{root.at("instance").text(), root.optional_number("lower_bound"),
                          read_prices(root, "capacity_prices"), read_links(root)};
  for (const JsonValue& cut : root.at("cuts").items()) {
    certificate.cuts.push_back({read_derivation(cut), cut.at("price").number()});
  }
  if (const std::optional<JsonValue> tree = root.find("tree")) certificate.tree = read_tree(*tree);
  return certificate;
}

std::string to_json(const Certificate& certificate) {
  std::string text = fmt::format(
      "{{\n  \"format\": \"{}\", \"version\": {},\n  \"instance\": {},\n  \"lower_bound\": {},\n"
      "  \"capacity_prices\": [{}],\n  \"link_prices\": [",
      certificate_format, version_for(certificate), json_string(certificate.instance),
      json_number(certificate.lower_bound), fmt::join(certificate.capacity_prices, ", "));
  const char* separator = "";
  for (const auto& link : certificate.link_prices) {
    fmt::format_to(std::back_inserter(text), "{}\n    [{}, {}, {}]", std::exchange(separator, ","), link.arc,
                   link.commodity, link.price);
  }
  text += "],\n  \"cuts\": [";
  separator = "";
  for (const auto& cut : certificate.cuts) {
    nlohmann::ordered_json entry = describe(cut.derivation);
    entry["price"] = cut.price;
    text.append(std::exchange(separator, ",")).append("\n    ").append(entry.dump());
  }
  text += ']';
  if (!certificate.tree.nodes.empty()) append_tree(text, certificate.tree);
  text += "\n}\n";
  return text;
}

}  // namespace ndcl
