#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/certificate.hpp"
#include "ndcl/cut_family.hpp"

namespace ndcl {

/// The units of one size on an arc.
struct BuiltSize {
  int size = 0;  ///< An index into the arc's sizes.
  std::int64_t units = 1;

  bool operator==(const BuiltSize&) const = default;
};

/// An arc that is built, or that carries load on its existing capacity alone.
struct OpenArc {
  int arc = 0;
  std::int64_t units = 1;          ///< Of all sizes together.
  std::optional<double> load{};    ///< Of both directions together.
  std::vector<BuiltSize> sizes{};  ///< For an arc with a list of sizes. If this is empty, all units are of the first.

  bool operator==(const OpenArc&) const = default;
};

/// The path of `count` copies of a commodity. On a two-way arc, the direction follows from the walk.
struct Route {
  int commodity = 0;
  std::int64_t count = 1;
  std::vector<int> arcs{};
  std::vector<int> backup{};  ///< The second path of a protected commodity.

  /// The backup as a route of its own.
  [[nodiscard]] Route on_backup() const { return {commodity, count, backup}; }
  bool operator==(const Route&) const = default;
};

/// A copy without a route is unserved, and a hub is open if a route passes through it.
struct Design {
  std::vector<OpenArc> open_arcs{};
  std::vector<Route> routes{};

  bool operator==(const Design&) const = default;
};

enum class Status { optimal, feasible, infeasible, unknown };
enum class StopReason { optimal, infeasible, gap_reached, time_limit, iteration_limit, interrupted, converged };

std::string_view to_string(Status status);
std::string_view to_string(StopReason reason);

struct CutCount {
  CutFamily family = CutFamily::strong;
  std::int64_t found = 0;
  std::int64_t active = 0;  ///< With a positive multiplier in the bound before branching.
};

struct Overload {
  int arc = 0;
  double excess = 0;  ///< The load above the capacity of all its units.
  int node = -1;      ///< If it is a hub that is overloaded, its index; `arc` is then -1.
};

struct Progress {
  double seconds = 0;
  std::optional<double> cost{};
  std::optional<double> lower_bound{};
};

/// What one part of the engine has done in a run.
struct Activity {
  std::string kind{};  ///< "bound", "opening", "cuts", "heuristic" or "move".
  std::string name{};
  double seconds = 0;
  std::int64_t tries = 0;
  std::int64_t successes = 0;
  double gain = 0;  ///< How far it has raised the bound, or lowered the cost.
};

/// The result of a run. What is not known is empty.
struct Solution {
  Status status = Status::unknown;
  std::optional<Design> design{};
  std::optional<double> cost{};
  std::optional<double> fixed_cost{};
  std::optional<double> routing_cost{};
  std::optional<double> lower_bound{};
  std::optional<double> unrounded_bound{};  ///< Before rounding up to the instance's cost step.
  std::string reason{};                     ///< Why the instance is infeasible.
  StopReason stopped = StopReason::time_limit;
  double seconds = 0;
  std::int64_t iterations = 0;
  std::int64_t moves = 0;
  std::int64_t branches = 0;  ///< The splits of the tree that proves the bound; 0 if it needs none.
  std::vector<CutCount> cuts{};
  std::optional<Certificate> certificate{};
  std::vector<Overload> overloads{};  ///< With no design and no proof: of the routing that came closest, largest first.
  std::optional<double> cost_alone{};  ///< For platooning, where the caller sets it from cost_alone().

  // For reports; files do not hold these.
  std::vector<Progress> history{};
  /// By arc: what the multipliers would pay for one unit of it. Scenarios start from these.
  std::vector<double> arc_worths{};

  // The other two parts of `cost`, where the instance has hubs, and where it has optional demand.
  std::optional<double> hub_cost{};  ///< With the handling.
  std::optional<double> unserved_cost{};

  std::vector<Activity> statistics{};  ///< With Options::statistics.

  std::optional<double> start_cost{};      ///< Of Options::start, if that is a valid design.
  std::optional<Progress> first_answer{};  ///< Of a scenario: the first repair of the base's design.
  /// Like `overloads`: the trees and limits that this routing breaks. After appraise(): all violations of the design.
  std::vector<std::string> broken_rules{};

  /// (cost - lower_bound) / cost.
  [[nodiscard]] std::optional<double> gap() const;
};

}  // namespace ndcl
