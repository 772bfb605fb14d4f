#include "design/routing/routing.hpp"

#include <algorithm>
#include <cmath>

#include "model/numbers/tolerances.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

/// What came last is the likeliest to go first.
template <class Item, class Matches>
void remove_one(std::vector<Item>& items, const Matches& matches) {
  *std::find_if(items.rbegin(), items.rend(), matches) = items.back();
  items.pop_back();
}

template <class Item, class Key = std::identity>
bool have_same_items(std::vector<Item> one, std::vector<Item> other, Key key = {}) {
  std::ranges::sort(one, {}, key);
  std::ranges::sort(other, {}, key);
  return std::ranges::equal(one, other, {}, key, key);
}

}  // namespace

void Routing::LinkSet::set(LinkId link, bool member) {
  if (member == (places[link] >= 0)) return;
  if (member) {
    places[link] = static_cast<int>(items.size());
    items.push_back(link);
    return;
  }
  places[items.back()] = places[link];
  items[places[link]] = items.back();
  items.pop_back();
  places[link] = -1;
}

Routing::Routing(const Network& network, const Paths& paths)
    : network_(network),
      commodities_(copy_commodities(network)),
      paths_(commodities_.size()),
      catalogues_(network.is_plain() ? 0 : network.links.size()),
      users_(network.links.size()),
      open_arcs_(network.node_count),
      open_{{}, ByLink<int>(network.links.size(), -1)},
      overloaded_(open_),
      is_unsaved_(commodities_.size()) {
  usages_.reserve(network.links.size());
  const Load total = total_demand(network);
  for (const Link& link : network.links) usages_.push_back({link, capacity_rate(link, total), 0, link.install_for(0)});
  for (const CommodityId commodity : commodities_) demands_.push_back(network.commodities[commodity].demand);
  for (const CopyId copy : paths.ids()) {
    for (const ArcId id : paths[copy]) {
      const NetworkArc& arc = network.arcs[id];
      if (usages_[arc.link].load == 0) list_arcs(arc.link);
      cost_ += add_load(id, demands_[copy]);
      classify(arc.link);
    }
    set_path(copy, paths[copy], {}, paths[copy]);
  }
}

double Routing::add_catalogue_load(LinkId link, ArcId arc, Load amount) {
  LinkUsage& usage = usages_[link];
  CatalogueUsage& more = catalogues_[link];
  usage.load = load_with(link, arc, amount);
  if (usage.link.is_duplex()) more.ways[arc == forward_arc(link) ? 0 : 1] += amount;
  const Stair stair = usage.link.staircase->stair_for(usage.load);
  more.below = stair.below;
  return stair.installed.cost - std::exchange(usage.installed, stair.installed).cost;
}

void Routing::list_arcs(LinkId link) {
  for (const ArcId id : network_.arcs_over[link]) {
    const NetworkArc& arc = network_.arcs[id];
    open_arcs_[arc.tail].push_back({id, link, arc.head, static_cast<float>(arc.unit_cost)});
  }
}

void Routing::unlist_arcs(LinkId link) {
  for (const ArcId id : network_.arcs_over[link])
    remove_one(open_arcs_[network_.arcs[id].tail], [&](const OutArc& listed) { return listed.arc == id; });
}

void Routing::classify(LinkId link) {
  open_.set(link, usages_[link].load > 0);
  overloaded_.set(link, usages_[link].is_overloaded());
}

void Routing::set_path(CopyId copy, const Path& path, std::span<const ArcId> dropped, std::span<const ArcId> added) {
  for (const ArcId arc : dropped)
    remove_one(users_[network_.arcs[arc].link], [&](CopyId user) { return user == copy; });
  for (const ArcId arc : added) users_[network_.arcs[arc].link].push_back(copy);
  paths_[copy] = path;
  if (std::exchange(is_unsaved_[copy], 1) == 0) unsaved_.push_back(copy);
}

void Routing::save_to(Plan& plan) {
  plan.paths.resize(paths_.size());
  for (const CopyId copy : unsaved_) {
    plan.paths[copy] = paths_[copy];
    is_unsaved_[copy] = 0;
  }
  unsaved_.clear();
  plan.cost = cost_;
  ensure(!recompute_state || plan.paths == paths_, "a routing is always saved to the same plan");
}

void Routing::verify() const {
  const Routing fresh(network_, paths_);
  for (const LinkId link : usages_.ids()) {
    ensure(usages_[link].load == fresh.usages_[link].load, "a link's load is that of the paths");
    ensure(usages_[link].installed.capacity == fresh.usages_[link].installed.capacity,
           "a link has the units for its load");
    ensure(have_same_items(users_[link], fresh.users_[link]), "a link's users are those of the paths");
  }
  ensure(std::ranges::equal(catalogues_, fresh.catalogues_, {}, &CatalogueUsage::ways, &CatalogueUsage::ways),
         "the load of each direction is that of the paths");
  for (const NodeId node : network_.nodes())
    ensure(have_same_items(open_arcs_[node], fresh.open_arcs_[node], &OutArc::arc),
           "the open arcs are those with load");
  for (const CopyId copy : paths_.ids())
    ensure(network_.keeps_limits(commodities_[copy], paths_[copy]), "a path keeps its limits");
  ensure(have_same_items(open_.items, fresh.open_.items), "the open links are those with load");
  ensure(have_same_items(overloaded_.items, fresh.overloaded_.items), "the overloaded links are listed");
  // The increments' round-off goes by the dearest state that the search may have passed through.
  const double scale = network_.instance.cost_ceiling() + fresh.cost_;
  ensure(std::abs(cost_ - fresh.cost_) <= tolerance::running_cost * scale, "the running cost is that of the paths");
}

}  // namespace ndcl
