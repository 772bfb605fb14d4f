#include "mip/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "design/plan.hpp"
#include "model/tolerances.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

constexpr double linked_capacities = 2;  // A knapsack row leaves linking rows to items that fill its link this often.

/// The design with the units as they are stated, but none that could never be needed, and with no cycles.
Design as_start(const Network& network, const Design& design) {
  const CheckReport report = check(network.instance, design);
  if (!report.valid()) throw InputError("the design cannot be a start: " + report.violations.front());
  Design start = to_design(network, to_paths(network, design));
  start.open_arcs.clear();
  for (const OpenArc& open : design.open_arcs) {
    start.open_arcs.push_back({open.arc, std::min(open.units, network.links[LinkId(open.arc)].max_units)});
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
    : network_(instance),
      grain_(network_),
      all_linking_rows_(options.formulation == Formulation::strong),
      rounds_units_(options.formulation == Formulation::tight) {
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
  if (options.formulation == Formulation::tight) add_linking_for_small_demands();
  if (prices && options.formulation == Formulation::tight) add_priced_rows(*prices);
  summarise();
  find_leaks(options.formulation);
  summary_.dropped_pairs = all_pairs - summary_.pairs;
}

void Program::add_columns(Domain domain) {
  least_units_ = std::move(domain.least_units);
  most_units_ = std::move(domain.most_units);
  for (const LinkId link : network_.links.ids()) {
    // A model file needs one variable, so the first link stays even if it is closed.
    unit_columns_.push_back(most_units_[link] > 0 || link == LinkId(0) ? column_count() : -1);
    if (unit_columns_.back() >= 0) built_links_.push_back(link);
  }
  for (const CommodityId commodity : network_.commodities.ids()) {
    const int first = column_count();
    for (const ArcId arc : std::exchange(domain.arcs[commodity], {})) {
      if (most_units_[network_.arcs[arc].link] > 0) flows_.push_back({arc, commodity});
    }
    commodity_flows_.push_back({first, column_count()});
  }
  has_linking_row_.assign(column_count(), all_linking_rows_);
  flow_columns_ = {network_.link_count(), column_count(), [&](int column) {
                     return column < first_flow() ? LinkId() : network_.arcs[use_of(column).arc].link;
                   }};
  tie_columns_.assign(network_.links.size(), -1);
}

CapacityRows Program::capacity_rows(LinkId link) const {
  std::vector<CapacityRows::Item> flows;
  for (const int flow : flow_columns_[link]) flows.push_back({flow, commodity_of(flow).demand, column(flow).most});
  return {grain_, {unit_columns_[link], network_.links[link].capacity, most_units_[link]}, flows, tie_columns_[link]};
}

void Program::add_tie_columns() {
  for (const LinkId link : network_.links.ids()) {
    const CapacityRows rows = capacity_rows(link);
    if (!rows.needs_tie_column()) continue;
    tie_columns_[link] = column_count();
    tied_links_.push_back(link);
    if (summary_.start_cost) start_copies_.push_back(rows.tie_value([&](int other) { return start(other); }) ? 1 : 0);
  }
}

bool Program::may_pass_closed(int flow) const {
  const Load capacity = network_.link_of(use_of(flow).arc).capacity;
  double copies = static_cast<double>(capacity) / static_cast<double>(commodity_of(flow).demand);
  if (has_linking_row_[flow]) copies = std::min(copies, static_cast<double>(column(flow).most));
  return copies * tolerance::solver_integrality >= 1;
}

double Program::units_for_one(int flow) const {
  if (!rounds_units_ || column(flow).most != 1) return 1;
  const Load units = units_for(commodity_of(flow).demand, network_.link_of(use_of(flow).arc).capacity);
  return static_cast<double>(std::min(units, tolerance::largest_coefficient));
}

void Program::add_linking_for_small_demands() {
  for (const int flow : flow_columns_.all()) has_linking_row_[flow] = has_linking_row_[flow] || may_pass_closed(flow);
}

int Program::flow_column(ArcUse use) const {
  const auto [first, last] = commodity_flows_[use.commodity];
  const auto end = flows_.begin() + (last - first_flow());
  const auto found = std::lower_bound(flows_.begin() + (first - first_flow()), end, use);
  return found != end && *found == use ? first_flow() + static_cast<int>(found - flows_.begin()) : -1;
}

void Program::add_start(const Design& design) {
  start_units_.resize(first_flow());
  start_copies_.resize(column_count());
  for (const OpenArc& open : design.open_arcs) {
    if (open.units > 0) start_units_.at(unit_columns_[LinkId(open.arc)]) = open.units;
  }
  for (const Route& route : design.routes) {
    for (const int arc : route.arcs)
      start_copies_.at(flow_column({ArcId(arc), CommodityId(route.commodity)})) += static_cast<int>(route.count);
  }
}

std::int64_t Program::start(int column) const {
  return column < first_flow() ? start_units_[column] : start_copies_[column];
}

// Where the link's income is a knapsack, the row  sum w x <= base + income z  gives the LP the same bound.
void Program::add_linking_rows(const Prices::OfLink& prices, LinkId link) {
  std::vector<Term> terms;
  for (const auto& [use, price] : prices.linking) {
    if (const int column = flow_column(use); column >= 0 && price > 0) terms.push_back({column, price});
  }
  std::ranges::stable_sort(terms, std::greater<>(), [&](const Term& term) {
    return term.coefficient / static_cast<double>(commodity_of(term.column).demand);
  });
  const bool packs = prices.packs;
  double room = linked_capacities * static_cast<double>(network_.links[link].capacity);
  for (auto term = terms.begin(); term != terms.end() && (room > 0 || !packs); ++term) {
    has_linking_row_[term->column] = true;
    room -= static_cast<double>(commodity_of(term->column).total_demand());
  }
  if (!packs || terms.empty()) return;
  const double income =
      std::max(prices.unit_income + prices.base_income, std::ranges::max(terms, {}, &Term::coefficient).coefficient);
  for (Term& term : terms) term.coefficient /= income * (1 + tolerance::knapsack_row);
  std::erase_if(terms, [](const Term& term) { return term.coefficient < tolerance::least_coefficient; });
  terms.push_back({unit_columns_[link], -std::max(prices.unit_income / income, tolerance::least_coefficient)});
  for (Term& term : terms) term.coefficient *= tolerance::knapsack_row_scale;
  const double base = prices.base_income / income * tolerance::knapsack_row_scale;
  priced_rows_.push_back({{'p', link.number()}, Sense::at_most, base, std::move(terms)});
}

void Program::add_priced_rows(const Prices& prices) {
  for (const LinkId link : network_.links.ids()) add_linking_rows(prices.links[link], link);
  int number = 0;
  for (const proof::Inequality& cut : prices.cuts) {
    WholeRow whole{.right_side = cut.least};
    const auto add = [&](int column, Wide coefficient) {
      if (column >= 0) whole.terms.push_back({column, coefficient});
    };
    for (const auto& [link, coefficient] : cut.design) add(unit_columns_[LinkId(link.number())], coefficient);
    for (const auto& [use, coefficient] : cut.flow) add(flow_column(use), coefficient);
    Constraint row = whole.at_least({'c', number++});
    if (!row.terms.empty() || row.right_side > 0) priced_rows_.push_back(std::move(row));
  }
}

Column Program::column(int index) const {
  if (index >= first_tie()) return {{'t', tied_links_[index - first_tie()].number()}, 0, 0, 1};
  if (index < first_flow()) {
    const LinkId link = built_links_[index];
    return {{'z', link.number()}, network_.links[link].fixed_cost, least_units_[link], most_units_[link]};
  }
  const auto [arc, commodity] = use_of(index);
  const NetworkCommodity& copies = network_.commodities[commodity];
  const Instance& stated = network_.instance;
  return {{'x', commodity.number(), arc.number()},
          stated.arcs()[arc.number()].unit_cost * stated.commodities()[commodity.number()].demand,
          0,
          std::min<std::int64_t>(copies.count, network_.link_of(arc).max_load() / copies.demand)};
}

void Program::visit_balances(CommodityId commodity, const std::function<void(const Constraint&)>& visit) const {
  const NetworkCommodity& ends = network_.commodities[commodity];
  // The two ends get a row even if no arc touches them, or the model would lose its infeasibility.
  std::vector<std::pair<NodeId, Term>> entries{{ends.origin, {}}, {ends.destination, {}}};
  for (int column = commodity_flows_[commodity].first; column < commodity_flows_[commodity].last; ++column) {
    const NetworkArc& arc = network_.arcs[use_of(column).arc];
    entries.push_back({arc.tail, {column, 1}});
    entries.push_back({arc.head, {column, -1}});
  }
  std::ranges::stable_sort(entries, {}, &std::pair<NodeId, Term>::first);
  Constraint row;
  for (auto entry = entries.begin(); entry != entries.end();) {
    const NodeId node = entry->first;
    row.name = {'n', commodity.number(), node.number()};
    row.right_side = node == ends.origin ? ends.count : node == ends.destination ? -ends.count : 0;
    for (row.terms.clear(); entry != entries.end() && entry->first == node; ++entry) {
      if (entry->second.coefficient != 0) row.terms.push_back(entry->second);
    }
    visit(row);
  }
}

void Program::for_each_row(const std::function<void(const Constraint&)>& visit) const {
  for (const CommodityId commodity : network_.commodities.ids()) {
    if (network_.commodities[commodity].count > 0) visit_balances(commodity, visit);
  }
  Constraint row{.sense = Sense::at_most};
  for (const LinkId link : network_.links.ids()) {
    if (flow_columns_[link].empty()) continue;
    capacity_rows(link).visit(link, visit);
    for (const int flow : flow_columns_[link]) {
      if (!has_linking_row_[flow]) continue;
      row.name = {'s', use_of(flow).commodity.number(), use_of(flow).arc.number()};
      row.terms = {{flow, units_for_one(flow)}, {unit_columns_[link], -static_cast<double>(column(flow).most)}};
      visit(row);
    }
  }
  for (const Constraint& priced : priced_rows_) visit(priced);
}

void Program::summarise() {
  summary_.variables = column_count();
  summary_.pairs = std::ssize(flows_);
  for (const LinkId link : network_.links.ids()) {
    summary_.closed_arcs += most_units_[link] == 0 && network_.links[link].max_units > 0 ? 1 : 0;
    summary_.forced_arcs += least_units_[link] > 0 ? 1 : 0;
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
  std::vector<LinkId> closed;
  std::vector<LinkId> full;
  for (const LinkId link : network_.links.ids()) {
    if (std::ranges::any_of(flow_columns_[link], [&](int flow) { return may_pass_closed(flow); }))
      closed.push_back(link);
    if (capacity_rows(link).may_overload()) full.push_back(link);
  }
  const auto warn = [&](const std::vector<LinkId>& links, const char* cause, const char* leak, const char* remedy) {
    if (links.empty()) return;
    const std::string more = links.size() > 1 ? fmt::format(" and {} more", links.size() - 1) : "";
    warnings_.push_back(fmt::format("on arc {}{}, {}, so a solver's integrality tolerance can {}; {}",
                                    network_.instance.arcs()[links.front().number()].id, more, cause, leak, remedy));
  };
  constexpr const char* check_it = "check the solver's design with ndcl, which repairs it if it is given as a start";
  warn(closed, "a demand is tiny against the capacity", "let it pass while the arc is closed",
       formulation == Formulation::weak ? "--formulation tight has rows against that" : check_it);
  warn(full, "loads have more digits than a solver tells apart", "overload the arc slightly", check_it);
}

}  // namespace ndcl
