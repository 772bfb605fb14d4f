#include "ndcl/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/decimal.hpp"

namespace ndcl {
namespace {

constexpr double tolerance = 1e-9;

bool differ(double stated, double actual) { return !(std::abs(stated - actual) <= tolerance * std::abs(actual)); }

class DesignCheck {
 public:
  explicit DesignCheck(const Instance& instance)
      : instance_(instance),
        loads_(instance.arcs().size()),
        units_(instance.arcs().size()),
        routed_(instance.commodities().size()) {}

  CheckReport run(const Design& design) {
    for (const Route& route : design.routes) follow(route);
    for (const OpenArc& open : design.open_arcs) install(open);
    for (int index = 0; index < instance_.commodity_count(); ++index) count_copies(index);
    long double fixed = 0;
    long double routing = 0;
    for (int index = 0; index < instance_.arc_count(); ++index) {
      compare_load(index);
      fixed += instance_.arcs()[index].fixed_cost * static_cast<long double>(units_[index]);
      routing += instance_.arcs()[index].unit_cost * static_cast<long double>(loads_[index]);
    }
    return {std::move(violations_), static_cast<double>(fixed), static_cast<double>(routing / instance_.load_scale())};
  }

 private:
  template <class... Values>
  void report(fmt::format_string<Values...> format, Values&&... values) {
    violations_.push_back(fmt::format(format, std::forward<Values>(values)...));
  }

  [[nodiscard]] const std::string& name(int node) const { return instance_.nodes()[node].id; }
  [[nodiscard]] double load(int arc) const { return static_cast<double>(loads_[arc]) / instance_.load_scale(); }

  void follow(const Route& route) {
    if (route.commodity < 0 || route.commodity >= instance_.commodity_count()) {
      return report("a route is for a commodity that the instance does not have");
    }
    const Commodity& commodity = instance_.commodities()[route.commodity];
    if (route.count < 1 || route.count > limits::copies) {
      return report("commodity {}: a route has the count {}", commodity.id, route.count);
    }
    routed_[route.commodity] += route.count;
    int node = commodity.origin;  // -1 after an unknown arc
    for (const int index : route.arcs) {
      if (index < 0 || index >= instance_.arc_count()) {
        report("commodity {}: its route uses an arc that the instance does not have", commodity.id);
        node = -1;
        continue;
      }
      const Arc& arc = instance_.arcs()[index];
      if (node >= 0 && arc.tail != node) {
        report("commodity {}: arc {} starts at node {}, but the route is at node {}", commodity.id, arc.id,
               name(arc.tail), name(node));
      }
      node = arc.head;
      loads_[index] += static_cast<Wide>(instance_.scaled_demand(route.commodity)) * route.count;
    }
    if (node >= 0 && node != commodity.destination && (commodity.demand > 0 || !route.arcs.empty())) {
      report("commodity {}: its route ends at node {}, not at its destination {}", commodity.id, name(node),
             name(commodity.destination));
    }
  }

  void install(const OpenArc& open) {
    if (open.arc < 0 || open.arc >= instance_.arc_count()) return report("an open arc is not in the instance");
    const Arc& arc = instance_.arcs()[open.arc];
    if (units_[open.arc] > 0) report("arc {} is listed as open twice", arc.id);
    if (open.units < 0 || open.units > arc.max_units) {
      report("arc {} has {} units, but may have 0 to {}", arc.id, open.units, arc.max_units);
    }
    units_[open.arc] = std::max<std::int64_t>(open.units, 0);
    if (open.load && differ(*open.load, load(open.arc))) {
      report("arc {} is said to carry {}, but its routes add up to {}", arc.id, *open.load, load(open.arc));
    }
  }

  void count_copies(int index) {
    const Commodity& commodity = instance_.commodities()[index];
    if (routed_[index] > commodity.count || (commodity.needs_route() && routed_[index] < commodity.count)) {
      report("commodity {} is routed {} times, not {}", commodity.id, routed_[index], commodity.count);
    }
  }

  void compare_load(int index) {
    if (loads_[index] <= static_cast<Wide>(instance_.scaled_capacity(index)) * units_[index]) return;
    const Arc& arc = instance_.arcs()[index];
    if (units_[index] == 0) return report("arc {} carries {}, but is not open", arc.id, load(index));
    report("arc {} carries {}, above its capacity of {}", arc.id, load(index),
           arc.capacity * static_cast<double>(units_[index]));
  }

  const Instance& instance_;
  std::vector<Wide> loads_;
  std::vector<std::int64_t> units_;
  std::vector<std::int64_t> routed_;
  std::vector<std::string> violations_;
};

void check_claims(const Solution& solution, CheckReport& report) {
  std::vector<std::string>& violations = report.violations;
  const double cost = report.cost();
  if (solution.cost && differ(*solution.cost, cost)) {
    violations.push_back(fmt::format("the stated cost is {}, but the design costs {}", *solution.cost, cost));
  }
  if (solution.lower_bound.value_or(0) > cost * (1 + tolerance)) {
    violations.push_back(fmt::format("the lower bound {} is above the design's cost {}", *solution.lower_bound, cost));
  }
  if (solution.status == Status::optimal && solution.lower_bound.value_or(0) < cost * (1 - 2 * tolerance)) {
    violations.emplace_back("the status is optimal, but the lower bound is below the cost");
  }
  if (solution.status == Status::infeasible) violations.emplace_back("the status is infeasible, but there is a design");
}

void check_proof(const Instance& instance, const Solution& solution, CheckReport& report) {
  const CertificateReport proof = check_certificate(instance, *solution.certificate);
  if (proof.refusal) {
    report.violations.push_back("the certificate is refused: " + *proof.refusal);
  } else if (solution.status == Status::infeasible && std::isfinite(proof.proven_bound)) {
    report.violations.emplace_back("the certificate does not prove infeasibility");
  } else if (solution.lower_bound.value_or(0) > proof.proven_bound * (1 + 1e-14)) {
    report.violations.push_back(fmt::format("the stated lower bound is {}, but the certificate proves only {}",
                                            *solution.lower_bound, proof.proven_bound));
  }
}

}  // namespace

CheckReport check(const Instance& instance, const Design& design) { return DesignCheck(instance).run(design); }

CheckReport check(const Instance& instance, const Solution& solution) {
  CheckReport report;
  if (solution.design) {
    report = check(instance, *solution.design);
    check_claims(solution, report);
  } else if (!solution.certificate || solution.cost || solution.status == Status::optimal ||
             solution.status == Status::feasible) {
    report.violations.emplace_back("the solution holds no design");
  }
  if (solution.certificate) check_proof(instance, solution, report);
  return report;
}

}  // namespace ndcl
