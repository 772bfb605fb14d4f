#include "what_if/standing.hpp"

#include <algorithm>

#include "model/design_cost.hpp"
#include "model/links/link.hpp"

namespace ndcl {

bool Standing::is_activated() const {
  return std::ranges::any_of(paid_, [](std::int64_t units) { return units > 0; });
}

bool Standing::is_forced(int size) const { return std::ranges::count(forced_, size) > 0; }

bool Standing::leaves_choice() const {
  if (!is_forced(any_size)) return false;
  for (int size = 0; size < arc_.size_count(); ++size) {
    if (paid(size) > 0) return false;
  }
  return true;
}

bool Standing::force_binds() const {
  return std::ranges::any_of(forced_, [&](int size) {
    return size == any_size ? leaves_choice() : paid(size) == 0 || (arc_.one_size && arc_.size_count() > 1);
  });
}

std::int64_t Standing::most(int size) const {
  const bool is_barred = arc_.one_size && is_forced() && !is_forced(any_size) && !is_forced(size);
  return is_barred ? 0 : arc_.size(size).max_units;
}

std::int64_t Standing::paid(int size) const { return size < std::ssize(paid_) ? std::min(paid_[size], most(size)) : 0; }

std::int64_t Standing::units(int size) const { return std::max<std::int64_t>(paid(size), is_forced(size) ? 1 : 0); }

int Standing::cheapest_size() const {
  const auto first_cost = [&](int size) { return paid(size) > 0 ? -1 : arc_.size(size).fixed_cost; };
  int best = -1;
  for (int size = 0; size < arc_.size_count(); ++size) {
    if (most(size) > 0 && (best < 0 || first_cost(size) < first_cost(best))) best = size;
  }
  return best;
}

std::optional<OpenArc> Standing::install_for(const ArcLoad& both) const {
  if (both.backwards > 0 && !arc_.is_two_way()) return std::nullopt;
  const Wide load = peak(both);
  if (load == 0 && !is_forced()) return OpenArc{index_, 0};
  if (arc_.is_plain()) {
    const Wide capacity = instance_.scaled_capacity(index_);
    if (load > capacity * arc_.max_units) return std::nullopt;
    return OpenArc{index_, std::max<std::int64_t>(1, static_cast<std::int64_t>(units_for(load, capacity)))};
  }
  if (load > instance_.total_demand()) return std::nullopt;  // Only a route with a cycle gets there.
  const Load missing = static_cast<Load>(load) - instance_.scaled(arc_.existing_capacity);
  std::optional<Units> units = Units(arc_.size_count());
  if (missing > 0) units = arc_.one_size ? units_of_one_size(missing) : pooled_units(missing);
  if (!units) return std::nullopt;
  for (const int size : forced_) {
    if (size == any_size && missing > 0) continue;
    std::int64_t& count = (*units)[size == any_size ? cheapest_size() : size];
    count = std::max<std::int64_t>(count, 1);
  }
  return opened(*units);
}

// Each unit's scaled capacity is less than one below the stated one. So whatever carries the load as stated carries
// one less for each unit in scaled units, and if the cheapest for that is enough, nothing is cheaper.
std::optional<OpenArc> Standing::install_for(const StatedLoad& both) const {
  const Exact load = both.peak(arc_);
  const int places = instance_.load_places();
  const auto scaled = static_cast<Wide>(load.rounded_up(Exact(1, -places)).scaled(places));
  Wide lost = 1;  // By the existing capacity.
  for (int size = 0; size < arc_.size_count(); ++size) {
    const Load capacity = std::max<Load>(1, instance_.scaled(arc_.size(size).capacity));
    lost += std::min<Wide>(most(size), scaled / capacity + 1);
  }
  std::optional<OpenArc> least = install_for(ArcLoad{std::max<Wide>(1, scaled - lost)});
  if (!least || load <= stated_capacity(arc_, *least)) return least;
  const std::optional<OpenArc> ample = install_for(ArcLoad{scaled});
  return ample ? ample : with_enough_units(arc_, *least, load);
}

std::optional<OpenArc> Standing::keep(const OpenArc& open, const ArcLoad& both) const {
  Units kept(arc_.size_count());
  for (const auto [size, count] : built_sizes(open)) {
    if (count > most(size)) return std::nullopt;
    kept[size] = count;
  }
  const auto kinds = std::ranges::count_if(kept, [](std::int64_t count) { return count > 0; });
  const auto is_missing = [&](int size) { return size == any_size ? kinds == 0 : kept[size] == 0; };
  if ((arc_.one_size && kinds > 1) || std::ranges::any_of(forced_, is_missing)) return std::nullopt;
  const OpenArc again = opened(kept);
  return exact_load(instance_, peak(both)) <= stated_capacity(arc_, again) ? std::optional(again) : std::nullopt;
}

std::optional<Standing::Units> Standing::pooled_units(Load load) const {
  Catalogue further(instance_, arc_);
  const Load whole = further.existing + load;
  if (whole > further.max_load) return std::nullopt;
  Units built(arc_.size_count());
  for (int size = 0; size < arc_.size_count(); ++size) {
    UnitSize& own = further.sizes[size];
    built[size] = std::min(units(size), own.max_units);
    own.max_units -= built[size];
    further.existing = std::min(further.max_load, further.existing + built[size] * own.capacity);
  }
  if (whole > further.existing) {
    if (!steps_) steps_ = std::make_unique<const Staircase>(further);
    for (const auto [size, count] : steps_->sizes_for(whole)) built[size] += count;
  }
  Wide spare = -load;
  for (int size = 0; size < arc_.size_count(); ++size) spare += Wide{built[size]} * further.sizes[size].capacity;
  // As on a plain arc, a design lists only the paid units that it needs.
  for (int size = 0; size < arc_.size_count(); ++size) {
    if (built[size] == 0) continue;
    const Load capacity = further.sizes[size].capacity;
    const Wide idle = std::min<Wide>(built[size] - (is_forced(size) ? 1 : 0), spare / capacity);
    built[size] -= static_cast<std::int64_t>(idle);
    spare -= idle * capacity;
  }
  return built;
}

std::optional<Standing::Units> Standing::units_of_one_size(Load load) const {
  std::optional<Units> best;
  Exact least;
  for (int size = 0; size < arc_.size_count(); ++size) {
    const Load capacity = instance_.scaled(arc_.size(size).capacity);
    const std::int64_t needed = capacity == 0 ? 0 : units_for(load, capacity);
    if (needed == 0 || needed > most(size)) continue;
    const Exact cost = Exact(arc_.size(size).fixed_cost) * Exact(needed - std::min(needed, paid(size)), 0);
    if (best && cost >= least) continue;
    least = cost;
    best.emplace(arc_.size_count())[size] = needed;
  }
  return best;
}

OpenArc Standing::opened(const Units& units) const {
  OpenArc open{index_, 0};
  for (int size = 0; size < arc_.size_count(); ++size) {
    open.units += units[size];
    if (arc_.sizes && units[size] > 0) open.sizes.push_back({size, units[size]});
  }
  return open;
}

OpenArc Standing::unpaid(OpenArc open) const {
  if (open.sizes.empty() && open.units > 0) open.units -= std::min(open.units, paid(0));
  for (BuiltSize& built : open.sizes) {
    const std::int64_t free = std::min(built.units, paid(built.size));
    built.units -= free;
    open.units -= free;
  }
  return open;
}

long double Standing::estimate(const OpenArc& open) const {
  long double cost = open.units > 0 && !is_activated() ? arc_.activation_cost : 0;
  for (const auto [size, units] : built_sizes(unpaid(open)))
    cost += arc_.size(size).fixed_cost * static_cast<long double>(units);
  return cost;
}

}  // namespace ndcl
