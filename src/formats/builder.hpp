#pragma once

#include <array>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/columns/column_notes.hpp"
#include "formats/records/link_fields.hpp"
#include "formats/records/node_directory.hpp"
#include "formats/records/record.hpp"
#include "formats/records/service_fields.hpp"
#include "rules/layout/formats/layout_records.hpp"

namespace ndcl {

/// Collects records in any order, but sizes before arcs, and then resolves the names. The sources must outlive it.
class InstanceBuilder {
 public:
  explicit InstanceBuilder(const ReadOptions& options)
      : options_(options),
        links_(options),
        services_(options),
        coordinates_(options),
        notes_(options, coordinates_),
        directory_(options),
        layout_(options) {}

  /// With the option `connect`, arcs are passed over.
  void add(Table table, const Record& record);
  /// For an arc that the option makes.
  void add_connection(const Record& record) { add_row(Table::arcs, record); }
  /// A text for records to refer to, which lives as long as the builder.
  const Source& keep(Source source) { return kept_.emplace_back(std::move(source)); }
  /// A link field or a service rule is meant, whatever its values are.
  void insist(Field field);
  /// Commodities name zones, if any node has one.
  void prefer_zones() { directory_.prefer_zones(); }
  /// For the arcs that state none.
  void set_default_capacity(double capacity) { default_capacity_ = capacity; }
  /// For the link fields, and for the service rules that have been read so far.
  void set_misfit(Misfit misfit);
  /// Numbers the arcs by row if an id repeats, or if some arc has none and that is not allowed. True if an id is lost.
  bool drop_unfit_arc_ids(bool may_lack_ids);

  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] LinkFields& links() { return links_; }
  [[nodiscard]] LayoutRecords& layout() { return layout_; }
  [[nodiscard]] Coordinates& coordinates() { return coordinates_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const Place& place_of_node(std::size_t node) { return places(Table::nodes)[node]; }
  [[nodiscard]] ColumnNotes& notes() { return notes_; }
  /// The canonical form of every name of a node so far.
  [[nodiscard]] std::unordered_set<std::string> node_names() const { return directory_.names(); }
  Instance finish();

 private:
  void add_row(Table table, const Record& record);
  void add_node(const Record& record);
  void add_arc(const Record& record, int from, int to);
  void resolve_names();
  void compute_distances();
  void doubt(const Instance& instance);
  void add_way_back(Record record);
  std::vector<Place>& places(Table table) { return places_.at(static_cast<std::size_t>(table)); }

  const ReadOptions& options_;
  LinkFields links_;
  ServiceFields services_;
  Coordinates coordinates_;
  ColumnNotes notes_;
  NodeDirectory directory_;
  LayoutRecords layout_;
  Misfit link_misfit_ = Misfit::refused_if_others_fit;
  std::vector<Node> nodes_;
  std::vector<Arc> arcs_;
  std::vector<Commodity> commodities_;
  std::array<std::vector<Place>, 3> places_;
  std::vector<bool> has_capacity_;
  double default_capacity_ = unlimited_capacity;
  std::deque<Source> kept_;
  std::vector<int> blank_hubs_;       ///< The nodes of a table whose hub fields are all blank.
  std::optional<Place> first_drawn_;  ///< An arc that has only its line to give it a direction.
  bool has_way_back_ = false;
  bool has_passed_arcs_ = false;
};

}  // namespace ndcl
