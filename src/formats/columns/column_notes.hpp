#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "formats/geography/coordinates.hpp"
#include "formats/records/record_maker.hpp"

namespace ndcl {

/// What the columns of an instance's tables leave to be done once all of them are read.
class ColumnNotes {
 public:
  ColumnNotes(const ReadOptions& options, Coordinates& coordinates);

  [[nodiscard]] std::span<const ColumnChoice> choices() const { return choices_; }
  /// Once a table's rows are made. `header` is where its columns are declared.
  void add(const RecordMaker& table, std::size_t header);
  /// Keeps the record's fields that wait for a distance.
  void defer(const Record& record, std::size_t row);

  /// Throws if no table has followed a choice, and warns of units that differ.
  void check() const;
  /// The column that a field of names was read from.
  [[nodiscard]] std::optional<std::size_t> column_of(Table table, Field field) const;
  [[nodiscard]] const StatedUnits& units() const { return units_; }
  /// Computes the table's deferred fields. `distance` measures a row, for the need that it is given.
  void compute_deferred(Table table, const std::vector<Place>& places,
                        const std::function<double(std::size_t, const std::function<std::string()>&)>& distance,
                        const std::function<void(std::size_t, Field, double)>& set) const;

 private:
  struct Deferred {
    FieldSource source;
    std::vector<std::size_t> rows;
    std::vector<Quotient> cells;  ///< Row by row.
  };

  const ReadOptions& options_;
  Coordinates& coordinates_;
  std::vector<ColumnChoice> choices_;
  std::set<std::string> followed_;  ///< By name.
  ByField<Deferred> deferred_;
  std::map<std::pair<Table, Field>, std::size_t> name_columns_;
  StatedUnits units_;
};

}  // namespace ndcl
