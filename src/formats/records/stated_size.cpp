#include "formats/records/stated_size.hpp"

#include <functional>

#include "formats/columns/units.hpp"
#include "formats/json_events.hpp"
#include "model/name_index.hpp"
#include "model/numbers/exact.hpp"

namespace ndcl {
namespace {

class SizeListReader : public JsonEvents {
 public:
  SizeListReader(const Record& arc, const ReadOptions& options, std::set<std::string>& warned)
      : arc_(arc), options_(options), warned_(warned) {}

  std::vector<StatedSize> read() {
    if (!arc_.cells[Field::sizes].starts_with('[')) misplaced();
    parse(arc_.cells[Field::sizes]);
    return std::move(sizes_);
  }

  bool null() override { return depth_ > 1 || value("null"); }
  bool boolean(bool truth) override { return value(truth ? "true" : "false"); }
  bool start_array(std::size_t /*size*/) override { return open(depth_ == 0); }
  bool end_array() override { return --depth_ >= 0; }

  bool start_object(std::size_t /*size*/) override {
    if (depth_ == 1) {
      size_ = {arc_.source, here().offset};
      given_ = {};
    }
    return open(depth_ == 1);
  }
  bool end_object() override {
    if (--depth_ == 1) sizes_.push_back(read_size(size_));
    return true;
  }

  bool key(string_t& name) override {
    if (depth_ > 2) return true;
    const std::optional<Heading> heading = match_with_unit(Table::sizes, name);
    field_ = heading && heading->field != Field::arc ? std::optional(heading->field) : std::nullopt;
    if (!field_ && warned_.size() < most_ignored_names && warned_.insert(name).second)
      here().warn(options_, fmt::format("the key {} of a size is ignored", excerpt(name)));
    if (field_ && std::exchange(given_[*field_], true))
      here().fail(fmt::format("the '{}' of this size is given twice", name_of(Table::sizes, *field_)));
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    here().fail("the list of sizes " + describe_syntax_error(error));
  }

 private:
  /// A list that was unescaped is no longer part of the file's text, and has only its arc's line.
  [[nodiscard]] Place here() const {
    const std::string& file = arc_.source->text;
    const std::less<const char*> before;
    const bool is_in_file = !before(position(), file.data()) && before(position(), file.data() + file.size());
    return {arc_.source, is_in_file ? static_cast<std::size_t>(position() - file.data()) : arc_.offset};
  }

  [[noreturn]] void misplaced() const {
    if (depth_ == 2)
      here().fail(fmt::format("the '{}' of a size must be a single value", name_of(Table::sizes, *field_)));
    here().fail(fmt::format(R"(the sizes {} are not a list such as [{{"capacity": 10, "fixed_cost": 4}}])",
                            excerpt(arc_.cells[Field::sizes])));
  }

  bool open(bool expected) {
    if (!expected && (depth_ < 2 || field_)) misplaced();
    ++depth_;
    return true;
  }

  bool value(std::string_view text) override {
    if (depth_ < 2) misplaced();
    if (field_) size_.cells[*field_] = texts_[*field_] = text;
    return true;
  }

  const Record& arc_;
  const ReadOptions& options_;
  std::set<std::string>& warned_;
  std::int64_t depth_ = 0;      ///< 1 in the list, 2 in a size.
  std::optional<Field> field_;  ///< None under a key that is ignored.
  Record size_;
  ByField<std::string> texts_;
  ByField<bool> given_;
  std::vector<StatedSize> sizes_;
};

}  // namespace

StatedSize read_size(const Record& record) {
  const Cells cells{Table::sizes, record};
  const Place place = record.place();
  const auto cost = [&](Field field) {
    const double value = cells.number(field);
    if (value < 0 || value > limits::magnitude)
      cells.fail(field, fmt::format("of this size is not from 0 to {:g}", limits::magnitude));
    return value;
  };
  if (record.cells[Field::id].size() > limits::text_bytes)
    place.fail(fmt::format("the id of this size is longer than {} bytes", limits::text_bytes));
  if (record.cells[Field::capacity].empty()) place.fail("this size has no 'capacity'; give a number, or 'unlimited'");
  if (record.cells[Field::fixed_cost].empty() && record.cells[Field::cost_per_length].empty())
    place.fail("this size has no 'fixed_cost' and no 'cost_per_length'");
  const Size size{cells.number(Field::capacity),
                  cost(Field::fixed_cost),
                  cells.whole_number(Field::max_units),
                  std::string(record.cells[Field::id]),
                  cells.number(Field::second_capacity, unlimited_capacity),
                  std::string(record.cells[Field::returning_fleet])};
  if (size.second_capacity < 0) cells.fail(Field::second_capacity, "of this size is negative");
  if (size.capacity <= 0) cells.fail(Field::capacity, "of this size is not above 0");
  if (size.max_units < 0) cells.fail(Field::max_units, "of this size is negative");
  return {size, cost(Field::cost_per_length), place};
}

std::vector<StatedSize> read_size_list(const Record& arc, const ReadOptions& options, std::set<std::string>& warned) {
  return SizeListReader(arc, options, warned).read();
}

bool looks_like_size_list(std::string_view text) {
  const auto names = [&](std::string_view key) { return text.find(key) != std::string_view::npos; };
  return text.starts_with('[') && (trimmed(text.substr(1)) == "]" || names("capacity") || names("fixed_cost"));
}

std::vector<Size> priced_sizes(const std::vector<const StatedSize*>& stated, std::string_view arc, double length) {
  if (std::ssize(stated) > limits::sizes)
    stated[limits::sizes]->place.fail(fmt::format("arc {} has more than the limit of {} sizes", arc, limits::sizes));
  std::vector<Size> sizes;
  sizes.reserve(stated.size());
  for (const StatedSize* entry : stated) {
    Size& size = sizes.emplace_back(entry->size);
    if (size.id.empty()) size.id = std::to_string(sizes.size());
    if (entry->cost_per_length == 0) continue;
    size.fixed_cost = (Exact(size.fixed_cost) + Exact(entry->cost_per_length) * Exact(length)).nearest();
    if (size.fixed_cost <= limits::magnitude) continue;
    entry->place.fail(fmt::format("on arc {}, of length {}, this size costs more than the limit of {:g}", arc, length,
                                  limits::magnitude));
  }
  if (const std::size_t index = first_repeated_id(sizes); index < sizes.size())
    stated[index]->place.fail(fmt::format("arc {} has two sizes with the id {}", arc, excerpt(sizes[index].id)));
  return sizes;
}

}  // namespace ndcl
