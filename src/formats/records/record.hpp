#pragma once

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/columns/field_source.hpp"
#include "formats/records/node_names.hpp"
#include "formats/records/schema.hpp"
#include "formats/tables/cell_text.hpp"
#include "io/source.hpp"
#include "io/text_file.hpp"

namespace ndcl {

/// Where something stands in a file.
struct Place {
  [[nodiscard]] std::string name() const { return source->where(offset); }
  [[nodiscard]] std::string message(const std::string& cause) const { return name() + ": " + cause; }
  [[noreturn]] void fail(const std::string& cause) const { source->fail(offset, cause); }
  void warn(const ReadOptions& options, const std::string& cause) const { source->warn(options, offset, cause); }

  const Source* source = nullptr;
  std::size_t offset = 0;
};

/// A further name by which a commodity may call a node.
struct Label {
  std::string_view text;
  std::string_view title;  ///< Of its column.
  bool rivals_id = false;  ///< A name that is one node's id and another's label is an error, and not the first node.
};

/// A field whose formula has the row's distance, and so must wait until all nodes are known. Its cell says 0 until
/// then.
struct PendingField {
  Field field;
  const FieldSource* source;
  std::vector<Quotient> cells;
};

/// One node, arc, size, commodity or change as text. A field that is empty is absent.
struct Record {
  const Source* source = nullptr;
  std::size_t offset = 0;
  ByField<std::string_view> cells{};
  /// For numbers that are not written as programs write them. It may throw.
  std::function<std::optional<double>(std::string_view)> read_number{};
  /// In place of the source and the offset, where those are not known. It throws.
  std::function<void(const std::string&)> blame{};
  ByField<bool> is_chosen{};    ///< An option names its column, so the column means the field.
  ByField<bool> is_computed{};  ///< It is written as programs write numbers, whatever the file does.
  bool is_undirected = false;
  bool shows_blanks = false;  ///< Its empty cells were left blank in a table, and not left out for their defaults.
  std::vector<Label> labels{};
  std::vector<PendingField> pending{};

  [[nodiscard]] Place place() const { return {source, offset}; }
};

/// The typed values of a record.
struct Cells {
  Table table;
  const Record& record;

  [[nodiscard]] std::string describe(Field field, std::string_view cause) const {
    return fmt::format("the {} {} {}", name_of(table, field), excerpt(record.cells[field]), cause);
  }

  [[noreturn]] void fail(Field field, std::string_view cause) const {
    const std::string text = describe(field, cause);
    if (record.blame) record.blame(text);
    record.source->fail(record.offset, text);
  }

  /// None if the text is not a number.
  [[nodiscard]] std::optional<double> find_number(Field field) const {
    const std::string_view text = record.cells[field];
    const std::optional<double> value =
        record.read_number && !record.is_computed[field] ? record.read_number(text) : parse_number(text);
    if (value && !std::isnan(*value)) return value;
    if (may_be_unlimited(field) && is_unlimited(text)) return unlimited_capacity;
    return std::nullopt;
  }

  /// None if the text is not a number from 0 to `most`.
  [[nodiscard]] std::optional<double> find_amount(Field field, double most) const {
    const std::optional<double> value = find_number(field);
    return value >= 0 && value <= most ? value : std::nullopt;
  }

  [[nodiscard]] double number(Field field, double otherwise = 0) const {
    if (record.cells[field].empty()) return otherwise;
    if (const std::optional<double> value = find_number(field)) return *value;
    fail(field, "is not a number");
  }

  /// That of a declared field, in its own type.
  template <class Declared>
  [[nodiscard]] auto value_of(const Declared& field) const {
    const bool is_absent = record.cells[field.field].empty();
    if constexpr (Declared::is_whole) {
      return is_absent ? std::nullopt : std::optional(whole_number(field.field));
    } else {
      return is_absent ? std::nullopt : std::optional(number(field.field));
    }
  }

  [[nodiscard]] std::int64_t whole_number(Field field) const {
    const std::string_view text = record.cells[field];
    std::int64_t exact = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exact);
    if (error == std::errc() && end == text.data() + text.size()) return exact;
    const double value = number(field, 1);
    if (value != std::floor(value) || value < 0) fail(field, "is not a whole number of 0 or more");
    return value < 9e18 ? static_cast<std::int64_t>(value) : unlimited_units;
  }
};

}  // namespace ndcl
