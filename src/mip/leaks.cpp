#include "mip/leaks.hpp"

#include <fmt/format.h>

#include <optional>

namespace ndcl {
namespace {

/// The ids of what the links stand for. No other added link has a cost or a capacity that a leak could get round.
struct Places {
  Places(const Network& network, const std::vector<LinkId>& links) {
    for (const LinkId link : links) {
      const std::optional<Rewriting::Part> part = network.rewriting->arc_part(link.number());
      if (!part) arcs.push_back(network.stated().arcs()[link.number()].id);
      if (part && part->role == Rewriting::Part::Role::hub) hubs.push_back(network.stated().nodes()[part->owner].id);
    }
  }

  std::vector<std::string> arcs;
  std::vector<std::string> hubs;
};

}  // namespace

std::vector<std::string> describe_leaks(const Network& network, const Leaks& leaks, Formulation formulation) {
  std::vector<std::string> warnings;
  const auto warn = [&](const char* where, const std::vector<std::string>& ids, const char* cause, const char* leak,
                        const char* remedy) {
    if (ids.empty()) return;
    const std::string more = ids.size() > 1 ? fmt::format(" and {} more", ids.size() - 1) : "";
    warnings.push_back(fmt::format("{} {}{}, {}, so a solver's integrality tolerance can {}; {}", where, ids.front(),
                                   more, cause, leak, remedy));
  };
  constexpr const char* check_it = "check the solver's design with ndcl, which repairs it if it is given as a start";
  const char* link_it = formulation == Formulation::weak ? "--formulation tight has rows against that" : check_it;

  if (leaks.is_rounded) {
    warnings.push_back(fmt::format(
        "the model has demands rounded down and capacities up, so a solver can overload an arc or a hub slightly; {}",
        check_it));
  }

  std::vector<LinkId> unpaid = leaks.closed;  // A hub without a cost or a limit is as good as open.
  std::erase_if(unpaid, [&](LinkId link) { return network.only_connects(link); });
  const Places closed(network, unpaid);
  constexpr const char* tiny = "a demand is tiny against the capacity";
  warn("on arc", closed.arcs, tiny, "let it pass while the arc is closed", link_it);
  warn("at node", closed.hubs, tiny, "let it pass without the hub cost", link_it);

  const Places full(network, leaks.full);
  constexpr const char* digits = "loads have more digits than a solver tells apart";
  warn("on arc", full.arcs, digits, "overload the arc slightly", check_it);
  warn("at node", full.hubs, digits, "overload the hub slightly", check_it);

  warn("on arc", Places(network, leaks.unseen).arcs, "a size may be built 100,000 times or more",
       network.layout ? "build it unseen by the layout's limits, the activation cost or one_size"
                      : "skip the activation cost or mix sizes against one_size",
       "give that size a lower max_units");
  return warnings;
}

}  // namespace ndcl
