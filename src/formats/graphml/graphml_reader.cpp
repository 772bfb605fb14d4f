#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "formats/columns/column_advice.hpp"
#include "formats/graphml/graphml_rows.hpp"
#include "formats/readers.hpp"
#include "io/text_file.hpp"
#include "io/xml_reader.hpp"

namespace ndcl {
namespace {

enum class Tag { data, edge, node, key, fallback, graph, graphml, hyperedge, other, drawn_label };

Tag tag_named(std::string_view name) {
  constexpr std::array<std::string_view, 8> names = {"data",    "edge",  "node",    "key",
                                                     "default", "graph", "graphml", "hyperedge"};
  return static_cast<Tag>(std::ranges::find(names, name) - names.begin());
}

class GraphmlReader : public XmlReader {
 public:
  GraphmlReader(const Source& source, InstanceBuilder& builder) : XmlReader({}), source_(source), builder_(builder) {}

  Source read() {
    finish(source_.text);
    if (!rows_) fail("holds no graph");
    rows_->finish(!commodities_.empty());
    if (!groups_.empty() && !builder_.options().groups) {
      const Source& groups = builder_.keep({source_.name + " (groups)", std::move(groups_)});
      holds_groups(groups) ? read_table(groups, Table::groups, builder_) : of_graph_ignored_.push_back("groups");
    }
    if (!of_graph_ignored_.empty())
      warn(of_graph_.offset,
           fmt::format("ignored graph attributes: {}", listed_titles(of_graph_ignored_, most_ignored_names)));
    if (first_plain_line_ && !has_arrow_ && !builder_.options().direction) {
      warn(*first_plain_line_,
           "the edges are drawn without arrows, but each is one-way in the file; with --direction shared, it is used "
           "both ways");
    }
    if (first_back_arrow_ && builder_.options().direction.value_or(Direction::one_way) == Direction::one_way) {
      warn(*first_back_arrow_,
           "this edge, like any other so drawn, has an arrowhead at its source, but runs only from its source to its "
           "target; reverse it in the editor, or give --direction shared to use every edge both ways");
    }
    return {source_.name + " (commodities)", std::move(commodities_)};
  }

 private:
  /// The columns that yEd's drawing fills.
  struct Drawn {
    std::optional<std::size_t> label;
    std::optional<std::size_t> x;
    std::optional<std::size_t> y;
  };

  [[noreturn]] void fail(const std::string& cause) const override { source_.fail(offset(), cause); }
  void warn(std::size_t at, const std::string& cause) const { source_.warn(builder_.options(), at, cause); }
  [[nodiscard]] bool inside(Tag tag) const { return !path_.empty() && path_.back() == tag; }

  void open(std::string_view name, const XmlAttributes& attributes) override {
    Tag tag = tag_named(name);
    if (path_.empty() && tag != Tag::graphml) fail(fmt::format("is not GraphML: its root is {}", excerpt(name)));
    const bool known =
        inside(Tag::graphml) || inside(Tag::graph) || inside(Tag::node) || inside(Tag::edge) || inside(Tag::key);
    if (known && tag == Tag::hyperedge) fail("holds a hyperedge, but an arc has two ends");
    if (known && tag == Tag::graph && (rows_ || !inside(Tag::graphml)))
      fail("holds a second or a nested graph; in yEd, ungroup the nodes");
    if (inside(Tag::graphml) && tag == Tag::graph) {
      begin_graph(attributes);
    } else if (inside(Tag::graphml) && tag == Tag::key && !rows_) {
      declare(attributes);
    } else if (inside(Tag::graph) && (tag == Tag::node || tag == Tag::edge)) {
      begin_element(tag == Tag::edge, attributes);
    } else if (known && tag == Tag::data) {
      key_ = attributes["key"];
    } else if (!path_.empty() && !(inside(Tag::key) && tag == Tag::fallback)) {
      tag = drawn_ != nullptr ? read_drawing(name, attributes) : Tag::other;
    }
    path_.push_back(tag);
    if (tag != Tag::other) text_.clear();
  }

  void declare(const XmlAttributes& attributes) {
    const std::string_view id = attributes["id"];
    const std::string_view domain = attributes["for"];
    const bool is_for_all = domain.empty() || domain == "all";
    is_drawing_ = is_drawing_ || !attributes["yfiles.type"].empty() || !attributes.prefixed("attr.uri").empty();
    declared_.clear();
    for (const auto& [owner, table] :
         {std::pair("node", &of_nodes_), std::pair("edge", &of_edges_), std::pair("graph", &of_graph_)}) {
      if (!is_for_all && domain != owner && (table != &of_graph_ || domain != "graphml")) continue;
      if (table->titles.empty()) table->offset = offset();
      declared_.emplace_back(
          table, table->declare(id, attributes["attr.name"].empty() ? id : attributes["attr.name"], is_for_all));
    }
  }

  void begin_graph(const XmlAttributes& attributes) {
    is_undirected_ = attributes["edgedefault"] == "undirected";
    if (is_drawing_) {
      drawn_node_.label = of_nodes_.column_named("label");
      drawn_edge_.label = of_edges_.column_named("label");
      if (const ColumnMap stated(Table::nodes, of_nodes_.titles, builder_.notes().choices());
          !stated.has(Field::x) && !stated.has(Field::y)) {
        drawn_node_.x = of_nodes_.column_named("x");
        drawn_node_.y = of_nodes_.column_named("y");
      }
    }
    rows_.emplace(source_, of_nodes_, of_edges_, builder_);
  }

  void begin_element(bool is_edge, const XmlAttributes& attributes) {
    element_.offset = offset();
    element_.id = attributes["id"];
    element_.source = attributes["source"];
    element_.target = attributes["target"];
    const std::string_view directed = attributes["directed"];
    element_.is_undirected = directed.empty() ? is_undirected_ : directed == "false" || directed == "0";
    element_.values = (is_edge ? of_edges_ : of_nodes_).defaults;
    is_given_.assign(element_.values.size(), false);
    if (is_drawing_) drawn_ = is_edge ? &drawn_edge_ : &drawn_node_;
  }

  Tag read_drawing(std::string_view name, const XmlAttributes& attributes) {
    if (name == "Geometry" && drawn_->x) {
      const auto centre = [&](const char* corner, const char* size) {
        return parse_number(attributes[corner]).value_or(0) + parse_number(attributes[size]).value_or(0) / 2;
      };
      element_.values[*drawn_->x] = fmt::to_string(centre("x", "width"));
      element_.values[*drawn_->y] = fmt::to_string(0 - centre("y", "height"));  // A drawing's y grows downwards.
    } else if (name == "Arrows" && !element_.is_undirected) {
      has_arrow_ = has_arrow_ || attributes["source"] != "none" || attributes["target"] != "none";
      if (!first_plain_line_) first_plain_line_ = element_.offset;
      const bool points_back = !attributes["source"].empty() && attributes["source"] != "none";
      if (points_back && !first_back_arrow_) first_back_arrow_ = element_.offset;
    } else if (name == "Label") {
      take_label(attributes["Text"]);
    }
    return name == "NodeLabel" || name == "EdgeLabel" || name == "Label.Text" ? Tag::drawn_label : Tag::other;
  }

  void take_label(std::string_view text) {
    if (std::string& label = element_.values[*drawn_->label]; label.empty()) label = trimmed(text);
  }

  void collect(std::string_view text) override {
    if (inside(Tag::data) || inside(Tag::fallback) || inside(Tag::drawn_label)) text_ += text;
  }

  void close(std::string_view /*name*/) override {
    const Tag tag = path_.back();
    path_.pop_back();
    if (tag == Tag::node || tag == Tag::edge) drawn_ = nullptr;
    if (tag == Tag::node) rows_->add_node(element_);
    if (tag == Tag::edge) rows_->add_edge(element_);
    if (tag == Tag::drawn_label) take_label(std::exchange(text_, {}));
    if (tag == Tag::fallback) {
      for (const auto& [table, column] : declared_) table->defaults[column] = text_;
    }
    if (tag == Tag::data) store();
  }

  void store() {
    const bool is_of_element = inside(Tag::node) || inside(Tag::edge);
    const char* owner = inside(Tag::node) ? "node" : inside(Tag::edge) ? "edge" : "graph";
    const GraphmlAttributes& table = inside(Tag::node) ? of_nodes_ : inside(Tag::edge) ? of_edges_ : of_graph_;
    const std::optional<std::size_t> column = table.column_of(key_);
    if (!column) {
      if (!trimmed(text_).empty())
        warn_once(fmt::format("no key {} is declared for the {}, so its data is ignored", excerpt(key_), owner));
    } else if (!is_of_element) {
      store_for_graph(table.titles[*column]);
    } else {
      if (is_given_[*column] && element_.values[*column] != text_)
        warn_once(fmt::format("this {} has {} twice, and the last is read", owner, excerpt(table.titles[*column])));
      is_given_[*column] = true;
      element_.values[*column] = text_;
    }
  }

  void store_for_graph(const std::string& name) {
    if (name == "commodities") {
      commodities_ = text_;
    } else if (name == "groups") {
      groups_ = trimmed(text_);
    } else if (name == "no_crossings") {
      builder_.layout().state_no_crossings(trimmed(text_), {&source_, offset()});
    } else if (name == "crs" && ReferenceSystem::named(trimmed(text_))) {
      builder_.coordinates().state(trimmed(text_), {&source_, offset()});  // As OSMnx writes it.
    } else if (name != "name" && !trimmed(text_).empty()) {
      of_graph_ignored_.push_back(name);
    }
  }

  void warn_once(const std::string& cause) {
    if (warned_.size() < most_ignored_names && warned_.insert(cause).second) warn(offset(), cause);
  }

  const Source& source_;
  InstanceBuilder& builder_;
  std::vector<Tag> path_;  ///< The open elements; `other` for any that is not read.
  GraphmlAttributes of_nodes_;
  GraphmlAttributes of_edges_;
  GraphmlAttributes of_graph_;
  std::vector<std::pair<GraphmlAttributes*, std::size_t>> declared_;  ///< The columns of the last key.
  std::optional<GraphmlRows> rows_;                                   ///< From the start of the graph.
  GraphElement element_;
  std::vector<bool> is_given_;
  std::string key_;
  std::string text_;
  std::string commodities_;
  std::string groups_;
  std::vector<std::string> of_graph_ignored_;
  std::set<std::string> warned_;
  bool is_undirected_ = false;
  bool is_drawing_ = false;
  Drawn drawn_node_;
  Drawn drawn_edge_;
  const Drawn* drawn_ = nullptr;  ///< Inside an element of a drawing.
  std::optional<std::size_t> first_plain_line_;
  std::optional<std::size_t> first_back_arrow_;
  bool has_arrow_ = false;
};

}  // namespace

Source read_graphml(const Source& source, InstanceBuilder& builder) { return GraphmlReader(source, builder).read(); }

std::optional<std::string> declared_encoding(const Source& source) {
  const std::string_view declaration = std::string_view(source.text).substr(0, source.text.find('>'));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (!declaration.starts_with("<?xml") || open == std::string_view::npos) return std::nullopt;
  return std::string(declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1));
}

}  // namespace ndcl
