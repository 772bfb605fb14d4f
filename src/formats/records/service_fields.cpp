#include "formats/records/service_fields.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {
namespace {

/// Each such error counts the lines of the file. A column with so many is not read any further.
constexpr int most_unreadable_numbers = 100;

/// The values that a service rule may have.
struct AmountRule {
  explicit AmountRule(Field field)
      : is_whole(field == Field::max_hops),
        is_any_size(is_whole || field == Field::hub_capacity),
        may_be_unlimited(is_any_size || field == Field::max_time || field == Field::unserved_cost) {}

  [[nodiscard]] bool allows(double amount) const {
    if (std::isinf(amount)) return may_be_unlimited;
    return (is_any_size || amount <= limits::magnitude) && (!is_whole || amount == std::floor(amount));
  }

  [[nodiscard]] std::string objection() const {
    return fmt::format("is not a {}number {}{}", is_whole ? "whole " : "",
                       is_any_size ? "of 0 or more" : "from 0 to 1e15",
                       may_be_unlimited ? ", 'unlimited' or empty" : "");
  }

  bool is_whole;
  bool is_any_size;
  bool may_be_unlimited;
};

}  // namespace

std::optional<double> ServiceFields::read_amount(const Cells& cells, Field field) {
  if (cells.record.cells[field].empty() || unreadable_[field] == most_unreadable_numbers) return std::nullopt;
  FieldUse& use = uses_[field];
  if (!use.first) use.first = cells.record.place();
  use.is_meant = use.is_meant || cells.record.is_chosen[field];
  const AmountRule rule(field);
  try {
    if (const std::optional<double> amount = cells.find_amount(field, unlimited_capacity);
        amount && rule.allows(*amount)) {
      use.is_meant = true;
      return std::isinf(*amount) ? std::nullopt : amount;
    }
    (cells.find_number(field) ? use.has_number : use.has_text) = true;
    if (use.fault.empty()) use.fault = cells.record.place().message(cells.describe(field, rule.objection()));
  } catch (const InputError& error) {
    ++unreadable_[field];
    use.has_text = true;
    if (use.fault.empty()) use.fault = error.what();
  }
  return std::nullopt;
}

void ServiceFields::read(const Record& record, Node& node) {
  const Cells cells{Table::nodes, record};
  node.hub_cost = read_amount(cells, Field::hub_cost).value_or(0);
  node.hub_capacity = read_amount(cells, Field::hub_capacity).value_or(unlimited_capacity);
  node.handling_cost = read_amount(cells, Field::handling_cost).value_or(0);
  node.handling_time = read_amount(cells, Field::handling_time).value_or(0);
}

void ServiceFields::read(const Record& record, Arc& arc) {
  arc.time = read_amount({Table::arcs, record}, Field::time).value_or(0);
}

void ServiceFields::read(const Record& record, Commodity& commodity) {
  const Cells cells{Table::commodities, record};
  if (read_amount(cells, Field::max_hops)) commodity.max_hops = cells.whole_number(Field::max_hops);
  commodity.max_time = read_amount(cells, Field::max_time);
  commodity.unserved_cost = read_amount(cells, Field::unserved_cost);
}

void ServiceFields::set_misfit(Misfit misfit) {
  for (const Field field : service_fields) {
    if (uses_[field].first) misfits_[field] = misfit;
  }
}

template <class Row, class Value>
void ServiceFields::judge(Table table, Field field, std::vector<Row>& rows, Value Row::*value) {
  if (uses_[field].stands(table, field, misfits_[field].value_or(Misfit::refused_if_others_fit), options_)) return;
  uses_[field] = {};
  for (Row& row : rows) row.*value = Row().*value;
}

void ServiceFields::finish(std::vector<Node>& nodes, std::vector<Arc>& arcs, std::vector<Commodity>& commodities) {
  judge(Table::commodities, Field::max_hops, commodities, &Commodity::max_hops);
  judge(Table::commodities, Field::max_time, commodities, &Commodity::max_time);
  judge(Table::commodities, Field::unserved_cost, commodities, &Commodity::unserved_cost);
  judge(Table::nodes, Field::hub_cost, nodes, &Node::hub_cost);
  judge(Table::nodes, Field::hub_capacity, nodes, &Node::hub_capacity);
  judge(Table::nodes, Field::handling_cost, nodes, &Node::handling_cost);

  const bool has_deadline =
      std::ranges::any_of(commodities, [](const Commodity& one) { return one.max_time.has_value(); });
  // Without a deadline, times that are all out of range are more likely time stamps than slips.
  for (const Field field : {Field::time, Field::handling_time}) uses_[field].has_number &= has_deadline;
  judge(Table::arcs, Field::time, arcs, &Arc::time);
  judge(Table::nodes, Field::handling_time, nodes, &Node::handling_time);
  if (has_deadline && !uses_[Field::time].first) {
    uses_[Field::max_time].first->warn(options_,
                                       uses_[Field::handling_time].first
                                           ? "no arc has a 'time', so 'max_time' limits only the handling times"
                                           : "no arc has a 'time', so 'max_time' limits nothing");
  }
}

}  // namespace ndcl
