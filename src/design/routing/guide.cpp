#include "design/routing/guide.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/fans.hpp"

namespace ndcl {

Guide::Guide(FractionalPoint point, ByLink<double> shadow_prices, const SearchNetwork& searched,
             const Domain& promising, const GuideParameters& parameters)
    : point_(std::move(point)), shadow_prices_(std::move(shadow_prices)), searched_(searched) {
  std::vector<Candidate> own;
  double offered_cost = 0;
  // No link counts as dearer than those that the design uses, or one of prohibitive cost would be drawn every time.
  double dearest = 0;
  for (const LinkId link : network().links.ids()) {
    if (point_.units(link) > parameters.core_share) dearest = std::max(dearest, network().links[link].opening_cost());
  }
  for (const NodeId node : network().nodes()) {
    own.clear();
    for (const ArcId id : network().leaving[node]) {
      const NetworkArc& arc = network().arcs[id];
      if (!network().domain.allows(id)) continue;
      const double share = std::min(1.0, point_.units(arc.link));
      own.push_back({{id, arc.link, arc.head, static_cast<float>(arc.unit_cost)},
                     static_cast<float>(network().links[arc.link].opening_cost()),
                     static_cast<float>(share)});
      const int times = network().only_connects(arc.link) || (promising.is_closed(arc.link) && !offers_.empty())
                            ? 0
                            : 1 + static_cast<int>(parameters.offer_bias * std::sqrt(share));
      offers_.insert(offers_.end(), times, id);
      for (int time = 0; time < times; ++time)
        offered_costs_.push_back(offered_cost += std::min<double>(dearest, own.back().fixed_cost));
    }
    std::ranges::sort(own, {}, [](const Candidate& one) { return std::pair(one.least_charge(), one.out.unit_cost); });
    float least_unit_cost = std::numeric_limits<float>::max();
    float least_fixed_cost = own.empty() ? 0 : own.front().fixed_cost;
    for (auto candidate = own.rbegin(); candidate != own.rend(); ++candidate) {
      candidate->least_unit_cost = least_unit_cost = std::min(least_unit_cost, candidate->out.unit_cost);
      least_fixed_cost = std::min(least_fixed_cost, candidate->fixed_cost);
    }
    tolls_.push_back({least_fixed_cost, own.empty() ? 0 : least_fixed_cost - own.front().least_charge()});
    for (int rank = 0; rank < std::ssize(own); ++rank) {
      const Candidate& candidate = own[rank];
      all_.items.push_back(candidate);
      const bool is_slight =
          candidate.fixed_cost <= parameters.slight_share * network().mean_piece * candidate.out.unit_cost;
      if (!promising.is_closed(candidate.out.link) &&
          (candidate.discount > parameters.core_share || rank < parameters.core_degree || is_slight))
        core_.items.push_back(candidate);
    }
    for (Candidates* list : {&all_, &core_}) list->first.push_back(static_cast<int>(list->items.size()));
  }
  list_trunks();
}

void Guide::list_trunks() {
  const double mean = static_cast<double>(all_.items.size()) / network().node_count;
  for (const NodeId node : network().nodes()) {
    if (!Fans::is_fan(static_cast<double>(candidates(node, true).size()), mean)) continue;
    std::ranges::copy_if(candidates(node, true), std::back_inserter(trunks_[node]), [&](const Candidate& one) {
      return network().leaving[one.out.head].size() + network().entering[one.out.head].size() >= Fans::smallest;
    });
  }
  if (trunks_.empty()) return;
  places_.resize(network().arcs.size());
  for (int place = 0; place < std::ssize(all_.items); ++place) places_[all_.items[place].out.arc] = place;
}

bool Guide::pick_from_fan(NodeId node, NodeId target, Load demand, std::vector<Candidate>& picked) const {
  const auto is_large = [&](NodeId head) { return network().entering[head].size() >= Fans::smallest; };
  if (is_large(target)) return false;
  picked.clear();
  const auto pick_into = [&](NodeId head) {
    for (const ArcId arc : network().entering[head]) {
      if (network().arcs[arc].tail == node && network().domain.allows(arc, demand))
        picked.push_back(all_.items[places_[arc]]);
    }
  };
  pick_into(target);
  for (const ArcId arc : network().entering[target]) {
    const NodeId before = network().arcs[arc].tail;
    if (before != node && !is_large(before) && network().domain.allows(arc, demand)) pick_into(before);
  }
  if (picked.empty()) return false;
  picked.insert(picked.end(), trunks_.at(node).begin(), trunks_.at(node).end());
  return true;
}

ArcId Guide::costly_arc(Random& random) const {
  const auto drawn = std::ranges::lower_bound(offered_costs_, random.unit() * offered_costs_.back());
  return offers_[drawn - offered_costs_.begin()];
}

}  // namespace ndcl
