#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "mip/capacity_rows.hpp"
#include "mip/domain.hpp"

namespace ndcl {

/// The one definition of the exported model. Its rows are made as they are visited, and never stored.
/// The columns are the links' units, then the flows by commodity and arc, then the tie-breakers of CapacityRows.
class Program {
 public:
  Program(const Instance& instance, const Solution& solution, const ExportOptions& options);

  [[nodiscard]] int column_count() const { return first_flow() + static_cast<int>(flows_.size() + tied_links_.size()); }
  [[nodiscard]] Column column(int index) const;
  void for_each_row(const std::function<void(const Constraint&)>& visit) const;

  /// The start's value in a column. The summary has a start's cost if there is a start.
  [[nodiscard]] std::int64_t start(int column) const;
  [[nodiscard]] const ModelSummary& summary() const { return summary_; }
  /// Where a solver's tolerances can let an invalid design through.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void add_columns(Domain domain);
  void add_start(const Design& design);
  void add_tie_columns();
  void add_linking_for_small_demands();
  void add_priced_rows(const Prices& prices);
  void add_linking_rows(const Prices::OfLink& prices, LinkId link);
  void summarise();
  void find_leaks(Formulation formulation);
  [[nodiscard]] CapacityRows capacity_rows(LinkId link) const;
  /// Whether the flow can pass while the link's units are 0 to a solver's tolerance.
  [[nodiscard]] bool may_pass_closed(int flow) const;
  /// The coefficient of the flow in its linking row: for a single copy, the units that it needs alone.
  [[nodiscard]] double units_for_one(int flow) const;
  void visit_balances(CommodityId commodity, const std::function<void(const Constraint&)>& visit) const;
  /// -1 if the model has no such variable.
  [[nodiscard]] int flow_column(ArcUse use) const;
  [[nodiscard]] int first_flow() const { return static_cast<int>(built_links_.size()); }
  [[nodiscard]] int first_tie() const { return first_flow() + static_cast<int>(flows_.size()); }
  [[nodiscard]] ArcUse use_of(int flow) const { return flows_[flow - first_flow()]; }
  [[nodiscard]] const NetworkCommodity& commodity_of(int flow) const {
    return network_.commodities[use_of(flow).commodity];
  }

  struct Columns {
    int first = 0;
    int last = 0;
  };

  Network network_;
  Grain grain_;
  bool all_linking_rows_;
  bool rounds_units_;
  ByLink<std::int64_t> least_units_;
  ByLink<std::int64_t> most_units_;
  std::vector<LinkId> built_links_;  ///< These three say what the columns stand for, in their order.
  std::vector<ArcUse> flows_;
  std::vector<LinkId> tied_links_;
  ByLink<int> unit_columns_;  ///< -1 if the link is closed.
  ByLink<int> tie_columns_;   ///< -1 if it has none.
  ByCommodity<Columns> commodity_flows_;
  Buckets<LinkId, int> flow_columns_;
  std::vector<bool> has_linking_row_;  ///< By column.
  std::vector<Constraint> priced_rows_;
  std::vector<std::int64_t> start_units_;  ///< By column, for the units' columns.
  std::vector<int> start_copies_;          ///< By column.
  ModelSummary summary_;
  std::vector<std::string> warnings_;
};

}  // namespace ndcl
