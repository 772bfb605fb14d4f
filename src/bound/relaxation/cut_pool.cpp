#include "bound/relaxation/cut_pool.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/invariants.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

constexpr double resting = FractionalPoint::precision / 2;  // An average below this stands for a variable at zero.

}  // namespace

std::vector<std::shared_ptr<const Cut>> CutPool::cuts() const {
  std::vector<std::shared_ptr<const Cut>> all;
  all.reserve(entries_.size());
  for (const Entry& entry : entries_) all.push_back(entry.cut);
  return all;
}

void CutPool::age(std::vector<double>& multipliers) {
  int kept = 0;
  int design_size = 0;
  int flow_size = 0;
  const auto move_down = [](auto& terms, int& begin, int& end, int& size) {
    const int from = std::exchange(begin, size);
    for (int term = from; term < end; ++term) terms[size++] = terms[term];
    end = size;
  };
  for (int index = 0; index < size(); ++index) {
    Entry entry = std::move(entries_[index]);
    ++entry.age;
    entry.idle_age = multipliers[index] > 0 || entry.cut->is_of_vehicles() ? 0 : entry.idle_age + 1;
    if (entry.idle_age > parameters_.most_idle_separations) {
      digests_.erase(entry.cut->digest());
      continue;
    }
    move_down(design_terms_, entry.design_begin, entry.design_end, design_size);
    move_down(flow_terms_, entry.flow_begin, entry.flow_end, flow_size);
    multipliers[kept] = multipliers[index];
    entries_[kept++] = std::move(entry);
  }
  entries_.resize(kept);
  ready_ = kept;
  multipliers.resize(kept);
  design_terms_.resize(design_size);
  flow_terms_.resize(flow_size);
}

void CutPool::expire_flow_cuts(std::vector<double>& multipliers) {
  for (int index = 0; index < size(); ++index) {
    if (cut(index).flow.empty()) continue;
    multipliers[index] = 0;
    entries_[index].idle_age = parameters_.most_idle_separations;
  }
}

void CutPool::add(Cut cut) {
  if (digests_.insert(cut.digest()).second) entries_.push_back({.cut = std::make_shared<const Cut>(std::move(cut))});
}

void CutPool::impose(Cut row) {
  const bool bans = row.least == 0;
  entries_.push_back({.cut = std::make_shared<const Cut>(std::move(row)), .bans = bans});
}

// A multiplier's step is the inverse of the squared norm of its terms, counting less those that are at rest.
void CutPool::bind(DualState& state) {
  for (; ready_ < size(); ++ready_) {
    Entry& entry = entries_[ready_];
    if (entry.cut->is_of_vehicles()) continue;
    entry.least = static_cast<double>(entry.cut->least);
    entry.extent = std::abs(entry.least);
    double squares = 0;
    double largest = 0;
    const auto append = [&](auto& terms, auto place, Load coefficient, double weight) {
      const auto value = static_cast<double>(coefficient);
      terms.push_back({place, value});
      entry.extent += std::abs(value);
      squares += weight * value * value;
      largest = std::max(largest, value * value);
    };
    entry.design_begin = static_cast<int>(design_terms_.size());
    for (const DesignTerm& term : entry.cut->design) {
      append(design_terms_, term.variable, term.coefficient,
             state.design[term.variable] > resting ? parameters_.moving_weight : parameters_.resting_weight);
    }
    entry.design_end = static_cast<int>(design_terms_.size());
    entry.flow_begin = static_cast<int>(flow_terms_.size());
    for (const FlowTerm& term : entry.cut->flow) {
      const SlotId slot = state.support.slot({term.arc, term.commodity});
      const double weight = state.count[slot] * state.network.mean_piece / state.demand[slot];
      append(flow_terms_, slot, term.coefficient,
             weight * (state.flow[slot] > resting ? parameters_.moving_weight : parameters_.resting_weight));
    }
    entry.flow_end = static_cast<int>(flow_terms_.size());
    entry.scale = parameters_.cut_pace / (squares + parameters_.largest_term_weight * largest);
    if (entry.bans) entry.scale = entry.extent = 0;
  }
  std::ranges::fill(state.has_flow_terms, 0);
  for (const Entry& entry : entries_) {
    for (const FlowTerm& term : entry.cut->flow) state.has_flow_terms[state.network.arcs[term.arc].link] = 1;
  }
}

void CutPool::mark_slots(BySlot<std::uint8_t>& marks) const {
  for (const Term<SlotId>& term : flow_terms_) marks[term.index] = 1;
}

void CutPool::renumber(const BySlot<SlotId>& previous, int old_size, BySlot<double>& values) {
  if (!flow_terms_.empty()) std::swap(carried_, values);
  values.assign(previous.size(), 0);
  if (flow_terms_.empty()) return;
  moved_.resize(old_size);
  for (const SlotId slot : previous.ids()) {
    if (previous[slot].exists()) moved_[previous[slot]] = slot;
  }
  for (Term<SlotId>& term : flow_terms_) {
    values[moved_[term.index]] = carried_[term.index];
    term.index = moved_[term.index];
  }
}

double CutPool::step(double size, DualState& state) {
  const int count = this->size();
  ensure(ready_ == count, "new cuts are bound to their slots before a step");
  if (!state.extra_units.empty()) all_units_ = state.all_units();
  const ByVariable<double>& units = state.extra_units.empty() ? state.design : all_units_;
  for_blocks(count, block_count(count, static_cast<double>(terms())), [&](int begin, int end, int /*block*/) {
    for (int index = begin; index < end; ++index) {
      const Entry& entry = entries_[index];
      double missing = entry.least;
#pragma omp simd reduction(+ : missing)
      for (int at = entry.design_begin; at < entry.design_end; ++at) {
        missing += -design_terms_[at].coefficient * units[design_terms_[at].index];
      }
#pragma omp simd reduction(+ : missing)
      for (int at = entry.flow_begin; at < entry.flow_end; ++at) {
        const Term<SlotId>& term = flow_terms_[at];
        missing +=
            -term.coefficient * (state.flow[term.index] + state.floor_flow[term.index]) * state.count[term.index];
      }
      state.trial.cut[index] = std::max(0.0, state.centre.cut[index] + size * entry.scale * missing);
    }
  });

  std::fill(state.cut_income.begin(), state.cut_income.end(), 0.0);
  for (const Term<SlotId>& term : flow_terms_) state.cut_length[term.index] = 0;
  double value = 0;
  magnitude_ = 0;
  for (int index = 0; index < count; ++index) {
    const Entry& entry = entries_[index];
    const double price = state.trial.cut[index];
    if (price == 0) continue;
    value += price * entry.least;
    magnitude_ += price * entry.extent;
    for (int at = entry.design_begin; at < entry.design_end; ++at) {
      state.cut_income[design_terms_[at].index] += price * design_terms_[at].coefficient;
    }
    for (int at = entry.flow_begin; at < entry.flow_end; ++at) {
      state.cut_length[flow_terms_[at].index] -= price * flow_terms_[at].coefficient;
    }
  }
  return value;
}

}  // namespace ndcl
