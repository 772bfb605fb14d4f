#pragma once

#include <optional>
#include <vector>

#include "formats/records/field_use.hpp"

namespace ndcl {

/// Reads the service rules of arcs, commodities and nodes, and decides in the end which of them the files mean.
class ServiceFields {
 public:
  explicit ServiceFields(const ReadOptions& options) : options_(options) {}

  void read(const Record& record, Node& node);
  void read(const Record& record, Arc& arc);
  void read(const Record& record, Commodity& commodity);

  /// For the fields that have been read so far. A table that is read beside a JSON file is not under its version.
  void set_misfit(Misfit misfit);
  /// The field is meant, whatever its values are.
  void insist(Field field) { uses_[field].is_meant = true; }
  void finish(std::vector<Node>& nodes, std::vector<Arc>& arcs, std::vector<Commodity>& commodities);

 private:
  /// None for an empty cell, for no limit, and for a value that does not fit.
  std::optional<double> read_amount(const Cells& cells, Field field);
  /// Gives the field its default on all rows, unless its values stand.
  template <class Row, class Value>
  void judge(Table table, Field field, std::vector<Row>& rows, Value Row::*value);

  const ReadOptions& options_;
  ByField<std::optional<Misfit>> misfits_;
  ByField<FieldUse> uses_;
  ByField<int> unreadable_;  ///< The numbers that went against their table's decimal mark.
};

}  // namespace ndcl
