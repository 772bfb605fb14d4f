#pragma once

#include <array>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/column_notes.hpp"
#include "formats/link_fields.hpp"
#include "formats/node_directory.hpp"
#include "formats/record.hpp"
#include "formats/service_fields.hpp"

namespace ndcl {

/// Collects records in any order, but sizes before arcs, and then resolves the names. The sources must outlive it.
class InstanceBuilder {
 public:
  explicit InstanceBuilder(const ReadOptions& options)
      : options_(options), links_(options), services_(options), notes_(options), directory_(options) {}

  void add(Table table, const Record& record);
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
  [[nodiscard]] ColumnNotes& notes() { return notes_; }
  /// The canonical form of every name of a node so far.
  [[nodiscard]] std::unordered_set<std::string> node_names() const { return directory_.names(); }
  Instance finish();

 private:
  void add_row(Table table, const Record& record);
  void add_node(const Record& record);
  void add_way_back(Record record);
  std::vector<Place>& places(Table table) { return places_.at(static_cast<std::size_t>(table)); }

  const ReadOptions& options_;
  LinkFields links_;
  ServiceFields services_;
  ColumnNotes notes_;
  NodeDirectory directory_;
  Misfit link_misfit_ = Misfit::refused_if_others_fit;
  std::vector<Node> nodes_;
  std::vector<Arc> arcs_;
  std::vector<Commodity> commodities_;
  std::array<std::vector<Place>, 3> places_;
  std::vector<bool> has_capacity_;
  double default_capacity_ = unlimited_capacity;
  bool has_way_back_ = false;
};

}  // namespace ndcl
