#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mip/rows/capacity_rows.hpp"
#include "mip/rows/size_rows.hpp"
#include "mip/spare_units.hpp"
#include "mip/start.hpp"

namespace ndcl {

/// The model's variables: the design variables, then the flows by commodity and arc, then the choices of SizeRows, then
/// the tie-breakers of CapacityRows, then the totals of SpareUnits. A look-up gives -1 where there is no column.
class Columns {
 public:
  /// Flows cost what the stated demands do, even if the network has them rounded.
  Columns(const Instance& stated, const Network& network, const Domain& domain, SpareUnits spare);

  [[nodiscard]] int count() const { return first_total() + static_cast<int>(totals_.size()); }
  [[nodiscard]] Column operator[](int index) const;
  /// The start's value in each.
  [[nodiscard]] std::vector<std::int64_t> values_of(const Start& start) const;

  [[nodiscard]] int of(VariableId variable) const { return unit_columns_[variable]; }
  /// That of its total, if it has one.
  [[nodiscard]] int of_all_units(VariableId variable) const {
    return total_places_[variable] < 0 ? of(variable) : first_total() + total_places_[variable];
  }
  [[nodiscard]] std::int64_t least_units(VariableId variable) const { return least_units_[variable]; }
  [[nodiscard]] std::int64_t most_units(VariableId variable) const { return most_units_[variable]; }

  [[nodiscard]] int of(ArcUse use) const;
  [[nodiscard]] IndexRange<int> flows_of(CommodityId commodity) const { return commodity_flows_[commodity]; }
  /// In order, so the two directions of a commodity are neighbours.
  [[nodiscard]] std::span<const int> flows_over(LinkId link) const { return link_flows_[link]; }
  [[nodiscard]] ArcUse use_of(int flow) const { return flows_[flow - first_flow()]; }
  [[nodiscard]] const NetworkCommodity& commodity_of(int flow) const {
    return network_.commodities[use_of(flow).commodity];
  }
  /// The flow's upper bound.
  [[nodiscard]] std::int64_t most_copies(int flow) const;

  /// One arc for each capacity constraint of the link: both if it is duplex, or else the first.
  [[nodiscard]] std::span<const ArcId> limited_arcs(LinkId link) const;
  [[nodiscard]] CapacityRows capacity_rows(ArcId limited) const;
  /// The indices that those rows and their tie-breaker have.
  [[nodiscard]] Name capacity_name(char letter, ArcId limited) const;
  /// They have no sizes if the link is plain.
  [[nodiscard]] SizeRows size_rows(LinkId link) const;
  /// A total takes its variable's name and cost, and the variable is called k. The rows are i: k <= total, and for a
  /// size, j: total <= (its upper bound) k.
  void visit_totals(const std::function<void(const Constraint&)>& visit) const;

 private:
  void add_flows(const Domain& domain);
  void add_choices(LinkId link);
  [[nodiscard]] Column unit_column(VariableId variable, std::int64_t most) const;
  [[nodiscard]] Name name_of(char letter, VariableId size) const;
  [[nodiscard]] bool is_backward(ArcId arc) const { return arc.number() >= network_.link_count(); }
  [[nodiscard]] int first_flow() const { return static_cast<int>(built_.size()); }
  [[nodiscard]] int first_choice() const { return first_flow() + static_cast<int>(flows_.size()); }
  [[nodiscard]] int first_tie() const { return first_choice() + static_cast<int>(chosen_.size()); }
  [[nodiscard]] int first_total() const { return first_tie() + static_cast<int>(tied_arcs_.size()); }

  const Instance& stated_;
  const Network& network_;
  Grain grain_;
  ByVariable<std::int64_t> least_units_;
  ByVariable<std::int64_t> most_units_;
  std::vector<VariableId> built_;  ///< These five say what the columns stand for, in their order.
  std::vector<ArcUse> flows_;
  std::vector<VariableId> chosen_;
  std::vector<ArcId> tied_arcs_;
  SpareUnits::Limits totals_;
  ByVariable<int> total_places_;
  ByVariable<int> unit_columns_;
  ByVariable<int> choice_columns_;
  ByArc<int> tie_columns_;
  ByCommodity<IndexRange<int>> commodity_flows_;
  Buckets<LinkId, int> link_flows_;
};

}  // namespace ndcl
