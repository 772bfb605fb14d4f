#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/records/field_use.hpp"
#include "formats/records/size_table.hpp"

namespace ndcl {

std::optional<Direction> direction_named(std::string_view text);
/// Also as spreadsheets in other languages write it.
std::optional<bool> truth_named(std::string_view text);

/// Reads the arcs' link fields, and gives the arcs their sizes once all are known.
class LinkFields {
 public:
  explicit LinkFields(const ReadOptions& options) : options_(options) {}

  /// Its rows must come before the arcs.
  [[nodiscard]] SizeTable& size_table() { return table_; }

  /// For each arc in turn.
  void read(const Record& record, Arc& arc);
  /// The last arc is the way back of the one before, so the table's rows for that one serve both.
  void mark_way_back() { stated_.back().is_way_back = true; }

  /// For an arc whose row gave one.
  void set_length(std::size_t arc, double length) { lengths_.at(arc) = length; }
  /// The field is meant, whatever its values are.
  void insist(Field field) { uses_[field].is_meant = true; }

  /// `length_factor` turns the lengths into the unit that the sizes are priced by.
  void finish(std::vector<Arc>& arcs, const std::vector<Place>& places, Misfit misfit, Quotient length_factor);

  /// After finish(): by arc, up to the last that has one.
  [[nodiscard]] std::vector<std::optional<double>> take_lengths() { return std::move(lengths_); }

 private:
  struct Stated {
    bool fixed_cost : 1 = false;
    bool own_size : 1 = false;  ///< Any of the three fields that sizes replace is not at its default.
    bool is_way_back : 1 = false;
  };

  template <class Value, class Parse>
  void read_value(const Record& record, Field field, Value& value, const Parse& parse, std::string_view otherwise);
  void read_list(const Record& record);
  void judge(Field field, std::vector<Arc>& arcs, Misfit misfit);
  void forget(Field field, std::vector<Arc>& arcs);
  void close_priceless(std::vector<Arc>& arcs, const std::vector<Place>& places) const;
  /// Gives each its id, and finds its rows in the table.
  void name_arcs(std::vector<Arc>& arcs);
  void give_sizes(std::vector<Arc>& arcs, const std::vector<Place>& places);
  [[nodiscard]] double length_for(const std::vector<const StatedSize*>& sizes, std::size_t arc, const std::string& id,
                                  const Place& place) const;

  const ReadOptions& options_;
  SizeTable table_;
  ByField<FieldUse> uses_;
  std::vector<Stated> stated_;
  std::vector<std::optional<double>> lengths_;            ///< Up to the last arc that has one.
  std::map<std::size_t, std::vector<StatedSize>> lists_;  ///< By arc.
  std::set<std::string> ignored_keys_;
};

}  // namespace ndcl
