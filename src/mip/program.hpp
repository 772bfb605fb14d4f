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
class Program {
 public:
  Program(const Instance& instance, const Solution& solution, const ExportOptions& options);

  [[nodiscard]] int column_count() const { return static_cast<int>(column_arcs_.size()); }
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
  void link_small_demands();
  void add_priced_rows(const Prices& prices);
  void add_links(const Prices& prices, int arc);
  void summarise();
  void find_leaks(Formulation formulation);
  [[nodiscard]] CapacityRows capacity_rows(int arc) const;
  /// Whether the flow can pass while the arc's units are 0 to a solver's tolerance.
  [[nodiscard]] bool may_pass_closed(int flow) const;
  void visit_balances(int commodity, const std::function<void(const Constraint&)>& visit) const;
  /// -1 if the model has no such variable.
  [[nodiscard]] int flow_column(int commodity, int arc) const;

  Network network_;
  Grain grain_;
  bool all_links_;
  std::vector<std::int64_t> least_units_;
  std::vector<std::int64_t> most_units_;
  std::vector<int> unit_columns_;  ///< By arc; -1 if it is closed.
  std::vector<int> first_flow_;    ///< By commodity: its first column. The units' columns come before all these.
  std::vector<int> tie_columns_;   ///< By arc; -1 if it has none. They come after all others.
  Buckets flow_columns_;           ///< By arc.
  std::vector<int> column_arcs_;
  std::vector<int> column_commodities_;  ///< -1 in the columns of units and ties.
  std::vector<bool> linked_;             ///< By column.
  std::vector<Constraint> priced_rows_;
  std::vector<std::int64_t> start_units_;  ///< By column, for the units' columns.
  std::vector<int> start_copies_;          ///< By column.
  ModelSummary summary_;
  std::vector<std::string> warnings_;
};

}  // namespace ndcl
