#pragma once

#include <array>
#include <vector>

#include "bound/relaxation/cut_pool.hpp"
#include "bound/relaxation/dual_state.hpp"

namespace ndcl {

/// The step on the multipliers of the vehicles' rows.
///
/// At the best prices, a unit that runs empty or fills by weight has a net cost of just 0. Any less, and the relaxation
/// would build it without end. So the step is projected onto the prices that leave no net cost negative, by Hildreth's
/// method. The multipliers of that projection are units: those that the rows need beyond what the links choose.
class VehicleStep {
 public:
  /// The pool holds all the rows.
  VehicleStep(const Network& network, const CutPool& pool, const VehicleStepParameters& parameters);
  /// After the pool has changed.
  void find_rows(const Network& network, const CutPool& pool);

  /// It comes between the step of the cuts and that of the links. Returns what the spare units add to the Lagrangian.
  double step(double size, DualState& state);
  /// After the links' step: adds the price of the second measure to the trial's lengths.
  void lengthen(DualState& state) const;
  /// The size of what the last step's multipliers add to the Lagrangian's terms.
  [[nodiscard]] double magnitude() const { return magnitude_; }

 private:
  struct Row {
    int place = 0;     ///< In the pool.
    double scale = 0;  ///< Of its step.
    ArcId arc{};       ///< If it is a second capacity.
    double price = 0;  ///< Until the end of a step, it may be negative.
    double pace = 0;   ///< Of a stop, as are the two below.
    double last_centre = 0;
    double last_move = 0;
  };
  /// A size of a ruled link.
  struct Column {
    VariableId size{};
    int tail = -1;  ///< These three are rows, or negative.
    int head = -1;
    std::array<int, 2> seconds{-1, -1};
    double second = 0;  ///< Its second capacity.
    // For one step.
    double allowance = 0;  ///< What the rows may pay for a unit.
    double room = 0;       ///< For units beyond the fractional design.
    double spare = 0;
  };

  void adapt_paces(const DualState& state);
  void scale_stops(const DualState& state);
  void propose(double size, const DualState& state);
  void read_columns(const DualState& state);
  void project(double size, DualState& state);
  /// Moves the prices as they would move for so many more units.
  void add_units(const Column& column, double units_times_step);
  void settle_stops(const DualState& state);
  void settle_seconds(const DualState& state);
  [[nodiscard]] double paid_by_stops(const Column& column) const {
    return column.tail < 0 ? 0 : rows_[column.tail].price - rows_[column.head].price;
  }
  [[nodiscard]] double paid_by_seconds(const Column& column) const;

  const VehicleStepParameters* parameters_;
  std::vector<Row> rows_;  ///< The stops come first.
  std::vector<Column> columns_;
  int stops_ = 0;
  double magnitude_ = 0;
};

}  // namespace ndcl
