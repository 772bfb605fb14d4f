#pragma once

#include <array>
#include <span>
#include <vector>

#include "rules/vehicles/design/stops.hpp"
#include "rules/vehicles/model/cheapest_units.hpp"

namespace ndcl {

/// The units on the links that vehicles rule: the one place where they are more than a function of one load.
///
/// A link's *loaded* units are the cheapest for its load in both measures, with the return of each priced as the stops
/// expect. Its *empty* units are set by Returns. Changes stay in a journal until they are kept or taken back.
class RuledUnits {
 public:
  explicit RuledUnits(const Network& network);

  [[nodiscard]] const Network& network() const { return *network_; }
  [[nodiscard]] const Stops& stops() const { return stops_; }
  [[nodiscard]] Stops& stops() { return stops_; }
  [[nodiscard]] std::int64_t loaded(VariableId size) const { return counts_[size].loaded; }
  [[nodiscard]] std::int64_t empty(VariableId size) const { return counts_[size].empty; }
  [[nodiscard]] bool is_loaded(LinkId link) const { return links_[link].units.loaded > 0; }
  [[nodiscard]] bool is_built(LinkId link) const { return is_loaded(link) || links_[link].units.empty > 0; }
  /// Of all empty units, with the activations that only they need.
  [[nodiscard]] double empty_cost() const;
  /// By variable, loaded and empty together.
  void save_to(ByVariable<std::int64_t>& units) const;

  /// On a duplex link, that of the fuller direction in each measure.
  [[nodiscard]] Cargo load(LinkId link) const { return larger(links_[link].ways[0], links_[link].ways[1]); }
  [[nodiscard]] Cargo load_with(LinkId link, ArcId arc, Cargo more) const {
    const int way = way_of(link, arc);
    return larger(links_[link].ways[way] + more, links_[link].ways[1 - way]);
  }
  /// The loaded units and the step below, in terms of the first measure: their capacities are the loads that they would
  /// carry of the present mix of goods.
  [[nodiscard]] Stair stair(LinkId link) const { return stair_of(links_[link].step, load(link)); }

  /// What a higher load would need.
  struct Quote {
    bool grows = false;
    double cost = 0;  ///< Of the further units, with their return.
    Stair stair{};
  };
  [[nodiscard]] Quote quote(LinkId link, Cargo load) const;
  /// The same for just more of the present mix of goods than the units carry.
  [[nodiscard]] Quote quote_next(LinkId link) const;
  /// How much of `more` the arc takes, in the first measure: on the loaded units, and on all that the link may have.
  /// It is negative on an overloaded link.
  struct Room {
    Load now = 0;
    Load most = 0;
  };
  [[nodiscard]] Room room_for(LinkId link, ArcId arc, Cargo more) const;
  /// No first unit costs less, with its return.
  [[nodiscard]] double least_price(LinkId link) const;
  /// The links whose loaded vehicles add to a stop's imbalance.
  [[nodiscard]] std::vector<LinkId> links_behind(int stop) const;
  /// How many more empty units a size may get.
  [[nodiscard]] std::int64_t room_for_empty(VariableId size) const;
  [[nodiscard]] double activation_cost(LinkId link) const {
    return network_->links[link].is_plain() ? 0 : network_->variables[link].fixed_cost;
  }

  void add_load(LinkId link, ArcId arc, Cargo more);
  /// Chooses the loaded units anew.
  void choose(LinkId link);
  /// Takes these units, as far as the link may have them. Those that the load does not need are empty, or go.
  void adopt(LinkId link, const ByVariable<std::int64_t>& units);
  void set(VariableId size, std::int64_t loaded, std::int64_t empty);
  /// Empty units that have found a load, or that the loaded ones leave no place for, go.
  void displace_empty_units();
  /// After a change of the prices, or of the loaded units by set().
  void renew_step(LinkId link);

  /// Those in the journal.
  [[nodiscard]] const std::vector<LinkId>& changed_links() const { return changed_; }
  /// What those have added to the cost of the empty units.
  [[nodiscard]] double empty_cost_change() const;
  /// Calls visit(size, more loaded units, more empty ones) for each size that they have changed.
  template <class Visit>
  void for_each_change(const Visit& visit) const {
    for (const auto& [size, before] : saved_counts_) {
      if (counts_[size] != before)
        visit(size, counts_[size].loaded - before.loaded, counts_[size].empty - before.empty);
    }
  }
  /// Gives the changed links the units that they had before.
  void restore_units();
  void keep_changes();
  void roll_back();

  /// Throws InternalError unless the units are allowed, carry what they can of these loads, and match the stops.
  void verify(const RuledUnits& fresh) const;

 private:
  struct Count {
    std::int64_t loaded = 0;
    std::int64_t empty = 0;

    bool operator==(const Count&) const = default;
  };
  struct Step {
    Cargo room{};
    double cost = 0;
    Cargo below{};      ///< The room with a unit less, or with a cheaper one in its place.
    double saving = 0;  ///< By that, with the returns.
  };
  struct State {
    std::array<Cargo, 2> ways{};
    Step step{};
    Count units{};          ///< The sizes that have any.
    double empty_cost = 0;  ///< Only in the journal.
    bool is_changed = false;
  };

  [[nodiscard]] int way_of(LinkId link, ArcId arc) const {
    return arc != forward_arc(link) && network_->links[link].is_duplex() ? 1 : 0;
  }
  [[nodiscard]] double price_with(VariableId size, double of_return) const;
  [[nodiscard]] Cargo existing(LinkId link) const;
  /// Leaves the units in `cheapest_`, and returns their price beyond that of the present ones.
  double find_units(LinkId link, Cargo load) const;
  /// Of the units in `cheapest_`.
  [[nodiscard]] Step step_of(LinkId link, Cargo load) const;
  [[nodiscard]] static Stair stair_of(const Step& step, Cargo load);
  [[nodiscard]] double empty_cost(LinkId link) const;
  void note_change(LinkId link);

  const Network* network_;
  const Vehicles* vehicles_;
  Stops stops_;
  ByVariable<Count> counts_;
  ByLink<State> links_;
  std::vector<LinkId> changed_;
  std::vector<State> saved_links_;  ///< For those.
  std::vector<std::pair<VariableId, Count>> saved_counts_;
  mutable CheapestUnits cheapest_;
};

}  // namespace ndcl
