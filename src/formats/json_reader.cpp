#include <fmt/format.h>

#include <charconv>
#include <iterator>
#include <set>

#include "formats/readers.hpp"
#include "io/json_file.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

constexpr int instance_version = 1;
constexpr std::size_t most_ignored_keys = 8;

/// An iterator that shows how far the parser has read.
struct TrackedText {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  TrackedText& operator++() {
    *last = at++;
    return *this;
  }
  bool operator==(const TrackedText&) const = default;

  const char* at;
  const char** last;
};

/// Streams the rows into the builder: a tree of a large instance would take ten times the text's memory.
class JsonInstanceReader : public nlohmann::json::json_sax_t {
 public:
  JsonInstanceReader(const Source& source, InstanceBuilder& builder) : source_(source), builder_(builder) {}

  void read() {
    const std::string& text = source_.text;
    nlohmann::json::sax_parse(TrackedText{text.data(), &position_}, TrackedText{text.data() + text.size(), &position_},
                              this);
    for (const char* needed : {"format", "version", "arcs", "commodities"}) {
      if (seen_.contains(needed) || (needed[0] == 'c' && builder_.options().commodities)) continue;
      source_.fail(0,
                   fmt::format("\"{}\" is missing; an instance has \"format\": \"ndcl-instance\", \"version\": 1, and "
                               "the lists \"arcs\" and \"commodities\"",
                               needed));
    }
  }

  bool null() override { return skipping() || depth_ == 3 || (depth_ == 1 && key_ == "capacity") || value("null"); }
  bool boolean(bool truth) override {
    if (!skipping()) fail(fmt::format("expected a number or a name, but found {}", truth));
    return true;
  }
  bool number_integer(number_integer_t number) override { return value(fmt::format_int(number).c_str()); }
  bool number_unsigned(number_unsigned_t number) override { return value(fmt::format_int(number).c_str()); }
  bool number_float(number_float_t number, const string_t& /*text*/) override {
    // The parser's own text has the locale's decimal mark.
    std::array<char, 32> text{};
    return value({text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr});
  }
  bool string(string_t& text) override { return value(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }

  bool start_object(std::size_t /*size*/) override {
    if (!open(depth_ == 0 || depth_ == 2)) return true;
    record_.offset = offset();
    record_.cells = {};
    ranks_ = {};
    return true;
  }
  bool start_array(std::size_t /*size*/) override {
    open(depth_ == 1 && table_);
    return true;
  }
  bool end_array() override { return close(); }
  bool end_object() override {
    if (depth_ == 3 && skip_from_ >= 3) builder_.add(*table_, record_);
    return close();
  }

  bool key(string_t& name) override {
    if (skip_from_ < depth_) return true;
    skip_from_ = no_skip;
    if (depth_ == 1) return top_key(name);
    const std::optional<Heading> heading = match_heading(*table_, name);
    if (!heading || (ranks_[heading->field] && *ranks_[heading->field] < heading->rank)) return ignore(name);
    if (ranks_[heading->field] == heading->rank) fail(fmt::format("{} is given twice", excerpt(name)));
    field_ = heading->field;
    ranks_[field_] = heading->rank;
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    fail(describe_syntax_error(error));
  }

 private:
  static constexpr int no_skip = deepest_nesting + 1;

  [[nodiscard]] std::size_t offset() const { return position_ == nullptr ? 0 : position_ - source_.text.data(); }
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset(), cause); }
  [[nodiscard]] bool skipping() const { return skip_from_ <= depth_; }

  [[noreturn]] void misplaced() const {
    if (depth_ == 0) fail("expected an object with the lists \"arcs\" and \"commodities\"");
    if (depth_ == 1) fail(fmt::format("\"{}\" must be {}", key_, table_ ? "a list" : "a single value"));
    if (depth_ == 2) fail(fmt::format("each of the \"{}\" must be an object", key_));
    fail(fmt::format("\"{}\" must be a single value", name_of(*table_, field_)));
  }

  /// False inside a value that is skipped.
  bool open(bool expected) {
    const bool skipped = skipping();
    if (!skipped && !expected) misplaced();
    if (++depth_ > deepest_nesting) fail(fmt::format("is nested more than {} deep", deepest_nesting));
    return !skipped;
  }

  bool close() {
    if (skip_from_ == depth_--) skip_from_ = no_skip;
    return true;
  }

  bool ignore(const std::string& name) {
    skip_from_ = depth_;
    if (ignored_.size() < most_ignored_keys && ignored_.insert(name).second) {
      source_.warn(builder_.options(), offset(), fmt::format("the key {} is ignored", excerpt(name)));
    }
    return true;
  }

  bool top_key(const std::string& name) {
    key_ = name;
    table_.reset();
    for (const Table table : {Table::nodes, Table::arcs, Table::commodities}) {
      if (name == name_of(table)) table_ = table;
    }
    if (!table_ && name != "format" && name != "version" && name != "capacity") return ignore(name);
    if (!seen_.insert(name).second) fail(fmt::format("\"{}\" is given twice", name));
    if (table_ == Table::commodities && builder_.options().commodities) skip_from_ = depth_;
    return true;
  }

  bool value(std::string_view text) {
    if (skipping()) return true;
    if (depth_ == 3) {
      record_.cells[field_] = texts_[field_] = text;
    } else if (depth_ == 2 && table_ == Table::nodes) {
      builder_.add(Table::nodes, {&source_, offset(), {{text}}});
    } else if (depth_ != 1 || table_) {
      misplaced();
    } else if (key_ == "format") {
      if (text != "ndcl-instance") fail(fmt::format("the format is {}, not 'ndcl-instance'", excerpt(text)));
    } else if (const std::optional<double> number = parse_number(text); key_ == "version") {
      if (number != instance_version)
        fail(fmt::format("this ndcl reads version {}, not {}", instance_version, excerpt(text)));
    } else {
      if (!(number >= 0)) fail(fmt::format("the capacity {} is not a number of 0 or more", excerpt(text)));
      builder_.set_default_capacity(*number);
    }
    return true;
  }

  const Source& source_;
  InstanceBuilder& builder_;
  const char* position_ = nullptr;
  int depth_ = 0;            ///< 1 in the instance, 2 in a list, 3 in a row.
  int skip_from_ = no_skip;  ///< The depth of the key whose value is skipped.
  std::string key_;
  std::optional<Table> table_;
  Field field_ = Field::id;
  Record record_{&source_};
  ByField<std::string> texts_;
  ByField<std::optional<std::size_t>> ranks_;
  std::set<std::string> seen_;
  std::set<std::string> ignored_;
};

}  // namespace

void read_json_instance(const Source& source, InstanceBuilder& builder) { JsonInstanceReader(source, builder).read(); }

}  // namespace ndcl
