#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/column_map.hpp"
#include "formats/columns/stated_units.hpp"
#include "formats/records/record.hpp"

namespace ndcl {

/// Turns the rows under some columns into records, and keeps account of what is dropped or defaulted on the way.
class RecordMaker {
 public:
  /// In a table, each row has a cell in each column. An element of a graph has only some attributes, so a rival of a
  /// field's column may stand in for it, and an attribute without any value is not missed.
  enum class Shape { table, graph };

  RecordMaker(const Source& source, ColumnMap columns, Shape shape, const ReadOptions& options,
              std::function<std::optional<double>(std::string_view)> read_number = {});

  /// It refers to the cells, and holds until the next call. Cells past the end are empty.
  Record& make(std::span<const std::string_view> cells, std::size_t offset);

  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] const ColumnMap& columns() const { return columns_; }
  /// From a row of units under the header.
  void set_units(std::span<const std::string_view> cells);

  /// Where commas do not part the cells, a shown length such as 1.250 may mean either number.
  void doubt_points() { doubts_points_ = true; }

  /// Once all rows are made. `header` is where the columns are declared.
  void warn_of_ignored(std::size_t header) const;
  void warn_of_empty_cells() const;
  void add_units_to(StatedUnits& units, std::size_t header) const;

 private:
  struct Seen {
    bool has_value = false;
    bool has_number = false;
  };
  struct Found {
    std::size_t offset = 0;
    std::string text;
  };

  [[nodiscard]] std::string_view cell(std::size_t column) const { return column < cells_.size() ? cells_[column] : ""; }
  std::string_view cell_for(Field field, std::size_t column);
  std::string_view column_for(Field field);
  std::string_view formula_for(Field field);
  /// A duration, in the unit of its column or else in hours.
  std::optional<Quotient> duration_in(std::string_view text, std::optional<std::size_t> column);
  void read_durations();
  void read_shown_length(std::string_view text);
  [[nodiscard]] std::string unit_of(std::size_t column) const;
  void note_empty_cells();
  void note_currency(Field field, std::string_view text);
  void read_directed();
  void add_labels();

  const Source& source_;
  ColumnMap columns_;
  Shape shape_;
  const ReadOptions& options_;
  Record record_;
  std::span<const std::string_view> cells_;
  std::vector<Field> fields_;                       ///< Those that have a source.
  std::vector<std::size_t> unused_;                 ///< Columns.
  std::vector<Seen> seen_;                          ///< By column: the values that were not read.
  std::vector<std::string> units_;                  ///< By column, from a row of units.
  std::map<std::size_t, double> seconds_per_unit_;  ///< By column, once it has had a duration.
  std::vector<Quotient> operands_;
  ByField<std::string> computed_;
  ByField<bool> has_durations_;
  ByField<bool> has_numbers_;
  ByField<std::optional<Found>> first_empty_;
  ByField<std::vector<Found>> currencies_;
  std::optional<Found> odd_directed_;  ///< The first value there that says neither directed nor undirected.
  bool has_directed_ = false;
  bool doubts_points_ = false;
  bool has_short_duration_ = false;
};

/// Why a formula has no value in some row.
std::string describe_undefined(const FieldSource& source, Table table, Field field);

}  // namespace ndcl
