#pragma once

#include <utility>

#include "bound/relax_and_cut.hpp"
#include "bound/relaxation/readings.hpp"
#include "design/routing/guide.hpp"
#include "graph/shortest_paths.hpp"

namespace ndcl::test {

/// A root relaxation after some iterations, with all that it refers to.
struct Root {
  Root(Network source, std::int64_t iterations, const Options& options = {})
      : network(std::move(source)),
        graphs(network),
        pricer(network, graphs, clock),
        loop(network, pricer, options, parameters, clock),
        searched(network, graphs, clock) {
    while (loop.usable() && loop.iterations() < iterations) loop.advance(iterations - loop.iterations());
  }
  Root(const Instance& instance, std::int64_t iterations, const Options& options = {})
      : Root(Network(instance), iterations, options) {}

  [[nodiscard]] const Relaxation& relaxation() const { return loop.relaxation(); }
  [[nodiscard]] Guide guide() const {
    const DualState& state = relaxation().state();
    return {fractional_point(state, state.design), shadow_prices(state), searched, network.domain, {}};
  }

  Deadline clock;
  BoundParameters parameters;
  Network network;
  Digraphs graphs;
  Pricer pricer;
  RelaxAndCut loop;
  SearchNetwork searched;
};

}  // namespace ndcl::test
