#include "rules/vehicles/design/ruled_units.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

// A unit keeps this share of its cost as its price, however much its return saves. So no idle one counts as loaded.
constexpr double least_price_share = 1e-3;
constexpr int search_effort = 256;  // Branches: enough for as many units of two sizes, or some tens of three.

/// The load in the first measure that the room would carry of the same mix of goods.
Load reach_of(Cargo room, Cargo load) {
  if (load.second == 0 || room.second == Cargo::ample) return room.first;
  const double reach =
      static_cast<double>(room.second) / static_cast<double>(load.second) * static_cast<double>(load.first);
  return reach < static_cast<double>(room.first) ? static_cast<Load>(reach) : room.first;
}

}  // namespace

RuledUnits::RuledUnits(const Network& network)
    : network_(&network),
      vehicles_(network.vehicles.get()),
      stops_(network),
      counts_(network.variables.size()),
      links_(network.links.size()) {
  for (const LinkId link : links_.ids()) links_[link].step.room = existing(link);
}

void RuledUnits::save_to(ByVariable<std::int64_t>& units) const {
  units.resize(counts_.size());
  std::ranges::transform(counts_, units.begin(), [](const Count& count) { return count.loaded + count.empty; });
}

Cargo RuledUnits::existing(LinkId link) const {
  return {network_->links[link].existing(), vehicles_->links[link].weighs ? 0 : Cargo::ample};
}

double RuledUnits::price_with(VariableId size, double of_return) const {
  const double cost = network_->variables[size].fixed_cost;
  return std::max(cost + of_return, least_price_share * cost + std::numeric_limits<float>::min());
}

double RuledUnits::least_price(LinkId link) const {
  double least = std::numeric_limits<float>::max();
  for (const VariableId size : network_->sizes_of(link)) {
    const Vehicles::Unit& unit = vehicles_->units[size];
    if (unit.most > 0) least = std::min(least, price_with(size, unit.tail < 0 ? 0 : stops_.next_return(unit)));
  }
  return network_->links[link].existing() > 0 ? 0 : least;
}

double RuledUnits::find_units(LinkId link, Cargo load) const {
  const Link& data = network_->links[link];
  cheapest_.offers.clear();
  double present = 0;
  for (const VariableId size : network_->sizes_of(link)) {
    const Vehicles::Unit& unit = vehicles_->units[size];
    CheapestUnits::Offer offer{unit.capacity, unit.most, price_with(size, unit.tail < 0 ? 0 : stops_.next_return(unit)),
                               loaded(size)};
    offer.present_price =
        unit.tail < 0 ? offer.price : std::min(offer.price, price_with(size, stops_.last_return(unit)));
    present += offer.cost(offer.present);
    cheapest_.offers.push_back(offer);
  }
  const Cargo needed = vehicles_->carried(*network_, link, load) + -existing(link);
  const std::optional<double> cost = cheapest_.solve(needed, !data.mixes_sizes(), search_effort);

  ensure(cost.has_value(), "a link can be built for what it carries");
  const int activations = (*cost > 0 || links_[link].units.empty > 0 ? 1 : 0) - (is_built(link) ? 1 : 0);
  return *cost - present + activations * activation_cost(link);
}

RuledUnits::Step RuledUnits::step_of(LinkId link, Cargo load) const {
  const IndexRange<VariableId> sizes = network_->sizes_of(link);
  const std::vector<std::int64_t>& units = cheapest_.units;
  const auto room_without = [&](int dropped) {
    Cargo room = existing(link);
    for (int at = 0; at < sizes.size(); ++at)
      room = with_units(room, units[at] - (at == dropped ? 1 : 0), vehicles_->units[sizes[at]].capacity);
    return room;
  };
  const auto price = [&](int at) {
    const Vehicles::Unit& unit = vehicles_->units[sizes[at]];
    return price_with(sizes[at], unit.tail < 0 ? 0 : stops_.plain_return(unit));
  };
  Step step{room_without(-1)};
  Load furthest = -1;
  const auto consider = [&](Cargo room, double saving) {
    const Load reach = reach_of(room, load);
    if (saving <= 0 || reach <= furthest || load.fits_in(room)) return;
    furthest = reach;
    step.below = room;
    step.saving = saving;
  };
  bool has_unit = false;
  for (int at = 0; at < sizes.size(); ++at) {
    if (units[at] == 0) continue;
    has_unit = true;
    step.cost += static_cast<double>(units[at]) * network_->variables[sizes[at]].fixed_cost;
    const Cargo less = room_without(at);
    consider(less, price(at));
    for (int other = 0; other < sizes.size() && (units[at] == 1 || network_->links[link].mixes_sizes()); ++other) {
      const Vehicles::Unit& unit = vehicles_->units[sizes[other]];
      if (other != at && units[other] < unit.most)
        consider(with_units(less, 1, unit.capacity), price(at) - price(other));
    }
  }
  if (has_unit) step.cost += activation_cost(link);
  return step;
}

Stair RuledUnits::stair_of(const Step& step, Cargo load) {
  const Load reach = reach_of(step.room, load);
  const Installation installed{std::max(reach, load.fits_in(step.room) ? load.first : 0), step.cost};
  if (step.saving == 0) return {installed};
  return {
      installed,
      {std::min({reach_of(step.below, load), load.first - 1, std::max<Load>(0, reach - 1)}), step.cost - step.saving}};
}

RuledUnits::Quote RuledUnits::quote(LinkId link, Cargo load) const {
  if (load.fits_in(links_[link].step.room)) return {.stair = stair_of(links_[link].step, load)};
  const double cost = find_units(link, load);
  return {true, cost, stair_of(step_of(link, load), load)};
}

RuledUnits::Quote RuledUnits::quote_next(LinkId link) const {
  const Cargo now = load(link);
  const Load first = std::min(stair(link).installed.capacity, network_->total_demand) + 1;
  const double second =
      now.first > 0
          ? std::ceil(static_cast<double>(now.second) / static_cast<double>(now.first) * static_cast<double>(first))
          : 0;
  return quote(link, {first, static_cast<Load>(std::min<double>(second, limits::total_load))});
}

RuledUnits::Room RuledUnits::room_for(LinkId link, ArcId arc, Cargo more) const {
  const Cargo there = links_[link].ways[way_of(link, arc)];
  const auto part_within = [&](Cargo room) {
    const Cargo left = room + -there;
    const Load first = std::min(left.first, more.first);
    if (!vehicles_->links[link].weighs || more.second <= left.second) return first;
    return std::min(first, left.second < 0 ? -1 : static_cast<Load>(Wide{left.second} * more.first / more.second));
  };
  return {part_within(links_[link].step.room), part_within(vehicles_->carried(*network_, link, there + more))};
}

std::vector<LinkId> RuledUnits::links_behind(int stop) const {
  std::vector<LinkId> links;
  for (const int leg : (stops_.imbalance(stop) > 0 ? vehicles_->entering : vehicles_->leaving)[stop]) {
    if (loaded(vehicles_->leg_sizes[leg]) > 0) links.emplace_back(vehicles_->fleets.legs[leg].arc);
  }
  return links;
}

std::int64_t RuledUnits::room_for_empty(VariableId size) const {
  const LinkId link = network_->variables[size].link;
  if (!network_->links[link].mixes_sizes()) {
    for (const VariableId other : network_->sizes_of(link)) {
      if (other != size && counts_[other] != Count{}) return 0;
    }
  }
  return vehicles_->units[size].most - loaded(size) - empty(size);
}

double RuledUnits::empty_cost(LinkId link) const {
  if (links_[link].units.empty == 0) return 0;
  double cost = is_loaded(link) ? 0 : activation_cost(link);
  for (const VariableId size : network_->sizes_of(link))
    cost += static_cast<double>(empty(size)) * network_->variables[size].fixed_cost;
  return cost;
}

double RuledUnits::empty_cost() const {
  double cost = 0;
  for (const LinkId link : links_.ids()) cost += empty_cost(link);
  return cost;
}

void RuledUnits::note_change(LinkId link) {
  if (links_[link].is_changed) return;
  changed_.push_back(link);
  saved_links_.push_back(links_[link]);
  saved_links_.back().empty_cost = empty_cost(link);
  links_[link].is_changed = true;
  for (const VariableId size : network_->sizes_of(link)) saved_counts_.emplace_back(size, counts_[size]);
}

void RuledUnits::set(VariableId size, std::int64_t loaded, std::int64_t empty) {
  Count& count = counts_[size];
  if (count == Count{loaded, empty}) return;
  const LinkId link = network_->variables[size].link;
  note_change(link);
  stops_.add(vehicles_->units[size], loaded - count.loaded, empty - count.empty);
  links_[link].units.loaded += (loaded > 0 ? 1 : 0) - (count.loaded > 0 ? 1 : 0);
  links_[link].units.empty += (empty > 0 ? 1 : 0) - (count.empty > 0 ? 1 : 0);
  count = {loaded, empty};
}

void RuledUnits::add_load(LinkId link, ArcId arc, Cargo more) {
  note_change(link);
  links_[link].ways[way_of(link, arc)] += more;
  more.first > 0 && load(link).fits_in(links_[link].step.room) ? renew_step(link) : choose(link);
}

void RuledUnits::choose(LinkId link) {
  note_change(link);
  find_units(link, load(link));
  const IndexRange<VariableId> sizes = network_->sizes_of(link);
  for (int at = 0; at < sizes.size(); ++at) set(sizes[at], cheapest_.units[at], empty(sizes[at]));
  links_[link].step = step_of(link, load(link));
}

void RuledUnits::renew_step(LinkId link) {
  cheapest_.units.clear();
  for (const VariableId size : network_->sizes_of(link)) cheapest_.units.push_back(loaded(size));
  links_[link].step = step_of(link, load(link));
}

// The units of no fleet stay the cheapest for the load, unless some that are given make those needless.
void RuledUnits::adopt(LinkId link, const ByVariable<std::int64_t>& units) {
  const IndexRange<VariableId> sizes = network_->sizes_of(link);
  cheapest_.offers.clear();
  for (const VariableId size : sizes) {
    const Vehicles::Unit& unit = vehicles_->units[size];
    const std::int64_t given =
        std::clamp<std::int64_t>(units[size], 0, std::min<std::int64_t>(unit.most, limits::copies * limits::sizes));
    cheapest_.offers.push_back(
        {unit.capacity, given, price_with(size, unit.tail < 0 ? 0 : -network_->variables[size].fixed_cost)});
  }
  const Cargo needed = vehicles_->carried(*network_, link, load(link)) + -existing(link);
  const std::optional<double> cost = cheapest_.solve(needed, !network_->links[link].mixes_sizes());
  if (cost && (vehicles_->links[link].has_fleet || *cost + activation_cost(link) < links_[link].step.cost)) {
    for (int at = 0; at < sizes.size(); ++at) set(sizes[at], cheapest_.units[at], 0);
  }
  for (int at = 0; at < sizes.size(); ++at) {
    const std::int64_t idle = vehicles_->units[sizes[at]].tail < 0 ? 0 : cheapest_.offers[at].most - loaded(sizes[at]);
    if (idle > 0) set(sizes[at], loaded(sizes[at]), std::min(idle, room_for_empty(sizes[at])));
  }
  renew_step(link);
}

void RuledUnits::displace_empty_units() {
  for (std::size_t at = 0; at < saved_counts_.size(); ++at) {
    const auto [size, before] = saved_counts_[at];
    if (empty(size) == 0) continue;
    const LinkId link = network_->variables[size].link;
    const bool has_rival = !network_->links[link].mixes_sizes() && is_loaded(link) && loaded(size) == 0;
    const std::int64_t taken =
        has_rival ? empty(size) : std::clamp<std::int64_t>(loaded(size) - before.loaded, 0, empty(size));
    set(size, loaded(size), std::min(empty(size) - taken, vehicles_->units[size].most - loaded(size)));
  }
}

double RuledUnits::empty_cost_change() const {
  double change = 0;
  for (std::size_t at = 0; at < changed_.size(); ++at) change += empty_cost(changed_[at]) - saved_links_[at].empty_cost;
  return change;
}

void RuledUnits::restore_units() {
  for (std::size_t at = 0; at < saved_counts_.size(); ++at)
    set(saved_counts_[at].first, saved_counts_[at].second.loaded, saved_counts_[at].second.empty);
}

void RuledUnits::keep_changes() {
  for (const LinkId link : changed_) links_[link].is_changed = false;
  changed_.clear();
  saved_links_.clear();
  saved_counts_.clear();
  stops_.clear_changes();
}

void RuledUnits::roll_back() {
  restore_units();
  for (std::size_t at = 0; at < changed_.size(); ++at) links_[changed_[at]] = saved_links_[at];
  keep_changes();
}

void RuledUnits::verify(const RuledUnits& fresh) const {
  Stops stops(*network_);
  for (const LinkId link : links_.ids()) {
    if (!vehicles_->rules(link)) continue;
    ensure(links_[link].ways == fresh.links_[link].ways, "a link's load is that of the paths, in both measures");
    Cargo room = existing(link);
    for (const VariableId size : network_->sizes_of(link)) {
      ensure(loaded(size) >= 0 && empty(size) >= 0 &&
                 (counts_[size] == Count{} || loaded(size) + empty(size) <= vehicles_->units[size].most),
             "a size has units that it may have");
      ensure(
          counts_[size] == Count{} || room_for_empty(size) == vehicles_->units[size].most - loaded(size) - empty(size),
          "a link that allows one size has units of no other");
      room = with_units(room, loaded(size), vehicles_->units[size].capacity);
      stops.add(vehicles_->units[size], loaded(size), empty(size));
    }

    ensure(room == links_[link].step.room && vehicles_->carried(*network_, link, load(link)).fits_in(room),
           "a link has the units for its load, in both measures");
  }
  ensure(stops.surpluses() == stops_.surpluses() && stops.unbalanced().size() == stops_.unbalanced().size(),
         "the stops are those of the units");
}

}  // namespace ndcl
