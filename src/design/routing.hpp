#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "design/plan.hpp"
#include "model/decimal.hpp"

namespace ndcl {

/// An arc under load, in one cache line.
struct alignas(64) Lane {
  Load load = 0;
  Load installed = 0;  ///< The capacity of the units that the load needs, at most `width`.
  Load width = 0;
  Load capacity = 0;
  double unit_cost = 0;
  double fixed_cost = 0;
  float price = 0;  ///< Per unit of overload.
  float toll = 0;   ///< Per unit of load when the arc is just full, while the routing is elastic.
  int head = 0;
  int saved = -1;  ///< Its place in the undo list of the current trial.

  [[nodiscard]] Load installed_for(Load amount) const {
    if (amount <= capacity) return amount > 0 ? capacity : 0;
    return amount >= width ? width : ceil_divide(amount, capacity) * capacity;
  }
  [[nodiscard]] double build_cost(Load extra) const {
    return extra == capacity ? fixed_cost : fixed_cost * static_cast<double>(extra) / static_cast<double>(capacity);
  }
};

/// A stretch of one copy's path and what replaced it, as ranges of SpliceLog::arcs.
struct Splice {
  int copy = 0;
  int old_begin = 0;
  int new_begin = 0;
  int end = 0;
};

/// Accepted trials, in a form that another Routing can repeat or that this one can take back.
struct SpliceLog {
  struct Trial {
    int begin = 0;
    int end = 0;
    double threshold = 0;
  };
  std::vector<Trial> trials;
  std::vector<Splice> splices;
  std::vector<int> arcs;
};

/// The search's mutable state. Overload is allowed, at a price for each arc.
///
/// A trial lifts stretches of paths out and lays others in. It changes only loads until it is committed, so taking
/// it back costs next to nothing. Paths and users always show the committed state.
class Routing {
 public:
  /// A stretch from..to of a path that the trial has lifted out.
  struct Gap {
    int copy = 0;
    int from = 0;
    int to = 0;
    int source = 0;
    int target = 0;
    double routing_cost = 0;  ///< Of the old stretch.
    int new_begin = 0;
    int new_end = 0;
  };

  Routing(const Network& network, const Paths& paths, double overload_price);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] int copies() const { return static_cast<int>(paths_.size()); }
  [[nodiscard]] const Paths& paths() const { return paths_; }
  [[nodiscard]] const Path& path(int copy) const { return paths_[copy]; }
  [[nodiscard]] Load demand(int copy) const { return demands_[copy]; }
  [[nodiscard]] const Lane& lane(int arc) const { return lanes_[arc]; }
  [[nodiscard]] const std::vector<int>& users(int arc) const { return users_[arc]; }
  /// The arcs that have users, and those that the trial has opened or offered.
  [[nodiscard]] const std::vector<int>& open_arcs(int node) const { return open_at_[node]; }
  [[nodiscard]] const std::vector<int>& open_arcs() const { return open_.items; }
  [[nodiscard]] const std::vector<int>& overloaded_arcs() const { return overloaded_.items; }
  /// Without the price of overload; kept up by increments.
  [[nodiscard]] double cost() const { return cost_; }
  /// Overload counts as this much more than it is, so that a small one still costs what it takes to mend.
  [[nodiscard]] Load surcharge() const { return surcharge_; }
  void set_price(int arc, double price) { lanes_[arc].price = static_cast<float>(price); }

  /// With a positive stiffness, capacity is an augmented Lagrangian: a unit of load pays the arc's toll, plus the
  /// stiffness times the load above the capacity or less that times the room left, but never less than nothing.
  void set_stiffness(double stiffness) {
    stiffness_ = stiffness;
    compliance_ = stiffness > 0 ? 0.5 / stiffness : 0;
  }
  void set_toll(int arc, double toll) { lanes_[arc].toll = static_cast<float>(toll); }
  [[nodiscard]] double stiffness() const { return stiffness_; }
  [[nodiscard]] bool is_elastic() const { return stiffness_ > 0; }
  [[nodiscard]] double congestion(const Lane& lane, Load load) const {
    const double rate = std::max(0.0, lane.toll + stiffness_ * static_cast<double>(load - lane.width));
    return rate * rate * compliance_;
  }

  [[nodiscard]] bool is_lifted(int copy) const { return lifted_[copy] != 0; }
  /// Once for each copy in a trial. An empty path gives the gap from origin to destination.
  void lift(int copy, int from, int to);
  void lay(int gap, std::span<const int> arcs);
  /// Lists a closed arc with the open ones until the trial ends.
  void offer(int arc);
  [[nodiscard]] const std::vector<Gap>& gaps() const { return gaps_; }
  /// What the trial has changed so far, with the price of overload.
  [[nodiscard]] double change() const { return cost_change_ + penalty_change_; }
  [[nodiscard]] double penalty_change() const { return penalty_change_; }

  struct Saved {
    int arc = 0;
    Load load = 0;
    Load installed = 0;
  };
  /// The arcs that the trial has touched, as they were before.
  [[nodiscard]] const std::vector<Saved>& touched() const { return saved_; }

  /// Lays the last gap's old stretch back, as if it had not been lifted.
  void unlift();
  void roll_back();
  /// Every gap must be filled. Returns whether any path has changed.
  bool commit(SpliceLog* log = nullptr, double threshold = 0);
  /// Applies a logged trial, or its reverse, if its stretches are still there and it stays within its threshold.
  bool repeat(const SpliceLog& log, const SpliceLog::Trial& trial, bool reverse);

  /// Brings `plan` up to date, in time proportional to what has changed since the last call with it.
  void save_to(Plan& plan);

 private:
  /// A set of arcs with constant-time changes and random access.
  struct ArcSet {
    void set(int arc, bool member);
    std::vector<int> items;
    std::vector<int> places;
  };

  void touch(int arc);
  void add_load(int arc, Load amount);
  void replace_path(int copy, SpliceLog* log);
  void end_trial();

  const Network& network_;
  std::vector<int> commodities_;
  std::vector<Load> demands_;
  Paths paths_;
  std::vector<Lane> lanes_;
  std::vector<std::vector<int>> users_;
  std::vector<std::vector<int>> open_at_;
  ArcSet open_;
  ArcSet overloaded_;
  double cost_ = 0;
  Load surcharge_ = 0;
  double stiffness_ = 0;
  double compliance_ = 0;

  std::vector<Gap> gaps_;
  std::vector<int> laid_;
  std::vector<Saved> saved_;
  std::vector<std::uint8_t> lifted_;
  double cost_change_ = 0;
  double penalty_change_ = 0;

  Path spliced_;
  CycleCutter cutter_;
  std::vector<int> unsaved_;
  std::vector<std::uint8_t> is_unsaved_;
};

}  // namespace ndcl
