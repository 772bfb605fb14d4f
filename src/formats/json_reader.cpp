#include <fmt/format.h>

#include <map>
#include <set>

#include "formats/json_events.hpp"
#include "formats/readers.hpp"
#include "io/text_file.hpp"
#include "rules/layout/formats/group_list.hpp"

namespace ndcl {
namespace {

constexpr int newest_instance_version = 3;

/// Streams the rows into the builder: a tree of a large instance would take ten times the text's memory.
class JsonInstanceReader : public JsonEvents {
 public:
  JsonInstanceReader(const Source& source, InstanceBuilder& builder) : source_(source), builder_(builder) {}

  void read() {
    parse(source_.text);
    for (const char* needed : {"format", "version", "arcs", "commodities"}) {
      if (seen_.contains(needed) || (needed[0] == 'c' && builder_.options().commodities) ||
          (needed[0] == 'a' && builder_.options().connect))
        continue;
      source_.fail(0,
                   fmt::format("\"{}\" is missing; an instance has \"format\": \"ndcl-instance\", \"version\": 1, and "
                               "the lists \"arcs\" and \"commodities\"",
                               needed));
    }
    if (version_ > 1 && !repeated_.empty()) throw InputError(repeated_);
    if (!seen_.contains("capacity") && !builder_.options().capacity && !is_stated_[Field::sizes] &&
        builder_.links().size_table().empty())
      warn_of_default(Table::arcs, Field::capacity, "every arc's capacity is unlimited");
    warn_of_default(Table::commodities, Field::demand, "every demand is 1");
    builder_.set_misfit(version_ > 1 ? Misfit::refused : Misfit::ignored);
    read_layout();
  }

  bool null() override {
    return skipping() || depth_ == 3 || in_layout() || (depth_ == 1 && (key_ == "capacity" || key_ == "crs")) ||
           value("null");
  }
  bool boolean(bool truth) override {
    if (in_extension() || in_layout()) return value(truth ? "true" : "false");
    if (!skipping()) fail(fmt::format("expected a number or a name, but found {}", truth));
    return true;
  }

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
    if (ranks_[heading->field] == heading->rank) {
      const std::string cause = fmt::format("{} is given twice", excerpt(name));
      if (!is_extension(heading->field)) fail(cause);
      if (repeated_.empty()) repeated_ = Place{&source_, offset()}.message(cause);
      return ignore(name);
    }
    field_ = heading->field;
    // The better key wins, whichever comes first.
    if (ranks_[field_]) report_ignored(keys_[field_]);
    ranks_[field_] = heading->rank;
    if (heading->rank > 0) keys_[field_] = name;
    is_stated_[field_] = true;
    if (field_ == Field::x && heading->rank > 0 && squeezed(name).starts_with('l'))
      builder_.coordinates().state(geographic_crs, {&source_, offset()});
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    fail(describe_syntax_error(error));
  }

 private:
  static constexpr int no_skip = deepest_nesting + 1;

  [[nodiscard]] std::size_t offset() const { return position() - source_.text.data(); }
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset(), cause); }
  [[nodiscard]] bool skipping() const { return skip_from_ <= depth_; }
  [[nodiscard]] bool in_extension() const { return depth_ == 3 && !skipping() && is_extension(field_); }

  [[nodiscard]] bool in_layout() const {
    return depth_ == 1 && !skipping() && (key_ == "groups" || key_ == "no_crossings");
  }

  /// It waits for the version, since a file from before the third may use these keys for something else.
  void read_layout() {
    for (const auto& [key, stated] : layout_) {
      try {
        if (key == "no_crossings") {
          builder_.layout().state_no_crossings(stated.nested.empty() ? stated.value : stated.nested, stated.place);
        } else if (!builder_.options().groups) {
          if (stated.nested.empty()) stated.place.fail("\"groups\" must be a list");
          read_group_list(source_, stated.nested, builder_.layout());
        }
      } catch (const InputError& error) {
        if (version_ == newest_instance_version) throw;
        if (builder_.options().on_warning)
          builder_.options().on_warning(fmt::format("{}, so the key is ignored", error.what()));
      }
    }
  }

  [[noreturn]] void misplaced() const {
    if (depth_ == 0) fail("expected an object with the lists \"arcs\" and \"commodities\"");
    if (depth_ == 1) fail(fmt::format("\"{}\" must be {}", key_, table_ ? "a list" : "a single value"));
    if (depth_ == 2) fail(fmt::format("each of the \"{}\" must be an object", key_));
    fail(fmt::format("\"{}\" must be a single value", name_of(*table_, field_)));
  }

  /// False inside a value that is skipped. An extension's list or object is skipped here, and passed on as its text.
  bool open(bool expected) {
    if (depth_ == 1 && key_ == "crs" && !skipping()) ignore(key_);  // As older GeoJSON writes it.
    if (in_extension() || in_layout()) {
      nested_ = position();
      skip_from_ = depth_;
    }
    const bool skipped = skipping();
    if (!skipped && !expected) misplaced();
    if (++depth_ > deepest_nesting) fail(fmt::format("is nested more than {} deep", deepest_nesting));
    return !skipped;
  }

  bool close() {
    if (nested_ != nullptr && depth_ == skip_from_ + 1) {
      const std::string_view text(std::exchange(nested_, nullptr), position() + 1);
      if (depth_ == 2)
        layout_[key_] = {.place = {&source_, static_cast<std::size_t>(text.data() - source_.text.data())},
                         .nested = text};
      if (depth_ == 4) record_.cells[field_] = text;
    }
    if (skip_from_ == depth_--) skip_from_ = no_skip;
    return true;
  }

  bool ignore(const std::string& name) {
    skip_from_ = depth_;
    report_ignored(name);
    return true;
  }

  void report_ignored(const std::string& name) {
    if (depth_ == 3 && !first_ignored_.contains(*table_)) first_ignored_.emplace(*table_, std::pair(offset(), name));
    if (ignored_.size() <= most_ignored_names && ignored_.insert(name).second) {
      source_.warn(builder_.options(), offset(),
                   fmt::format("the key {} is ignored{}", excerpt(name),
                               ignored_.size() > most_ignored_names ? ", and so is any further unknown key" : ""));
    }
  }

  void warn_of_default(Table table, Field field, std::string_view assumed) const {
    const auto ignored = first_ignored_.find(table);
    if (ignored == first_ignored_.end() || is_stated_[field]) return;
    source_.warn(builder_.options(), ignored->second.first,
                 fmt::format("{}; if an ignored key such as {} holds it, rename that to \"{}\"", assumed,
                             excerpt(ignored->second.second), name_of(table, field)));
  }

  bool top_key(const std::string& name) {
    key_ = name;
    table_.reset();
    for (const Table table : {Table::nodes, Table::arcs, Table::commodities}) {
      if (name == name_of(table)) table_ = table;
    }
    if (!table_ && name != "format" && name != "version" && name != "capacity" && name != "crs" && !in_layout())
      return ignore(name);
    if (!seen_.insert(name).second) fail(fmt::format("\"{}\" is given twice", name));
    if (table_ == Table::commodities && builder_.options().commodities) skip_from_ = depth_;
    return true;
  }

  bool value(std::string_view text) override {
    if (skipping()) return true;
    if (depth_ == 3) {
      record_.cells[field_] = texts_[field_] = text;
    } else if (depth_ == 2 && table_ == Table::nodes) {
      builder_.add(Table::nodes, {&source_, offset(), {{text}}});
    } else if (depth_ != 1 || table_) {
      misplaced();
    } else if (in_layout()) {
      layout_[key_] = {.place = {&source_, offset()}, .value = std::string(text)};
    } else if (key_ == "crs") {
      builder_.coordinates().state(text, {&source_, offset()});
    } else if (key_ == "format") {
      if (text != "ndcl-instance") fail(fmt::format("the format is {}, not 'ndcl-instance'", excerpt(text)));
    } else if (const std::optional<double> number = parse_number(text); key_ == "version") {
      if (number != 1 && number != 2 && number != newest_instance_version)
        fail(fmt::format("this ndcl reads versions up to {}, not {}", newest_instance_version, excerpt(text)));
      version_ = static_cast<int>(*number);
    } else {
      if (!(number >= 0)) fail(fmt::format("the capacity {} is not a number of 0 or more", excerpt(text)));
      builder_.set_default_capacity(*number);
    }
    return true;
  }

  /// The value of "groups" or "no_crossings".
  struct LayoutKey {
    Place place{};
    std::string value{};
    std::string_view nested{};  ///< If it is a list or an object.
  };

  const Source& source_;
  std::map<std::string, LayoutKey> layout_;
  InstanceBuilder& builder_;
  int version_ = 1;
  const char* nested_ = nullptr;  ///< Where the list or object of an extension begins.
  std::string repeated_;          ///< The error for an extension that is given twice, which version 1 allows.
  int depth_ = 0;                 ///< 1 in the instance, 2 in a list, 3 in a row.
  int skip_from_ = no_skip;       ///< The depth of the key whose value is skipped.
  std::string key_;
  std::optional<Table> table_;
  Field field_ = Field::id;
  Record record_{&source_};
  ByField<std::string> texts_;
  ByField<std::optional<std::size_t>> ranks_;
  ByField<std::string> keys_;  ///< Of the row's fields that came by a synonym.
  ByField<bool> is_stated_;
  std::map<Table, std::pair<std::size_t, std::string>> first_ignored_;  ///< Its offset and its key.
  std::set<std::string> seen_;
  std::set<std::string> ignored_;
};

}  // namespace

void read_json_instance(const Source& source, InstanceBuilder& builder) { JsonInstanceReader(source, builder).read(); }

}  // namespace ndcl
