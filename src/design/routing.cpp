#include "design/routing.hpp"

#include <utility>

namespace ndcl {
namespace {

constexpr double surcharge_share = 0.3;  // Of the mean demand.

void remove_one(std::vector<int>& items, int item) {
  *std::find(items.rbegin(), items.rend(), item) = items.back();
  items.pop_back();
}

}  // namespace

void Routing::ArcSet::set(int arc, bool member) {
  if (member == (places[arc] >= 0)) return;
  if (member) {
    places[arc] = static_cast<int>(items.size());
    items.push_back(arc);
    return;
  }
  places[items.back()] = places[arc];
  items[places[arc]] = items.back();
  items.pop_back();
  places[arc] = -1;
}

Routing::Routing(const Network& network, const Paths& paths, double overload_price)
    : network_(network),
      commodities_(copy_commodities(network)),
      paths_(commodities_.size()),
      users_(network.arcs.size()),
      open_at_(network.node_count),
      open_{{}, std::vector<int>(network.arcs.size(), -1)},
      overloaded_(open_),
      surcharge_(network.equal_demands ? 0 : static_cast<Load>(surcharge_share * network.mean_demand)),
      lifted_(commodities_.size()),
      cutter_(network),
      is_unsaved_(commodities_.size()) {
  lanes_.reserve(network.arcs.size());
  for (const NetworkArc& arc : network.arcs) {
    lanes_.push_back({.width = arc.width,
                      .capacity = arc.capacity,
                      .unit_cost = arc.unit_cost,
                      .fixed_cost = arc.fixed_cost,
                      .price = static_cast<float>(overload_price),
                      .head = arc.head});
  }
  for (const int commodity : commodities_) demands_.push_back(network.commodities[commodity].demand);
  for (int copy = 0; copy < std::ssize(paths); ++copy) {
    lift(copy, 0, 0);
    lay(0, paths[copy]);
    commit();
  }
}

inline void Routing::touch(int arc) {
  Lane& lane = lanes_[arc];
  if (lane.saved >= 0) return;
  lane.saved = static_cast<int>(saved_.size());
  saved_.push_back({arc, lane.load, lane.installed});
  if (lane.load == 0) open_at_[network_.arcs[arc].tail].push_back(arc);
}

inline void Routing::add_load(int arc, Load amount) {
  touch(arc);
  Lane& lane = lanes_[arc];
  const Load before = lane.load;
  lane.load += amount;
  cost_change_ += lane.unit_cost * static_cast<double>(amount);
  if (const Load installed = lane.installed_for(lane.load); installed != lane.installed) {
    cost_change_ += installed > lane.installed ? lane.build_cost(installed - lane.installed)
                                               : -lane.build_cost(lane.installed - installed);
    lane.installed = installed;
  }
  if (is_elastic()) {
    const auto term = [&](Load load) { return congestion(lane, load > 0 ? load : lane.width); };  // Closed is full.
    penalty_change_ += term(lane.load) - term(before);
  }
  if (std::max(before, lane.load) > lane.width) {
    const auto excess = [&](Load load) { return load > lane.width ? load - lane.width + surcharge_ : 0; };
    penalty_change_ += lane.price * static_cast<double>(excess(lane.load) - excess(before));
  }
}

void Routing::offer(int arc) { touch(arc); }

void Routing::lift(int copy, int from, int to) {
  const Path& path = paths_[copy];
  Gap gap{.copy = copy, .from = from, .to = to};
  gap.source = from > 0 ? lanes_[path[from - 1]].head : network_.commodities[commodities_[copy]].origin;
  gap.target = to > 0 ? lanes_[path[to - 1]].head : network_.commodities[commodities_[copy]].destination;
  for (int at = from; at < to; ++at) {
    const Lane& lane = lanes_[path[at]];
    gap.routing_cost += lane.unit_cost * static_cast<double>(demands_[copy]);
    if (is_elastic()) gap.routing_cost += congestion(lane, lane.load) - congestion(lane, lane.load - demands_[copy]);
    add_load(path[at], -demands_[copy]);
  }
  lifted_[copy] = 1;
  gaps_.push_back(gap);
}

void Routing::unlift() {
  const Gap& gap = gaps_.back();
  for (int at = gap.from; at < gap.to; ++at) add_load(paths_[gap.copy][at], demands_[gap.copy]);
  lifted_[gap.copy] = 0;
  gaps_.pop_back();
}

void Routing::lay(int gap, std::span<const int> arcs) {
  Gap& filled = gaps_[gap];
  filled.new_begin = static_cast<int>(laid_.size());
  for (const int arc : arcs) {
    laid_.push_back(arc);
    add_load(arc, demands_[filled.copy]);
  }
  filled.new_end = static_cast<int>(laid_.size());
}

void Routing::end_trial() {
  for (const Gap& gap : gaps_) lifted_[gap.copy] = 0;
  gaps_.clear();
  laid_.clear();
  saved_.clear();
  cost_change_ = penalty_change_ = 0;
}

void Routing::roll_back() {
  for (const Saved& saved : saved_) {
    Lane& lane = lanes_[saved.arc];
    lane.load = saved.load;
    lane.installed = saved.installed;
    lane.saved = -1;
    if (saved.load == 0) open_at_[network_.arcs[saved.arc].tail].pop_back();
  }
  end_trial();
}

// Makes `spliced_` the copy's path. Only the part between their common start and end counts as changed.
void Routing::replace_path(int copy, SpliceLog* log) {
  Path& path = paths_[copy];
  const auto [old_begin, new_begin] = std::mismatch(path.begin(), path.end(), spliced_.begin(), spliced_.end());
  auto old_end = path.end();
  auto new_end = spliced_.end();
  for (; old_end != old_begin && new_end != new_begin && old_end[-1] == new_end[-1]; --new_end) --old_end;
  std::for_each(old_begin, old_end, [&](int arc) { remove_one(users_[arc], copy); });
  std::for_each(new_begin, new_end, [&](int arc) { users_[arc].push_back(copy); });
  if (log != nullptr) {
    const auto append = [&](auto begin, auto end) {
      log->arcs.insert(log->arcs.end(), begin, end);
      return static_cast<int>(log->arcs.size());
    };
    log->splices.push_back(
        {copy, static_cast<int>(log->arcs.size()), append(old_begin, old_end), append(new_begin, new_end)});
  }
  path = spliced_;
  if (std::exchange(is_unsaved_[copy], 1) == 0) unsaved_.push_back(copy);
}

bool Routing::commit(SpliceLog* log, double threshold) {
  const int first_splice = log != nullptr ? static_cast<int>(log->splices.size()) : 0;
  bool changed = false;
  for (const Gap& gap : gaps_) {
    const Path& path = paths_[gap.copy];
    if (std::equal(path.begin() + gap.from, path.begin() + gap.to, laid_.begin() + gap.new_begin,
                   laid_.begin() + gap.new_end))
      continue;
    spliced_.assign(path.begin(), path.begin() + gap.from);
    spliced_.insert(spliced_.end(), laid_.begin() + gap.new_begin, laid_.begin() + gap.new_end);
    spliced_.insert(spliced_.end(), path.begin() + gap.to, path.end());
    cutter_.cut(spliced_, [&](int arc) { add_load(arc, -demands_[gap.copy]); });
    if (spliced_ == path) continue;
    replace_path(gap.copy, log);
    changed = true;
  }
  if (!changed) {
    roll_back();
    return false;
  }
  for (const Saved& saved : saved_) {
    Lane& lane = lanes_[saved.arc];
    lane.saved = -1;
    if (lane.load == 0) remove_one(open_at_[network_.arcs[saved.arc].tail], saved.arc);
    open_.set(saved.arc, lane.load > 0);
    overloaded_.set(saved.arc, lane.load > lane.width);
  }
  cost_ += cost_change_;
  if (log != nullptr) log->trials.push_back({first_splice, static_cast<int>(log->splices.size()), threshold});
  end_trial();
  return true;
}

bool Routing::repeat(const SpliceLog& log, const SpliceLog::Trial& trial, bool reverse) {
  for (int index = trial.begin; index < trial.end; ++index) {
    const Splice& splice = log.splices[index];
    std::span<const int> before(log.arcs.data() + splice.old_begin, log.arcs.data() + splice.new_begin);
    std::span<const int> after(log.arcs.data() + splice.new_begin, log.arcs.data() + splice.end);
    if (reverse) std::swap(before, after);
    const Path& path = paths_[splice.copy];
    const auto from =
        static_cast<int>(std::search(path.begin(), path.end(), before.begin(), before.end()) - path.begin());
    if (from == std::ssize(path)) {
      roll_back();
      return false;
    }
    lift(splice.copy, from, from + static_cast<int>(before.size()));
    lay(index - trial.begin, after);
  }
  if (reverse || change() <= trial.threshold) return commit();
  roll_back();
  return false;
}

void Routing::save_to(Plan& plan) {
  plan.paths.resize(paths_.size());
  for (const int copy : unsaved_) {
    plan.paths[copy] = paths_[copy];
    is_unsaved_[copy] = 0;
  }
  unsaved_.clear();
  plan.cost = cost_;
}

}  // namespace ndcl
