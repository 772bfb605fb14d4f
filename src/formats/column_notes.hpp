#pragma once

#include <set>
#include <string>
#include <vector>

#include "formats/link_fields.hpp"
#include "formats/record_maker.hpp"

namespace ndcl {

/// What the columns of an instance's tables leave to be done once all of them are read.
class ColumnNotes {
 public:
  explicit ColumnNotes(const ReadOptions& options);

  [[nodiscard]] std::span<const ColumnChoice> choices() const { return choices_; }
  /// Once a table's rows are made. `header` is where its columns are declared.
  void add(const RecordMaker& table, std::size_t header);
  /// The file says in another way than by headings that x and y are longitude and latitude.
  void set_geographic() { is_geographic_ = true; }

  /// Throws if no table has followed a choice, and warns of units that differ.
  void check() const;
  /// Multiplies the fields that are chosen so by the distance between their row's nodes.
  void apply_distances(const std::vector<Node>& nodes, std::vector<Arc>& arcs, const std::vector<Place>& places,
                       LinkFields& links);
  void apply_distances(const std::vector<Node>& nodes, std::vector<Commodity>& commodities,
                       const std::vector<Place>& places);

 private:
  [[nodiscard]] const ColumnChoice* first_by_distance(Table table) const;
  double distance(const std::vector<Node>& nodes, int from, int to, const Place& place, const ColumnChoice& choice);
  void scale(Field field, double& value, double distance) const;

  const ReadOptions& options_;
  std::vector<ColumnChoice> choices_;
  std::set<std::string> followed_;  ///< By name.
  ByField<const ColumnChoice*> by_distance_;
  StatedUnits units_;
  bool is_geographic_ = false;
  bool has_measured_ = false;
};

}  // namespace ndcl
