#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "mip/domain.hpp"

namespace ndcl {

/// A letter and up to two indices, written from 1: z_7, x_3_7.
struct Name {
  char letter = 0;
  int first = -1;
  int second = -1;
};

/// An integer variable.
struct Column {
  Name name{};
  double cost = 0;
  std::int64_t least = 0;
  std::int64_t most = 0;
};

struct Term {
  int column = 0;
  double coefficient = 0;
};

enum class Sense { equal, at_most, at_least };

/// No column stands twice in it.
struct Constraint {
  Name name{};
  Sense sense = Sense::equal;
  double right_side = 0;
  std::vector<Term> terms{};
};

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

 private:
  void add_columns(Domain domain);
  void add_start(const Design& design);
  void add_priced_rows(const proof::Lagrangian& prices);
  void add_links(const proof::Lagrangian& prices, int arc);
  void summarise();
  void visit_balances(int commodity, const std::function<void(const Constraint&)>& visit) const;
  /// -1 if the model has no such variable.
  [[nodiscard]] int flow_column(int commodity, int arc) const;

  Network network_;
  bool all_links_;
  std::vector<std::int64_t> least_units_;
  std::vector<std::int64_t> most_units_;
  std::vector<int> unit_columns_;  ///< By arc; -1 if it is closed.
  std::vector<int> first_flow_;    ///< By commodity: its first column. The units' columns come before all these.
  std::vector<int> column_arcs_;
  std::vector<int> column_commodities_;  ///< -1 in the units' columns.
  std::vector<bool> linked_;             ///< By column.
  std::vector<Constraint> priced_rows_;
  std::vector<std::int64_t> start_units_;  ///< By column, for the units' columns.
  std::vector<int> start_copies_;          ///< By column.
  ModelSummary summary_;
};

}  // namespace ndcl
