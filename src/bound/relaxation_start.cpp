// How a relaxation hands its state on, and starts from another's.
#include <algorithm>
#include <limits>

#include "bound/relaxation.hpp"

namespace ndcl {
namespace {

constexpr double standstill = 1e-9;  // A step that only evaluates the centre, as a share of the first.

/// 0 for what is not a number from 0 to `most`.
double within(double value, double most) { return value >= 0 && value <= most ? value : 0; }

}  // namespace

Certificate::Leaf Relaxation::prices() const {
  Certificate::Leaf prices{.capacity_prices = state_.centre.capacity, .cut_prices = state_.centre.cut};
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    if (network_.arcs[arc].units == 0) prices.capacity_prices[arc] = 0;
    for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
      const double price = state_.centre.link[slot];
      if (price > 0) prices.link_prices.push_back({arc, support_.commodity(slot), price});
    }
  }
  return prices;
}

Certificate Relaxation::certificate() const {
  Certificate::Leaf all = prices();
  Certificate proof{.capacity_prices = std::move(all.capacity_prices), .link_prices = std::move(all.link_prices)};
  for (int index = 0; index < pool_.size(); ++index) {
    if (all.cut_prices[index] > 0) proof.cuts.push_back({pool_.cut(index).derivation, all.cut_prices[index]});
  }
  return proof;
}

DualStart Relaxation::snapshot() const {
  DualStart start{.prices = certificate(), .design = state_.design};
  for (int index = 0; index < pool_.size(); ++index) {
    if (state_.centre.cut[index] > 0) start.right_sides.push_back(static_cast<double>(pool_.cut(index).least));
  }
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
      if (state_.flow[slot] < 1e-3 && state_.centre.link[slot] == 0) continue;
      start.averages.push_back(
          {arc, support_.commodity(slot), state_.flow[slot], rule_.knapsack ? state_.packed[slot] : -1});
    }
  }
  return start;
}

void Relaxation::resume(const DualStart& start, std::vector<Cut> cuts, const std::vector<double>& cut_prices) {
  const auto fits = [&](const auto& pair) {
    if (pair.arc < 0 || pair.arc >= network_.arc_count()) return false;
    if (pair.commodity < 0 || pair.commodity >= network_.commodity_count()) return false;
    const NetworkCommodity& commodity = network_.commodities[pair.commodity];
    return commodity.count > 0 && network_.arcs[pair.arc].useful && commodity.demand <= network_.arcs[pair.arc].width;
  };
  std::vector<std::vector<int>> needed(network_.commodities.size());
  std::vector<bool> has_flow(needed.size());
  for (const DualStart::Average& average : start.averages) {
    if (!fits(average)) continue;
    needed[average.commodity].push_back(average.arc);
    has_flow[average.commodity] = true;
  }
  for (const Certificate::LinkPrice& link : start.prices.link_prices) {
    if (fits(link)) needed[link.commodity].push_back(link.arc);
  }
  widen(needed);

  // Higher prices than this prove nothing more, and only cost precision.
  const double most = 1e3 * (1 + network_.instance.cost_ceiling());
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    if (!network_.arcs[arc].useful) continue;
    const auto units = static_cast<double>(network_.arcs[arc].units);
    if (arc < std::ssize(start.design)) state_.design[arc] = within(start.design[arc], units);
    if (arc < std::ssize(start.prices.capacity_prices))
      state_.centre.capacity[arc] = within(start.prices.capacity_prices[arc], most);
  }
  for (const Certificate::LinkPrice& link : start.prices.link_prices) {
    if (rule_.strong && fits(link))
      state_.centre.link[support_.slot(link.arc, link.commodity)] = within(link.price, most);
  }
  for (int slot = 0; slot < support_.size(); ++slot) state_.flow[slot] *= has_flow[support_.commodity(slot)] ? 0 : 1;
  for (const DualStart::Average& average : start.averages) {
    if (fits(average)) state_.flow[support_.slot(average.arc, average.commodity)] = within(average.flow, 1);
  }
  use_knapsacks(rule_.knapsack);
  for (const DualStart::Average& average : start.averages) {
    if (rule_.knapsack && average.packed >= 0 && fits(average))
      state_.packed[support_.slot(average.arc, average.commodity)] = std::min(average.packed, 1.0);
  }
  add_cuts(std::move(cuts));
  std::ranges::transform(cut_prices, state_.centre.cut.begin(), [&](double price) { return within(price, most); });
  evaluate_centre();
}

void Relaxation::narrow(int arc, UnitRange range) {
  UnitRange& units = state_.units[arc];
  forced_cost_ += std::max(0.0, range.least - units.least) * state_.fixed_cost[arc];
  units = {std::max(units.least, range.least), std::min(units.most, range.most)};
  state_.design[arc] = std::clamp(state_.design[arc], units.least, units.most);
}

// They come from a step, like any others.
void Relaxation::evaluate_centre() {
  const StepRule rule = rule_;
  std::vector<double> design = state_.design;
  std::vector<double> packed = state_.packed;
  rule_.size = standstill * first_size_;
  rule_.weight = 0;
  value_ = -std::numeric_limits<double>::infinity();
  cheap_step();
  rule_ = rule;
  state_.zeta = design;
  state_.design = std::move(design);
  state_.packed = std::move(packed);
}

}  // namespace ndcl
