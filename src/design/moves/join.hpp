#pragma once

#include <algorithm>
#include <vector>

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Offers a closed link to the bundles that pass nearest to it, so that they may join there in a new key node.
inline void join_bundles(Ruin& ruin) {
  const Network& network = ruin.routing.network();
  const ArcId offered = ruin.promising_arc();
  const int wanted = 2 + ruin.random.below(ruin.parameters.join_spread);
  std::vector<LinkId> links;
  for (int walk = 0; walk < 2 * wanted && std::ssize(links) < wanted; ++walk) {
    NodeId node = network.arcs[offered].tail;
    for (int step = 0; step <= ruin.reach && !network.entering[node].empty(); ++step) {
      node = network.arcs[ruin.random.pick(network.entering[node])].tail;
      if (ruin.routing.open_arcs(node).empty()) continue;
      links.push_back(ruin.random.pick(ruin.routing.open_arcs(node)).link);
      break;
    }
  }
  // The branches first, or the trunk's bundle would take their pieces.
  std::ranges::sort(links, {}, [&](LinkId link) { return std::pair(ruin.routing.usage(link).load, link); });
  for (const LinkId link : links) ruin.bundles.gather(link);
  ruin.remove_bundles();
  ruin.offer(network.arcs[offered].link);
}

// It searches once for each bundle, so it is drawn less often than an exchange.
inline constexpr Move join{.name = "join", .weight = 3, .pessimism = 0.5, .suits = suits_bundles, .ruin = join_bundles};

}  // namespace ndcl::moves
