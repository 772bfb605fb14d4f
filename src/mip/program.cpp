#include "mip/program.hpp"

#include <algorithm>
#include <cmath>

#include "design/plan.hpp"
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

/// Whole coefficients keep a solver's tolerance from overfilling an arc, but it cannot work with huge ones.
void scale_down(Constraint& row) {
  double largest = 1;
  for (const Term& term : row.terms) largest = std::max(largest, std::abs(term.coefficient));
  const int excess = std::ilogb(largest) - 29;
  if (excess <= 0) return;
  for (Term& term : row.terms) term.coefficient = std::ldexp(term.coefficient, -excess);
  row.right_side = std::ldexp(row.right_side, -excess);
}

bool holds(const Constraint& row, const Program& program) {
  double excess = -row.right_side;
  double size = 0;
  for (const Term& term : row.terms) {
    const double value = term.coefficient * static_cast<double>(program.start(term.column));
    excess += value;
    size += std::abs(value);
  }
  return (row.sense == Sense::at_least || excess <= 1e-12 * size) &&
         (row.sense == Sense::at_most || excess >= -1e-12 * size);
}

}  // namespace

Program::Program(const Instance& instance, const Solution& solution, const ExportOptions& options)
    : network_(instance), all_links_(options.formulation == Formulation::strong) {
  const Design start = solution.design ? as_start(network_, *solution.design) : Design{};
  if (solution.design) summary_.start_cost = check(instance, start).cost();
  std::optional<proof::Lagrangian> prices;
  try {
    if (solution.certificate && options.needs_multipliers()) prices.emplace(instance, *solution.certificate);
  } catch (const proof::Refusal& refusal) {
    throw InputError(std::string("the certificate is refused: ") + refusal.what());
  }
  if (options.core && !prices) throw InputError("a core needs the multipliers of a bound, and none was proved");

  const std::int64_t all_pairs = count_pairs(network_);
  if (prices && (options.core || (options.reduce && solution.design))) {
    add_columns(reduced_domain(network_, *prices, start, summary_.start_cost.value_or(proof::infinity), options));
  } else {
    require_size(all_pairs, options);
    add_columns(full_domain(network_));
  }
  if (solution.design) add_start(start);
  if (prices && options.formulation == Formulation::tight) add_priced_rows(*prices);
  summarise();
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
void Program::add_links(const proof::Lagrangian& prices, int arc) {
  std::vector<Term> terms;
  for (const auto& [commodity, price] : prices.links(arc)) {
    if (const int column = flow_column(commodity, arc); column >= 0 && price > 0) terms.push_back({column, price});
  }
  const auto owner = [&](const Term& term) { return network_.commodities[column_commodities_[term.column]]; };
  std::ranges::stable_sort(terms, std::greater<>(), [&](const Term& term) {
    return term.coefficient / static_cast<double>(owner(term).demand);
  });
  const bool packs = prices.packs(arc);
  double room = linked_capacities * static_cast<double>(network_.arcs[arc].capacity);
  for (auto term = terms.begin(); term != terms.end() && (room > 0 || !packs); ++term) {
    linked_[term->column] = true;
    room -= static_cast<double>(owner(*term).demand * owner(*term).count);
  }
  if (!packs || terms.empty()) return;
  for (Term& term : terms) term.coefficient /= static_cast<double>(prices.link_income(arc)) * (1 + 1e-9);
  std::erase_if(terms, [](const Term& term) { return term.coefficient < 1e-8; });  // Solvers refuse or drop these.
  terms.push_back({unit_columns_[arc], -1});
  priced_rows_.push_back({{'p', arc}, Sense::at_most, 0, std::move(terms)});
}

void Program::add_priced_rows(const proof::Lagrangian& prices) {
  for (int arc = 0; arc < network_.arc_count(); ++arc) add_links(prices, arc);
  int number = 0;
  for (const proof::Inequality& cut : prices.cuts()) {
    Constraint row{{'c', number++}, Sense::at_least, static_cast<double>(cut.least)};
    const auto add = [&](int column, Wide coefficient) {
      if (column >= 0 && coefficient != 0) row.terms.push_back({column, static_cast<double>(coefficient)});
    };
    for (const auto& [arc, coefficient] : cut.design) add(unit_columns_[arc], coefficient);
    for (const auto& [link, coefficient] : cut.flow) add(flow_column(link.first, link.second), coefficient);
    scale_down(row);
    if (!row.terms.empty() || row.right_side > 0) priced_rows_.push_back(std::move(row));
  }
}

Column Program::column(int index) const {
  const int arc = column_arcs_[index];
  const int commodity = column_commodities_[index];
  const Arc& stated = network_.instance.arcs()[arc];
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
  const Buckets flows(network_.arc_count(), column_count(),
                      [&](int column) { return column_commodities_[column] < 0 ? -1 : column_arcs_[column]; });
  Constraint row{.sense = Sense::at_most};
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    if (flows[arc].empty()) continue;
    row.name = {'u', arc};
    row.terms = {{unit_columns_[arc], -static_cast<double>(network_.arcs[arc].capacity)}};
    for (const int flow : flows[arc]) {
      row.terms.push_back({flow, static_cast<double>(network_.commodities[column_commodities_[flow]].demand)});
    }
    scale_down(row);
    visit(row);
    for (const int flow : flows[arc]) {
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

}  // namespace ndcl
