#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/columns/column_map.hpp"
#include "formats/columns/units.hpp"
#include "formats/records/record.hpp"

namespace ndcl {

/// What one table says of the unit of one field.
struct FieldUnit {
  Table table;
  Field field;
  FieldSource source;
  std::vector<std::string> titles;  ///< These two are for each of the source's columns.
  std::vector<std::string> units;
  Place place;
  bool has_durations = false;  ///< Such as 5:30.
  bool has_numbers = false;    ///< Other than 0.
};

/// The units that headings and cells state. Lengths are converted to the unit of their price. Any others that must
/// agree and do not get a warning, and so does a price for something that its field is not charged for.
class StatedUnits {
 public:
  void add(FieldUnit stated) { fields_.push_back(std::move(stated)); }

  /// `distance` is the unit of the distances, if that is known.
  void warn(const ReadOptions& options, const std::optional<Unit>& distance) const;
  /// Turns an arc's length into the unit that the sizes are priced by.
  [[nodiscard]] Quotient length_factor(const std::optional<Unit>& distance) const;
  /// Where a table gives deadlines, unless the headings of all times state their units.
  [[nodiscard]] std::optional<Place> doubtful_deadlines() const;

 private:
  [[nodiscard]] const FieldUnit* find(Field field) const;
  [[nodiscard]] std::optional<Unit> priced_length() const;
  void warn_of_differences(const ReadOptions& options) const;
  void warn_of_lengths(const FieldUnit& stated, const ReadOptions& options, const std::optional<Unit>& distance) const;
  void warn_of_durations(const ReadOptions& options) const;

  std::vector<FieldUnit> fields_;
};

}  // namespace ndcl
