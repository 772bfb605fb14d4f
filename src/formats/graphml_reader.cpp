#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <exception>
#include <map>
#include <memory>

#include "formats/readers.hpp"
#include "io/json_file.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

enum class Tag { data, edge, node, key, fallback, graph, graphml, hyperedge, other };

Tag tag_named(std::string_view name) {
  constexpr std::array<std::string_view, 8> names = {"data",    "edge",  "node",    "key",
                                                     "default", "graph", "graphml", "hyperedge"};
  return static_cast<Tag>(std::ranges::find(names, name) - names.begin());
}

std::string_view xml_attribute(const char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (name.front() == attributes[0][0] && name == attributes[0]) return attributes[1];
  }
  return {};
}

class GraphmlReader {
 public:
  GraphmlReader(const Source& source, InstanceBuilder& builder)
      : source_(source), builder_(builder), parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {}

  Source read() {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** rest) { guard(self, &GraphmlReader::open, name, rest); },
        [](void* self, const char* /*name*/) { guard(self, &GraphmlReader::close); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guard(self, &GraphmlReader::collect, std::string_view(text, size));
    });
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int declares) {
      if (declares != 0)
        guard(self, &GraphmlReader::fail, "declares entities or elements of its own, which are not read");
    });
    std::string_view text = source_.text;
    do {
      const std::string_view part = text.substr(0, std::size_t{1} << 22);
      text.remove_prefix(part.size());
      if (XML_Parse(parser_.get(), part.data(), static_cast<int>(part.size()), text.empty() ? 1 : 0) != 0) continue;
      if (error_) std::rethrow_exception(error_);
      fail(fmt::format("is not valid XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    } while (!text.empty());
    if (graphs_ == 0) fail("holds no graph");
    // For a multigraph, networkx writes each edge's key as its id, and those repeat.
    if (!own_ids_) builder_.drop_repeated_arc_ids();
    return {source_.name + " (commodities)", std::move(commodities_)};
  }

 private:
  struct Key {
    std::string name;
    std::optional<Heading> on_nodes;
    std::optional<Heading> on_edges;
  };
  struct Element {
    ByField<std::string> texts;
    ByField<std::optional<std::size_t>> ranks;
  };

  /// An exception must not pass through Expat, which is C.
  template <class Method, class... Arguments>
  static void guard(void* self, Method method, const Arguments&... arguments) {
    GraphmlReader& reader = *static_cast<GraphmlReader*>(self);
    try {
      if (!reader.error_) (reader.*method)(arguments...);
    } catch (...) {
      reader.error_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] std::size_t offset() const { return std::max<XML_Index>(0, XML_GetCurrentByteIndex(parser_.get())); }
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset(), cause); }
  [[nodiscard]] bool inside(Tag tag) const { return !path_.empty() && path_.back() == tag; }

  void open(std::string_view name, const char** attributes) {
    name.remove_prefix(name.find(':') + 1);
    Tag tag = tag_named(name);
    const auto get = [&](std::string_view attribute) { return xml_attribute(attributes, attribute); };
    if (path_.empty() && tag != Tag::graphml) fail(fmt::format("is not GraphML: its root is {}", excerpt(name)));
    if (path_.size() == deepest_nesting) fail(fmt::format("is nested more than {} deep", deepest_nesting));
    const bool known =
        inside(Tag::graphml) || inside(Tag::graph) || inside(Tag::node) || inside(Tag::edge) || inside(Tag::key);
    if (known && tag == Tag::hyperedge) fail("holds a hyperedge, but an arc has two ends");
    if (known && tag == Tag::graph && (graphs_++ > 0 || !inside(Tag::graphml)))
      fail("holds a second or a nested graph");
    if (inside(Tag::graphml) && tag == Tag::graph) {
      directed_ = get("edgedefault") != "undirected";
    } else if (inside(Tag::graphml) && tag == Tag::key) {
      declare(get("id"), get("attr.name").empty() ? get("id") : get("attr.name"), get("for"));
    } else if (inside(Tag::graph) && (tag == Tag::node || tag == Tag::edge)) {
      begin_element(tag == Tag::edge, attributes);
    } else if (known && tag == Tag::data) {
      const auto found = keys_.find(get("key"));
      key_ = found == keys_.end() ? nullptr : &found->second;
    } else if (!path_.empty() && !(inside(Tag::key) && tag == Tag::fallback)) {
      tag = Tag::other;
    }
    path_.push_back(tag);
    if (tag != Tag::other) text_.clear();
  }

  void declare(std::string_view id, std::string_view name, std::string_view domain) {
    Key key{std::string(name), {}, {}};
    const bool all = domain.empty() || domain == "all";
    if (all || domain == "node") key.on_nodes = match_heading(Table::nodes, name);
    if (all || domain == "edge") key.on_edges = match_heading(Table::arcs, name);
    if (key.on_edges && (key.on_edges->field == Field::from || key.on_edges->field == Field::to)) key.on_edges.reset();
    key_ = &(keys_[std::string(id)] = std::move(key));
  }

  void begin_element(bool edge, const char** attributes) {
    const Table table = edge ? Table::arcs : Table::nodes;
    for (const FieldName& known : fields_of(table))
      element_.texts[known.field] = (edge ? edge_defaults_ : node_defaults_).texts[known.field];
    element_.ranks = {};
    element_offset_ = offset();
    id_ = xml_attribute(attributes, "id");
    element_.texts[Field::from] = xml_attribute(attributes, "source");
    element_.texts[Field::to] = xml_attribute(attributes, "target");
    const std::string_view directed = xml_attribute(attributes, "directed");
    both_ways_ = directed.empty() ? !directed_ : directed == "false" || directed == "0";
  }

  void collect(std::string_view text) {
    if (inside(Tag::data) || inside(Tag::fallback)) text_ += text;
  }

  void store(Element& element, const std::optional<Heading>& heading) const {
    if (!heading || element.ranks[heading->field].value_or(heading->rank) < heading->rank) return;
    element.ranks[heading->field] = heading->rank;
    element.texts[heading->field] = heading->field == Field::id ? text_ : trimmed(text_);
  }

  void close() {
    const Tag tag = path_.back();
    path_.pop_back();
    if (tag == Tag::node || tag == Tag::edge) return add_element(tag == Tag::edge);
    if (key_ == nullptr) return;
    if (tag == Tag::fallback) {
      store(node_defaults_, key_->on_nodes);
      store(edge_defaults_, key_->on_edges);
    } else if (tag == Tag::data && (inside(Tag::node) || inside(Tag::edge))) {
      store(element_, inside(Tag::node) ? key_->on_nodes : key_->on_edges);
    } else if (tag == Tag::data && key_->name == "commodities") {
      commodities_ = text_;
    }
  }

  // A node's id is the one that the edges use, and a name in its data is a label. An edge's data may hold its id.
  void add_element(bool edge) {
    Record record{&source_, element_offset_};
    std::ranges::copy(element_.texts.values, record.cells.values.begin());
    const std::string& stated = element_.texts[Field::id];
    own_ids_ = own_ids_ || (edge && !stated.empty());
    if (!edge || stated.empty()) record.cells[Field::id] = id_;
    builder_.add(edge ? Table::arcs : Table::nodes, record);
    if (!edge && !stated.empty()) builder_.label_node(stated);
    if (!edge || !both_ways_) return;
    // An undirected edge has no way of its own for --direction one-way to keep.
    const std::optional<Direction> all = builder_.options().direction;
    if (all ? all != Direction::one_way : direction_named(record.cells[Field::direction]).has_value()) return;
    if (!std::exchange(warned_, true)) {
      source_.warn(builder_.options(), element_offset_,
                   "each undirected edge is read as two arcs, built and paid for apart; with --direction shared, it is "
                   "one arc that is used both ways");
    }
    const std::string back = record.cells[Field::id].empty() ? "" : std::string(record.cells[Field::id]) + " (back)";
    record.cells[Field::id] = back;
    std::swap(record.cells[Field::from], record.cells[Field::to]);
    builder_.add(Table::arcs, record);
    builder_.links().mark_way_back();
  }

  const Source& source_;
  InstanceBuilder& builder_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr error_;
  std::vector<Tag> path_;  ///< The open elements; `other` for any that is not read.
  std::map<std::string, Key, std::less<>> keys_;
  const Key* key_ = nullptr;
  std::string text_;
  std::string id_;
  std::string commodities_;
  Element element_;
  Element node_defaults_;
  Element edge_defaults_;
  std::size_t element_offset_ = 0;
  int graphs_ = 0;
  bool directed_ = true;
  bool both_ways_ = false;
  bool own_ids_ = false;
  bool warned_ = false;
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
