#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mip/columns.hpp"
#include "mip/rows/limited_routes.hpp"
#include "model/rounded_loads.hpp"
#include "ndcl/export.hpp"
#include "rules/trees/mip/tree_rows.hpp"

namespace ndcl {

/// The one definition of the exported model. Its rows are made as they are visited, and never stored.
class Program {
 public:
  /// The options have passed validate().
  Program(const Instance& instance, const Solution& solution, const ExportOptions& options);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program() = default;

  [[nodiscard]] int column_count() const { return trees_->end(); }
  [[nodiscard]] Column column(int index) const {
    return index < columns_->count() ? (*columns_)[index]
           : index < routes_->end()  ? (*routes_)[index]
                                     : (*trees_)[index];
  }
  void for_each_row(const std::function<void(const Constraint&)>& visit) const;

  /// The start's value in a column. The summary has a start's cost if there is a start.
  [[nodiscard]] std::int64_t start(int column) const { return start_[column]; }
  [[nodiscard]] const ModelSummary& summary() const { return summary_; }
  /// Where a solver's tolerances can let an invalid design through.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void add_linking_for_small_demands();
  void add_priced_rows(const Prices& prices);
  void add_linking_rows(const Prices& prices, LinkId link);
  void add_knapsack_row(const Prices& prices, LinkId link, std::vector<Term> terms);
  void summarise(const ExportOptions& options);
  void find_leaks(Formulation formulation);
  /// The capacity of the link's largest unit.
  [[nodiscard]] Load largest_unit(LinkId link) const;
  /// Whether the flow can pass while the link's units, of at most this capacity, are 0 to a solver's tolerance.
  [[nodiscard]] bool may_pass_closed(int flow, Load capacity) const;
  /// The coefficient of the flow in its linking row: for a single copy on a plain link, the units that it needs alone.
  [[nodiscard]] double units_for_one(int flow) const;
  /// The linking row of one commodity's flows over a link. False if it would say nothing.
  bool make_linking_row(LinkId link, std::span<const int> flows, Constraint& row) const;
  void visit_link(LinkId link, const std::function<void(const Constraint&)>& visit) const;

  std::optional<RelaxedLoads> relaxed_;  ///< If loads are rounded, the model is of these.
  Network network_;
  bool rounds_units_;
  std::optional<Columns> columns_;       ///< They refer to the network.
  std::optional<LimitedRoutes> routes_;  ///< They refer to the columns.
  std::optional<TreeRows> trees_;
  std::vector<bool> has_linking_row_;  ///< By column. The two directions of a link share one row.
  std::vector<Constraint> priced_rows_;
  std::vector<std::int64_t> start_;  ///< By column.
  ModelSummary summary_;
  std::vector<std::string> warnings_;
};

}  // namespace ndcl
