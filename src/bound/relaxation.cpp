#include "bound/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "model/tolerances.hpp"

namespace ndcl {
namespace {

constexpr double first_step = 0.05;    // As a share of the mean fixed cost.
constexpr double first_weight = 0.11;  // Of the newest paths in the averages.
constexpr double least_weight = 0.004;
constexpr double weight_decay = 0.9;
constexpr double reheated_weight = 0.04;
constexpr double forgetting = 0.01;  // A pair goes when its flow falls below this share of the weight.
constexpr double step_growth = 1.1;
constexpr double step_decay = 0.88;
constexpr double first_trust = 0.15;  // While the support is thin, long steps chase gains that only it allows.
constexpr double least_trust = 0.1;
constexpr double most_trust = 20;
constexpr double restart_heat = 1;
constexpr int failures_per_decay = 4;
constexpr int longest_stall = 300;  // After this many failures the centre moves anyway.

}  // namespace

// With alpha = f and no other multiplier, the first pass gives the bound of the uncapacitated weak LP.
Relaxation::Relaxation(const Network& network, const Pricer& pricer, bool strong)
    : network_(network), pricer_(pricer), support_(network), paths_(network.commodities.size()) {
  double fixed = 0;
  double routing = 0;
  int useful = 0;
  for (const NetworkArc& arc : network.arcs) {
    state_.fixed_cost.push_back(arc.fixed_cost);
    state_.units.push_back({0, static_cast<double>(arc.units)});
    if (!arc.useful) continue;
    fixed += arc.fixed_cost;
    routing += arc.unit_cost * network.mean_demand;
    ++useful;
  }
  state_.centre.capacity = state_.trial.capacity = state_.fixed_cost;
  for (auto* values : {&state_.rebate, &state_.zeta, &state_.design, &rates_, &least_rates_}) {
    values->resize(network.arcs.size());
  }
  state_.tolled.resize(network.arcs.size());
  first_size_ = fixed + routing > 0 ? first_step * std::max(fixed, 0.1 * routing) / useful : 1;
  trust_ = first_trust;
  rule_ = {.size = trust_ * first_size_, .weight = first_weight, .strong = strong};
}

double Relaxation::step_work() const {
  return 25.0 * network_.arc_count() + 25.0 * network_.commodity_count() +
         (rule_.knapsack ? 25.0 : 8.0) * support_.size() + 2.0 * static_cast<double>(pool_.terms());
}

double Relaxation::bytes() const {
  return 100.0 * network_.arc_count() + 200.0 * network_.commodity_count() + 24.0 * network_.node_count +
         190.0 * support_.size() + 150.0 * pool_.size() + 16.0 * static_cast<double>(pool_.terms());
}

Pricing Relaxation::exact_pass() {
  const bool first = support_.size() == 0;
  const Multipliers& centre = state_.centre;
  const int arcs = network_.arc_count();
  const double forgotten = forgetting * rule_.weight;
  keep_.resize(support_.size());
  for_blocks(arcs, block_count(arcs, 2.0 * support_.size()), [&](int begin, int end, int /*block*/) {
    for (int arc = begin; arc < end; ++arc) {
      const NetworkArc& data = network_.arcs[arc];
      if (data.capacity == 0) continue;
      rates_[arc] = least_rates_[arc] = data.unit_cost + centre.capacity[arc] / static_cast<double>(data.capacity);
      for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
        keep_[slot] = centre.link[slot] > 0 || state_.flow[slot] > forgotten ? 1 : 0;
        if (state_.tolled[arc] != 0)
          least_rates_[arc] = std::min(least_rates_[arc], centre.length[slot] / state_.demand[slot]);
      }
    }
  });
  pool_.mark_slots(keep_);

  const Pricing pricing = pricer_.price({rates_, least_rates_, support_, centre.length}, [&](int commodity, auto path) {
    paths_[commodity].assign(path.begin(), path.end());
    support_.revise(commodity, path, keep_);
  });
  if (!pricing.complete || pricing.stranded >= 0) return pricing;
  value_ = pricing.total + centre.design_value;
  const std::int64_t terms = std::int64_t{network_.node_count} + arcs + network_.commodity_count() + pool_.size();
  bound_ = value_ - tolerance::bound_round_off(terms) * (pricing.total + centre.magnitude);

  if (first) first_bound_ = std::max(value_, first_size_);

  renumber();
  route(state_.centre.length);
  if (first) std::copy(state_.used.begin(), state_.used.end(), state_.flow.begin());
  return pricing;
}

// In the order of the destinations, neighbours use the same arcs' slots while those are still in the cache.
double Relaxation::route(const std::vector<double>& lengths) {
  const std::span<const int> commodities = network_.ending.all();
  const int count = static_cast<int>(commodities.size());
  return sum_blocks(count, block_count(count, 25.0 * count + 3.0 * support_.size()), parts_, [&](int begin, int end) {
    return support_.route(commodities.subspan(begin, end - begin), lengths, state_.used);
  });
}

void Relaxation::renumber() {
  const int old_size = support_.size();
  support_.renumber(previous_);
  const int size = support_.size();
  const int arcs = network_.arc_count();
  // The trial's arrays, and those that are filled anew below, take the values in their new order.
  DualState& state = state_;
  for (auto* values : {&state.trial.link, &state.trial.length, &state.toll, &spare_, &state.demand, &state.count}) {
    values->resize(size);
  }
  const auto carry_over = [&](int begin, int end) {
    double fresh = 0;
    for (int arc = begin; arc < end; ++arc) {
      for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
        const NetworkCommodity& commodity = network_.commodities[support_.commodity(slot)];
        const int old = previous_[slot];
        state.demand[slot] = static_cast<double>(commodity.demand);
        state.count[slot] = commodity.count;
        state.trial.link[slot] = old < 0 ? 0 : state.centre.link[old];
        state.trial.length[slot] = old < 0 ? state.demand[slot] * rates_[arc] : state.centre.length[old];
        state.toll[slot] = old < 0 ? 0 : state.flow[old];
        spare_[slot] = old >= 0 ? state.packed[old] : rule_.knapsack ? 0 : 1;
        fresh += old < 0 ? 1 : 0;
      }
    }
    return fresh;
  };
  pairs_seen_ += static_cast<std::int64_t>(sum_blocks(arcs, block_count(arcs, 4.0 * size), parts_, carry_over));
  state.centre.link.swap(state.trial.link);
  state.centre.length.swap(state.trial.length);
  state.flow.swap(state.toll);
  state.packed.swap(spare_);
  state.trial.link.resize(size);
  state.trial.length.resize(size);
  state.toll.assign(size, 0);
  state.used.assign(size, 0);
  pool_.renumber(previous_, old_size, state.phantom);
}

void Relaxation::widen(const std::vector<std::vector<int>>& needed) {
  keep_.assign(support_.size(), 1);
  for (int commodity = 0; commodity < network_.commodity_count(); ++commodity) {
    if (!needed[commodity].empty()) support_.revise(commodity, needed[commodity], keep_);
  }
  renumber();
}

void Relaxation::cheap_step(double slack) {
  const int arcs = network_.arc_count();
  Multipliers& trial = state_.trial;
  const double cut_value = pool_.step(rule_.size, state_);
  const double arc_value = sum_blocks(arcs, block_count(arcs, 0.6 * step_work()), parts_, [&](int begin, int end) {
    ArcStep& step = arc_steps_.local();
    double sum = 0;
    for (int arc = begin; arc < end; ++arc) sum += step.run(network_, support_, arc, rule_, state_);
    return sum;
  });
  trial.design_value = cut_value + arc_value;
  trial.magnitude = pool_.magnitude() + std::abs(arc_value) + 2 * forced_cost_;
  const double value = trial.design_value + route(trial.length);
  const bool improved = value > value_;
  stalled_ = improved ? 0 : stalled_ + 1;
  if (value > value_ - slack * first_size_ || stalled_ > longest_stall) {
    stalled_ = 0;
    value_ = value;
    std::swap(state_.centre, state_.trial);
  }
  adapt(improved);
}

void Relaxation::adapt(bool improved) {
  if (improved) {
    // The limit grows with the bound, which must be free to run away on an infeasible instance.
    const double growth = bound_ / first_bound_;
    rule_.size = std::min(rule_.size * step_growth, trust_ * first_size_ * std::max(1.0, growth / 2));
    failures_ = 0;
  } else if (++failures_ >= failures_per_decay) {
    rule_.size = std::max(rule_.size * step_decay, 1e-9 * first_size_);
    rule_.weight = std::max(rule_.weight * weight_decay, least_weight);
    failures_ = 0;
  }
}

void Relaxation::reheat(double share) {
  rule_.size = std::max(rule_.size, share * first_size_);
  rule_.weight = std::max(rule_.weight, std::min(first_weight, reheated_weight * std::sqrt(share)));
}

void Relaxation::restart() {
  reheat(restart_heat);
  value_ = -std::numeric_limits<double>::infinity();
}

void Relaxation::scale_trust(double factor) { trust_ = std::clamp(trust_ * factor, least_trust, most_trust); }

void Relaxation::cool(double share) { rule_.size = std::min(rule_.size, std::max(share, 1e-9) * first_size_); }

void Relaxation::set_pace(double share, double weight) {
  rule_.size = share * first_size_;
  rule_.weight = weight;
}

void Relaxation::use_knapsacks(bool use) {
  rule_.knapsack = use;
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
      state_.packed[slot] = use && state_.flow[slot] < state_.design[arc] ? state_.flow[slot] / state_.design[arc] : 1;
    }
  }
  if (!use) value_ = -std::numeric_limits<double>::infinity();
}

double Relaxation::open_arcs() const {
  return std::accumulate(state_.design.begin(), state_.design.end(), 0.0,
                         [](double sum, double units) { return sum + std::min(1.0, units); });
}

std::vector<double> Relaxation::rents() const {
  std::vector<double> rents = state_.centre.capacity;
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
      rents[arc] += state_.centre.link[slot] * state_.count[slot];
    }
    rents[arc] /= static_cast<double>(std::max<Load>(1, network_.arcs[arc].capacity));
  }
  return rents;
}

std::vector<double> Relaxation::worths() const {
  std::vector<double> worths = state_.centre.capacity;
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
      worths[arc] += state_.centre.link[slot] * state_.count[slot] * state_.packed[slot];
    }
  }
  for (int index = 0; index < pool_.size(); ++index) {
    for (const DesignTerm& term : pool_.cut(index).design)
      worths[term.arc] += state_.centre.cut[index] * static_cast<double>(term.coefficient);
  }
  return worths;
}

int Relaxation::knapsack_arcs() const {
  int count = 0;
  for (int arc = 0; rule_.knapsack && arc < network_.arc_count(); ++arc) {
    double priced = 0;
    for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
      if (state_.centre.link[slot] > 0) priced += state_.demand[slot] * state_.count[slot];
    }
    count += network_.arcs[arc].units == 1 && priced > static_cast<double>(network_.arcs[arc].capacity) ? 1 : 0;
  }
  return count;
}

void Relaxation::set_fixed_costs(const std::vector<double>& fixed_costs) {
  state_.fixed_cost = fixed_costs;
  value_ = -std::numeric_limits<double>::infinity();
}

int Relaxation::add_cuts(std::vector<Cut> cuts) {
  pool_.age(state_.centre.cut);
  const int old_size = pool_.size();
  for (Cut& cut : cuts) pool_.add(std::move(cut));
  state_.centre.cut.resize(pool_.size());
  state_.trial.cut.resize(pool_.size());

  // Each flow term needs a pair in the support, to carry its toll.
  std::vector<std::vector<int>> needed(network_.commodities.size());
  for (int index = old_size; index < pool_.size(); ++index) {
    for (const FlowTerm& term : pool_.cut(index).flow) needed[term.commodity].push_back(term.arc);
  }
  widen(needed);
  route(state_.centre.length);
  pool_.bind(
      old_size, [&](int arc, int commodity) { return support_.slot(arc, commodity); }, state_, network_.mean_demand);
  pool_.mark_arcs(state_.tolled);
  return pool_.size() - old_size;
}

FractionalPoint Relaxation::point(std::vector<double> design) const {
  std::vector<FractionalPoint::Flow> flows;
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    for (int slot = support_.first(arc); slot < support_.first(arc + 1); ++slot) {
      if (state_.flow[slot] > 1e-3)
        flows.push_back({arc, support_.commodity(slot), state_.flow[slot] * state_.count[slot]});
    }
  }
  return {network_, std::move(design), std::move(flows)};
}

}  // namespace ndcl
