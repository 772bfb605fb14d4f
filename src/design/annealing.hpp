#pragma once

#include <cstdint>
#include <functional>

#include "design/guide.hpp"
#include "design/plan.hpp"
#include "design/routing.hpp"
#include "runtime/allowance.hpp"

namespace ndcl {

/// See Pressure. In `polishing`, overload is dear from the start and only gets dearer.
enum class Style { rigid, elastic, polishing };

/// Temperatures are shares of the mean cost per open arc.
struct Cooling {
  double first_temperature = 0;
  double last_temperature = 0;
  int workers = 1;
  std::uint64_t seed = 0;
  Style style = Style::rigid;
};

/// How a chain gets a new guide for the state that it has reached. The old one need not stay valid.
struct Reguiding {
  int times = 0;  ///< Spread evenly over the chain.
  std::function<const Guide&(const Routing&)> guide_for{};
};

struct Annealed {
  Plan best{};                        ///< The cheapest feasible state, if there was one.
  std::vector<Overload> overloads{};  ///< If there was none: those of the last state.
  std::int64_t moves = 0;
  double seconds = 0;  ///< That the moves took.
  int workers = 0;
};

/// Completes the paths, then anneals until the allowance is used. Shows `report` the best plan now and then.
///
/// Several workers drive one chain. Each moves its own replica for a short epoch and logs what it accepts. Then an
/// Exchange brings the replicas together.
Annealed anneal(const Guide& guide, const Paths& start, const Cooling& cooling, const Allowance& allowance,
                const std::function<void(const Plan&)>& report = {}, const Reguiding& reguiding = {});

}  // namespace ndcl
