#pragma once

#include <memory>
#include <vector>

#include "graph/network.hpp"
#include "rules/vehicles/model/cargo.hpp"
#include "rules/vehicles/model/fleets.hpp"

namespace ndcl {

/// A network's returning fleets and its second measure. They *rule* the links whose units depend on more than one load.
///
/// A design variable ends where all demand can fill no more units. A ruled size may have *spare* units beyond those,
/// which stand only in the rows of these two rules.
class Vehicles {
 public:
  /// Of a design variable.
  struct Unit {
    Cargo capacity{};
    Load relaxed_second = 0;  ///< The second capacity for the bound, and no more than all second demand.
    std::int64_t most = 0;    ///< With the spare ones. It is 0 unless this is a size of a ruled link.
    int tail = -1;            ///< Its fleet's stops, if it has one.
    int head = -1;
  };
  /// Of a link.
  struct Limits {
    bool is_ruled = false;
    bool has_fleet = false;
    bool weighs = false;           ///< Whether the second measure can ask for more units than the first.
    bool can_overweigh = false;    ///< Whether it can ask for more than there are.
    Load heaviest = Cargo::ample;  ///< For the bound: no copy with more second demand fits.
  };

  /// Null if it rules no link.
  static std::shared_ptr<const Vehicles> of(const Network& network);
  explicit Vehicles(const Network& network);

  [[nodiscard]] bool rules(LinkId link) const { return links[link].is_ruled; }
  /// The spare units that a domain leaves. Only a variable that may still reach its end has any.
  [[nodiscard]] std::int64_t spare(const Network& network, const Domain& domain, VariableId size) const {
    const std::int64_t end = network.variables[size].max_units;
    return domain.units(size).most == end ? std::max<std::int64_t>(0, units[size].most - end) : 0;
  }
  /// The load, or as much of it as the link can be built for.
  [[nodiscard]] Cargo carried(const Network& network, LinkId link, Cargo load) const;
  /// A load in the first measure that is as far from the link's largest as this one is, in its fuller measure.
  [[nodiscard]] Load pressure(const Network& network, LinkId link, Cargo load) const {
    return links[link].can_overweigh && load.first > 0
               ? network.links[link].max_load() + excess(extent_for(network, link, load), load)
               : load.first;
  }

  StatedFleets fleets;
  std::vector<VariableId> leg_sizes;  ///< By leg of the fleets.
  Buckets<int, int> leaving;          ///< Legs by stop.
  Buckets<int, int> entering;
  ByVariable<Unit> units;
  ByLink<Limits> links;
  ByCommodity<Load> second_demands;   ///< Of one copy, for designs.
  ByCommodity<Load> relaxed_demands;  ///< The same for the bound.
  bool has_second = false;            ///< Whether any link weighs.

 private:
  void add_link(const Network& network, LinkId link);
  /// The largest installation; with one size only, that which the load exceeds least.
  [[nodiscard]] Cargo extent_for(const Network& network, LinkId link, Cargo load) const;
  [[nodiscard]] Load excess(Cargo extent, Cargo load) const;

  Load total_second_ = 0;
  double first_per_second_ = 1;  ///< Over all demand.
};

}  // namespace ndcl
