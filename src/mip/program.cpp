#include "mip/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "design/plan.hpp"
#include "model/tolerances.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

constexpr double linked_capacities = 2;  // A knapsack row leaves linking rows to this many arcfuls of its items.

/// The design with the units as they are stated, but none that could never be needed, and with no cycles.
Design as_start(const Network& network, const Design& design) {
  const CheckReport report = check(network.instance, design);
  if (!report.valid()) throw InputError("the design cannot be a start: " + report.violations.front());
  Design start = to_design(network, to_paths(network, design));
  start.open_arcs.clear();
  for (const OpenArc& open : design.open_arcs) {
    start.open_arcs.push_back({open.arc, std::min(open.units, network.arcs[open.arc].units)});
  }
  return start;
}

bool holds(const Constraint& row, const Program& program) {
  double excess = -row.right_side;
  double size = 0;
  for (const Term& term : row.terms) {
    const double value = term.coefficient * static_cast<double>(program.start(term.column));
    excess += value;
    size += std::abs(value);
  }
  return (row.sense == Sense::at_least || excess <= tolerance::start_in_row * size) &&
         (row.sense == Sense::at_most || excess >= -tolerance::start_in_row * size);
}

}  // namespace

Program::Program(const Instance& instance, const Solution& solution, const ExportOptions& options)
    : network_(instance), grain_(network_), all_links_(options.formulation == Formulation::strong) {
  const Design start = solution.design ? as_start(network_, *solution.design) : Design{};
  if (solution.design) summary_.start_cost = check(instance, start).cost();
  std::optional<Prices> prices;
  if (solution.certificate && options.needs_multipliers()) prices.emplace(instance, *solution.certificate);
  if (options.core && !prices) throw InputError("a core needs the multipliers of a bound, and none was proved");

  const std::int64_t all_pairs = count_pairs(network_);
  if (prices && (options.core || (options.reduce && solution.design))) {
    add_columns(reduced_domain(network_, *prices, start,
                               summary_.start_cost.value_or(std::numeric_limits<double>::infinity()), options));
  } else {
    require_size(all_pairs, options);
    add_columns(full_domain(network_));
  }
  if (solution.design) add_start(start);
  add_tie_columns();
  if (options.formulation == Formulation::tight) link_small_demands();
  if (prices && options.formulation == Formulation::tight) add_priced_rows(*prices);
  summarise();
  find_leaks(options.formulation);
  summary_.dropped_pairs = all_pairs - summary_.pairs;
}

void Program::add_columns(Domain domain) {
  least_units_ = std::move(domain.least_units);
  most_units_ = std::move(domain.most_units);
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    // A model file needs one variable, so the first arc stays even if it is closed.
    unit_columns_.push_back(most_units_[arc] > 0 || arc == 0 ? column_count() : -1);
    if (unit_columns_.back() >= 0) column_arcs_.push_back(arc);
  }
  column_commodities_.assign(column_arcs_.size(), -1);
  for (int commodity = 0; commodity < network_.commodity_count(); ++commodity) {
    first_flow_.push_back(column_count());
    std::ranges::copy_if(domain.arcs[commodity], std::back_inserter(column_arcs_),
                         [&](int arc) { return most_units_[arc] > 0; });
    column_commodities_.resize(column_arcs_.size(), commodity);
    domain.arcs[commodity] = std::vector<int>();
  }
  first_flow_.push_back(column_count());
  linked_.assign(column_arcs_.size(), all_links_);
  flow_columns_ = Buckets(network_.arc_count(), column_count(),
                          [&](int column) { return column_commodities_[column] < 0 ? -1 : column_arcs_[column]; });
  tie_columns_.assign(network_.arcs.size(), -1);
}

CapacityRows Program::capacity_rows(int arc) const {
  std::vector<CapacityRows::Item> flows;
  for (const int flow : flow_columns_[arc])
    flows.push_back({flow, network_.commodities[column_commodities_[flow]].demand, column(flow).most});
  return {grain_, {unit_columns_[arc], network_.arcs[arc].capacity, most_units_[arc]}, flows, tie_columns_[arc]};
}

void Program::add_tie_columns() {
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    const CapacityRows rows = capacity_rows(arc);
    if (!rows.needs_tie_column()) continue;
    tie_columns_[arc] = column_count();
    column_arcs_.push_back(arc);
    column_commodities_.push_back(-1);
    if (summary_.start_cost) start_copies_.push_back(rows.tie_value([&](int other) { return start(other); }) ? 1 : 0);
  }
}

bool Program::may_pass_closed(int flow) const {
  const Load capacity = network_.arcs[column_arcs_[flow]].capacity;
  double copies =
      static_cast<double>(capacity) / static_cast<double>(network_.commodities[column_commodities_[flow]].demand);
  if (linked_[flow]) copies = std::min(copies, static_cast<double>(column(flow).most));
  return copies * tolerance::solver_integrality >= 1;
}

void Program::link_small_demands() {
  for (const int flow : flow_columns_.all()) linked_[flow] = linked_[flow] || may_pass_closed(flow);
}

int Program::flow_column(int commodity, int arc) const {
  const auto end = column_arcs_.begin() + first_flow_[commodity + 1];
  const auto found = std::lower_bound(column_arcs_.begin() + first_flow_[commodity], end, arc);
  return found != end && *found == arc ? static_cast<int>(found - column_arcs_.begin()) : -1;
}

void Program::add_start(const Design& design) {
  start_units_.resize(first_flow_.front());
  start_copies_.resize(column_arcs_.size());
  for (const OpenArc& open : design.open_arcs) {
    if (open.units > 0) start_units_.at(unit_columns_[open.arc]) = open.units;
  }
  for (const Route& route : design.routes) {
    for (const int arc : route.arcs)
      start_copies_.at(flow_column(route.commodity, arc)) += static_cast<int>(route.count);
  }
}

std::int64_t Program::start(int column) const {
  return column < first_flow_.front() ? start_units_[column] : start_copies_[column];
}

// Where the arc's income is a knapsack, the row  sum w x <= income z  gives the LP the same bound.
void Program::add_links(const Prices& prices, int arc) {
  std::vector<Term> terms;
  for (const auto& [commodity, price] : prices.arcs[arc].links) {
    if (const int column = flow_column(commodity, arc); column >= 0 && price > 0) terms.push_back({column, price});
  }
  const auto owner = [&](const Term& term) { return network_.commodities[column_commodities_[term.column]]; };
  std::ranges::stable_sort(terms, std::greater<>(), [&](const Term& term) {
    return term.coefficient / static_cast<double>(owner(term).demand);
  });
  const bool packs = prices.arcs[arc].packs;
  double room = linked_capacities * static_cast<double>(network_.arcs[arc].capacity);
  for (auto term = terms.begin(); term != terms.end() && (room > 0 || !packs); ++term) {
    linked_[term->column] = true;
    room -= static_cast<double>(owner(*term).demand * owner(*term).count);
  }
  if (!packs || terms.empty()) return;
  for (Term& term : terms) term.coefficient /= prices.arcs[arc].link_income * (1 + tolerance::knapsack_row);
  std::erase_if(terms, [](const Term& term) { return term.coefficient < tolerance::least_coefficient; });
  terms.push_back({unit_columns_[arc], -1});
  for (Term& term : terms) term.coefficient *= tolerance::knapsack_row_scale;
  priced_rows_.push_back({{'p', arc}, Sense::at_most, 0, std::move(terms)});
}

void Program::add_priced_rows(const Prices& prices) {
  for (int arc = 0; arc < network_.arc_count(); ++arc) add_links(prices, arc);
  int number = 0;
  for (const proof::Inequality& cut : prices.cuts) {
    WholeRow whole{.right_side = cut.least};
    const auto add = [&](int column, Wide coefficient) {
      if (column >= 0) whole.terms.push_back({column, coefficient});
    };
    for (const auto& [arc, coefficient] : cut.design) add(unit_columns_[arc], coefficient);
    for (const auto& [link, coefficient] : cut.flow) add(flow_column(link.first, link.second), coefficient);
    Constraint row = whole.at_least({'c', number++});
    if (!row.terms.empty() || row.right_side > 0) priced_rows_.push_back(std::move(row));
  }
}

Column Program::column(int index) const {
  const int arc = column_arcs_[index];
  const int commodity = column_commodities_[index];
  const Arc& stated = network_.instance.arcs()[arc];
  if (index >= first_flow_.back()) return {{'t', arc}, 0, 0, 1};
  if (commodity < 0) return {{'z', arc}, stated.fixed_cost, least_units_[arc], most_units_[arc]};
  const NetworkCommodity& copies = network_.commodities[commodity];
  return {{'x', commodity, arc},
          stated.unit_cost * network_.instance.commodities()[commodity].demand,
          0,
          std::min<std::int64_t>(copies.count, network_.arcs[arc].width / copies.demand)};
}

void Program::visit_balances(int commodity, const std::function<void(const Constraint&)>& visit) const {
  const NetworkCommodity& ends = network_.commodities[commodity];
  // The two ends get a row even if no arc touches them, or the model would lose its infeasibility.
  std::vector<std::pair<int, Term>> entries{{ends.origin, {}}, {ends.destination, {}}};
  for (int column = first_flow_[commodity]; column < first_flow_[commodity + 1]; ++column) {
    const NetworkArc& arc = network_.arcs[column_arcs_[column]];
    entries.push_back({arc.tail, {column, 1}});
    entries.push_back({arc.head, {column, -1}});
  }
  std::ranges::stable_sort(entries, {}, &std::pair<int, Term>::first);
  Constraint row;
  for (auto entry = entries.begin(); entry != entries.end();) {
    const int node = entry->first;
    row.name = {'n', commodity, node};
    row.right_side = node == ends.origin ? ends.count : node == ends.destination ? -ends.count : 0;
    for (row.terms.clear(); entry != entries.end() && entry->first == node; ++entry) {
      if (entry->second.coefficient != 0) row.terms.push_back(entry->second);
    }
    visit(row);
  }
}

void Program::for_each_row(const std::function<void(const Constraint&)>& visit) const {
  for (int commodity = 0; commodity < network_.commodity_count(); ++commodity) {
    if (network_.commodities[commodity].count > 0) visit_balances(commodity, visit);
  }
  Constraint row{.sense = Sense::at_most};
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    if (flow_columns_[arc].empty()) continue;
    capacity_rows(arc).visit(arc, visit);
    for (const int flow : flow_columns_[arc]) {
      if (!linked_[flow]) continue;
      row.name = {'s', column_commodities_[flow], arc};
      row.terms = {{flow, 1}, {unit_columns_[arc], -static_cast<double>(column(flow).most)}};
      visit(row);
    }
  }
  for (const Constraint& priced : priced_rows_) visit(priced);
}

void Program::summarise() {
  summary_.variables = column_count();
  summary_.pairs = first_flow_.back() - first_flow_.front();
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    summary_.closed_arcs += most_units_[arc] == 0 && network_.arcs[arc].units > 0 ? 1 : 0;
    summary_.forced_arcs += least_units_[arc] > 0 ? 1 : 0;
  }
  for_each_row([&](const Constraint& row) {
    if (summary_.start_cost && !holds(row, *this)) throw InternalError("the start violates a row of the model");
    ++summary_.rows;
    summary_.nonzeros += std::ssize(row.terms);
    summary_.linking_rows += row.name.letter == 's' ? 1 : 0;
    summary_.knapsack_rows += row.name.letter == 'p' ? 1 : 0;
    summary_.cut_rows += row.name.letter == 'c' ? 1 : 0;
  });
}

void Program::find_leaks(Formulation formulation) {
  std::vector<int> closed;
  std::vector<int> full;
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    if (std::ranges::any_of(flow_columns_[arc], [&](int flow) { return may_pass_closed(flow); })) closed.push_back(arc);
    if (capacity_rows(arc).may_overload()) full.push_back(arc);
  }
  const auto warn = [&](const std::vector<int>& arcs, const char* cause, const char* leak, const char* remedy) {
    if (arcs.empty()) return;
    const std::string more = arcs.size() > 1 ? fmt::format(" and {} more", arcs.size() - 1) : "";
    warnings_.push_back(fmt::format("on arc {}{}, {}, so a solver's integrality tolerance can {}; {}",
                                    network_.instance.arcs()[arcs.front()].id, more, cause, leak, remedy));
  };
  constexpr const char* check_it = "check the solver's design with ndcl, which repairs it if it is given as a start";
  warn(closed, "a demand is tiny against the capacity", "let it pass while the arc is closed",
       formulation == Formulation::weak ? "--formulation tight has rows against that" : check_it);
  warn(full, "loads have more digits than a solver tells apart", "overload the arc slightly", check_it);
}

}  // namespace ndcl
