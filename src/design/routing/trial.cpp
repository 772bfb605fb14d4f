#include "design/routing/trial.hpp"

#include <algorithm>

#include "runtime/invariants.hpp"

namespace ndcl {

Trial::Trial(Routing& routing, const Penalty& penalty)
    : routing_(routing),
      penalty_(penalty),
      network_(routing.network()),
      removal_of_(routing.paths().size(), -1),
      is_saved_(network_.links.size()),
      cutter_(network_) {}

inline void Trial::touch(LinkId link) {
  if (is_saved_[link] != 0) return;
  is_saved_[link] = 1;
  const LinkUsage& usage = routing_.usage(link);
  saved_.push_back({link, usage.load, usage.installed});
  if (!usage.link.is_plain()) saved_catalogues_.push_back(routing_.catalogues_[link]);
  if (usage.load == 0) routing_.list_arcs(link);
}

inline double Trial::unpaid_on_ramp(LinkId link) const {
  const LinkUsage& usage = routing_.usage(link);
  return penalty_.unpaid_on_ramp({usage.installed, routing_.below(link)}, usage.load);
}

[[gnu::always_inline]] inline void Trial::add_load(ArcId arc, Load amount) {
  const NetworkArc& data = network_.arcs[arc];
  touch(data.link);
  const LinkUsage& usage = routing_.usage(data.link);
  penalty_change_ +=
      penalty_.change(data.link, usage.link.max_load(), usage.load, routing_.load_with(data.link, arc, amount));
  smoothing_change_ += penalty_.smoothing() * usage.rate * static_cast<double>(amount);
  const bool has_ramp = !usage.link.is_plain();
  if (has_ramp) smoothing_change_ += unpaid_on_ramp(data.link);
  cost_change_ += routing_.add_load(arc, amount);
  if (has_ramp) smoothing_change_ -= unpaid_on_ramp(data.link);
}

void Trial::offer(LinkId link) { touch(link); }

[[gnu::flatten]] void Trial::remove(std::span<const Subpath> bundle) {
  const auto [copy, from, to] = bundle.front();
  const Path& path = routing_.paths()[copy];
  Removal removal{.first = bundle.front(), .members_begin = static_cast<int>(members_.size())};
  for (const Subpath& subpath : bundle) {
    ensure(!is_removed(subpath.copy), "a trial removes one subpath of a copy at most");
    removal_of_[subpath.copy] = static_cast<int>(removals_.size());
    removal.demand += routing_.demand(subpath.copy);
    members_.push_back({subpath});
  }
  removal.members_end = static_cast<int>(members_.size());
  const Load demand = removal.demand;
  removal.source = path.empty() ? routing_.commodity(copy).origin : network_.arcs[path[from]].tail;
  removal.target = path.empty() ? routing_.commodity(copy).destination : network_.arcs[path[to - 1]].head;
  const AugmentedLagrangian* const augmented = penalty_.augmented();
  for (int at = from; at < to; ++at) {
    const NetworkArc& arc = network_.arcs[path[at]];
    const LinkUsage& usage = routing_.usage(arc.link);
    removal.old_cost += (arc.unit_cost + penalty_.smoothing() * usage.rate) * static_cast<double>(demand);
    if (augmented != nullptr) {
      removal.old_cost += augmented->increase(arc.link, usage.link.max_load(),
                                              routing_.load_with(arc.link, path[at], -demand), usage.load);
    }
    add_load(path[at], -demand);
  }
  removals_.push_back(removal);
}

Transit Trial::allowance(int removal) const {
  Transit allowed = Transit::unlimited();
  for (int index = removals_[removal].members_begin; index < removals_[removal].members_end; ++index) {
    const auto [copy, from, to] = members_[index].subpath;
    const Transit limits = network_.limits[routing_.commodity_id(copy)];
    if (!limits.limits_any()) continue;
    const std::span<const ArcId> path = routing_.paths()[copy];
    allowed = tighter(allowed, limits - network_.transit_of(path.first(from)) - network_.transit_of(path.subspan(to)));
  }
  return allowed;
}

bool Trial::keeps_limits() const {
  for (int index = 0; network_.has_limits() && index < std::ssize(removals_); ++index) {
    const Removal& removal = removals_[index];
    if (!network_.transit_of({inserted_.data() + removal.new_begin, inserted_.data() + removal.new_end})
             .fits_in(allowance(index)))
      return false;
  }
  return true;
}

void Trial::undo_removal() {
  const Removal& removal = removals_.back();
  ensure(removal.new_begin < 0, "a removal that is taken back is not filled");
  for (int at = removal.first.from; at < removal.first.to; ++at)
    add_load(routing_.paths()[removal.first.copy][at], removal.demand);
  for (; std::ssize(members_) > removal.members_begin; members_.pop_back())
    removal_of_[members_.back().subpath.copy] = -1;
  removals_.pop_back();
}

[[gnu::flatten]] void Trial::insert(int removal, std::span<const ArcId> arcs) {
  Removal& filled = removals_[removal];
  ensure(filled.new_begin < 0, "a removal is filled once");
  filled.new_begin = static_cast<int>(inserted_.size());
  for (const ArcId arc : arcs) {
    inserted_.push_back(arc);
    add_load(arc, filled.demand);
  }
  filled.new_end = static_cast<int>(inserted_.size());
}

void Trial::cut_u_turns(int removal) {
  const Removal& filled = removals_[removal];
  for (int index = filled.members_begin; index < filled.members_end; ++index) {
    auto& [subpath, skipped] = members_[index];
    const Path& path = routing_.paths()[subpath.copy];
    // The new arcs end further along the simple path, so not all of them lead back.
    for (; subpath.from > 0; --subpath.from, ++skipped) {
      const ArcId back = inserted_[filled.new_begin + skipped];
      if (network_.arcs[back].head != network_.arcs[path[subpath.from - 1]].tail) break;
      add_load(back, -routing_.demand(subpath.copy));
      add_load(path[subpath.from - 1], -routing_.demand(subpath.copy));
    }
  }
}

void Trial::reset() {
  for (const Member& member : members_) removal_of_[member.subpath.copy] = -1;
  members_.clear();
  for (const Saved& saved : saved_) is_saved_[saved.link] = 0;
  removals_.clear();
  inserted_.clear();
  saved_.clear();
  saved_catalogues_.clear();
  cost_change_ = smoothing_change_ = penalty_change_ = 0;
}

// Backwards, so that each link's arcs are the last in their lists, and the other arcs keep their order.
void Trial::roll_back() {
  for (auto saved = saved_.rbegin(); saved != saved_.rend(); ++saved) {
    LinkUsage& usage = routing_.usages_[saved->link];
    usage.load = saved->load;
    usage.installed = saved->installed;
    if (!usage.link.is_plain()) {
      routing_.catalogues_[saved->link] = saved_catalogues_.back();
      saved_catalogues_.pop_back();
    }
    if (saved->load == 0) routing_.unlist_arcs(saved->link);
  }
  reset();
}

// Returns whether the copy's path has changed.
bool Trial::replace_subpath(const Removal& removal, const Member& member, MoveLog* log) {
  const auto [copy, from, to] = member.subpath;
  const Path& path = routing_.paths()[copy];
  const std::span<const ArcId> arcs(inserted_.data() + removal.new_begin + member.skipped,
                                    inserted_.data() + removal.new_end);
  if (std::equal(path.begin() + from, path.begin() + to, arcs.begin(), arcs.end())) return false;
  new_path_.assign(path.begin(), path.begin() + from);
  new_path_.insert(new_path_.end(), arcs.begin(), arcs.end());
  new_path_.insert(new_path_.end(), path.begin() + to, path.end());
  cutter_.cut(new_path_, [&](ArcId arc) { add_load(arc, -routing_.demand(member.subpath.copy)); });
  if (new_path_ == path) return false;

  // Only the part between the two paths' common start and end counts as changed.
  const auto [old_begin, new_begin] = std::mismatch(path.begin(), path.end(), new_path_.begin(), new_path_.end());
  auto old_end = path.end();
  auto new_end = new_path_.end();
  for (; old_end != old_begin && new_end != new_begin && old_end[-1] == new_end[-1]; --new_end) --old_end;
  if (log != nullptr) log->add_replacement(copy, {old_begin, old_end}, {new_begin, new_end});
  routing_.set_path(copy, new_path_, {old_begin, old_end}, {new_begin, new_end});
  return true;
}

bool Trial::commit(MoveLog* log, double threshold) {
  bool changed = false;
  for (const Removal& removal : removals_) {
    ensure(removal.new_begin >= 0, "every removal is filled before a commit");
    for (int index = removal.members_begin; index < removal.members_end; ++index)
      changed = replace_subpath(removal, members_[index], log) || changed;
  }
  if (!changed) {
    roll_back();
    return false;
  }
  for (const Saved& saved : saved_) {
    if (routing_.usage(saved.link).load == 0) routing_.unlist_arcs(saved.link);
    routing_.classify(saved.link);
  }
  routing_.cost_ += cost_change_;
  if (log != nullptr) log->end_move(threshold);
  reset();
  return true;
}

}  // namespace ndcl
