#include "rules/layout/graph/layout_limits.hpp"

#include <fmt/format.h>

#include <utility>

namespace ndcl {
namespace {

/// In the order of their derivations.
std::vector<Limit> stated_limits(const Network& network) {
  const Instance& stated = network.stated();
  std::vector<Limit> all;
  all.reserve(stated.nodes().size() + stated.layout().groups.size());
  for (int node = 0; node < stated.node_count(); ++node)
    all.push_back({{LayoutDerivation::Kind::max_arcs, node}, stated.nodes()[node].max_arcs.value_or(0)});
  for (int row = 0; row < stated.arc_count(); ++row) {
    const Arc& arc = stated.arcs()[row];
    if (stated.nodes()[arc.tail].max_arcs) all[arc.tail].links.emplace_back(row);
    if (stated.nodes()[arc.head].max_arcs && arc.head != arc.tail) all[arc.head].links.emplace_back(row);
  }
  int number = 0;
  for (const Group& group : stated.layout().groups) {
    Limit& limit =
        all.emplace_back(Limit{{LayoutDerivation::Kind::group, number++}, group.max_open, to_ids<LinkId>(group.arcs)});
    for (const int node : group.hubs)
      limit.links.emplace_back(network.rewriting->arc_for({Rewriting::Part::Role::hub, node}));
  }
  std::erase_if(all, [](const Limit& limit) { return std::ssize(limit.links) <= limit.most; });
  return all;
}

}  // namespace

Limit Limit::of_crossing(LinkId link, LinkId other) {
  if (other < link) std::swap(link, other);
  return {{LayoutDerivation::Kind::crossing, link.number(), other.number()}, 1, {link, other}};
}

std::shared_ptr<const LayoutLimits> LayoutLimits::of(const Network& network) {
  if (!network.stated().has_layout()) return nullptr;
  const auto own = std::make_shared<LayoutLimits>();
  own->listed_ = stated_limits(network);
  if (network.stated().layout().no_crossings) own->lines_.emplace(network.stated());
  std::vector<std::pair<LinkId, int>> members;
  for (int place = 0; place < std::ssize(own->listed_); ++place) {
    for (const LinkId link : own->listed_[place].links) members.emplace_back(link, place);
  }
  own->places_ = {network.link_count(), members};
  return own->listed_.empty() && !own->lines_ ? nullptr : own;
}

std::optional<Limit> LayoutLimits::find(const LayoutDerivation& derivation) const {
  if (derivation.kind == LayoutDerivation::Kind::crossing) {
    const LinkId link(derivation.index);
    const LinkId other(derivation.other);
    if (!has_line(link) || !has_line(other) || !lines_->cross(link, other)) return std::nullopt;
    return Limit::of_crossing(link, other);
  }
  const auto found = std::ranges::lower_bound(listed_, derivation, {}, &Limit::derivation);
  return found != listed_.end() && found->derivation == derivation ? std::optional(*found) : std::nullopt;
}

std::string describe(const Network& network, const LayoutDerivation& limit) {
  const Instance& stated = network.stated();
  if (limit.kind == LayoutDerivation::Kind::crossing)
    return fmt::format("no crossing of arcs {} and {}", stated.arcs()[limit.index].id, stated.arcs()[limit.other].id);
  if (limit.kind == LayoutDerivation::Kind::max_arcs)
    return fmt::format("max_arcs {} at node {}", *stated.nodes()[limit.index].max_arcs, stated.nodes()[limit.index].id);
  const Group& group = stated.layout().groups[limit.index];
  return fmt::format("max_open {} of group {}", group.max_open, group.id);
}

}  // namespace ndcl
