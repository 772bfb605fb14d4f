#include "formats/workbooks/sheet_fit.hpp"

#include <algorithm>
#include <initializer_list>
#include <optional>

#include "formats/readers.hpp"
#include "formats/records/node_names.hpp"
#include "formats/tables/csv.hpp"

namespace ndcl {
namespace {

/// As squeezed() gives them, each between blanks.
std::string_view sheet_names(Table table) {
  if (table == Table::arcs) return " arcs arc links link edges edge lanes lane legs connections ";
  if (table == Table::nodes) return " nodes node sites site locations terminals vertices cities places ";
  if (table == Table::sizes) return " sizes size modules catalogue catalog ";
  if (table == Table::changes) return " scenarios scenario changes whatif ";
  if (table == Table::groups) return " groups group ";
  return " commodities commodity demand demands od odmatrix odpairs oddemand demandmatrix shipments orders trips ";
}

/// The fields of a table for which a sheet has a column.
class SheetColumns {
 public:
  SheetColumns(const Source& top, Table table, const ReadOptions& options) : look_(look_for(top, table, {})) {
    if (options.columns.empty()) return;
    const TableLook chosen = look_for(top, table, options);
    for (const Field field : chosen.fields) {
      if (!has(field)) look_.fields.push_back(field);
    }
    look_.is_matrix = look_.is_matrix || chosen.is_matrix;
  }

  [[nodiscard]] bool has(Field field) const { return std::ranges::count(look_.fields, field) > 0; }
  [[nodiscard]] bool has_any(std::initializer_list<Field> fields) const {
    return std::ranges::any_of(fields, [this](Field field) { return has(field); });
  }
  [[nodiscard]] bool has_rule() const { return std::ranges::any_of(look_.fields, is_service_field); }
  [[nodiscard]] bool has_both(Field one, Field other) const { return has(one) && has(other); }
  [[nodiscard]] bool has_ends() const { return !is_matrix() && has_both(Field::from, Field::to); }
  [[nodiscard]] bool is_matrix() const { return look_.is_matrix; }
  [[nodiscard]] std::size_t count() const { return look_.fields.size(); }

 private:
  TableLook look_;
};

/// "name" and "type" may head scenarios, but they head most other lists too.
bool names_scenarios_or_changes(const Source& top) {
  for (CsvReader reader(top, ','); reader.next();) {
    for (const std::string_view cell : reader.cells()) {
      const std::string word = squeezed(cell);
      if (word.starts_with("scenario") || word == "change") return true;
    }
  }
  return false;
}

/// Whether the table's reader would say more of this sheet than that all headings are missing.
bool has_some_headings(Table table, const SheetColumns& columns) {
  if (table == Table::groups) return columns.has(Field::max_open);
  if (columns.count() > 1 || columns.is_matrix() || columns.has(Field::geometry)) return true;
  return table == Table::nodes ? columns.has(Field::id) : table == Table::sizes && columns.has(Field::capacity);
}

ByTable<SheetFit> fit_of_headings(const Source& top, const ReadOptions& options) {
  ByTable<SheetFit> fit;
  const auto only = [&](Table table, SheetFit how = SheetFit::headings) {
    fit[table] = how;
    return fit;
  };
  if (SheetColumns(top, Table::changes, {}).has_both(Field::scenario, Field::change) && names_scenarios_or_changes(top))
    return only(Table::changes);

  if (SheetColumns(top, Table::groups, {}).has_both(Field::id, Field::max_open)) return only(Table::groups);
  const SheetColumns arcs(top, Table::arcs, options);
  const SheetColumns commodities(top, Table::commodities, options);
  if ((arcs.has_ends() || arcs.has(Field::geometry)) && arcs.has_any({Field::fixed_cost, Field::unit_cost}))
    return only(Table::arcs);
  if (commodities.has_ends() && (commodities.has_any({Field::demand, Field::count}) || commodities.has_rule())) {
    if (arcs.has_ends()) fit[Table::arcs] = SheetFit::other_ends;
    return only(Table::commodities);
  }
  if (arcs.has_ends() && arcs.has_any({Field::capacity, Field::max_units, Field::existing_capacity}))
    return only(Table::arcs, SheetFit::shape);
  if (arcs.has_ends()) fit[Table::arcs] = SheetFit::shape;
  if (commodities.has_ends()) fit[Table::commodities] = SheetFit::shape;
  if (arcs.has_ends() || commodities.has_ends()) return fit;

  const SheetColumns sizes(top, Table::sizes, options);
  const SheetColumns nodes(top, Table::nodes, options);
  const bool is_placed = nodes.has_both(Field::x, Field::y) || nodes.has(Field::geometry);
  if ((sizes.has(Field::arc) || (options.connect && !is_placed)) && sizes.has(Field::capacity) &&
      sizes.has_any({Field::fixed_cost, Field::cost_per_length}))
    return only(Table::sizes);
  if (nodes.has(Field::id) && (is_placed || nodes.has_rule())) return only(Table::nodes);
  return commodities.is_matrix() ? only(Table::commodities, SheetFit::shape) : fit;
}

}  // namespace

ByTable<SheetFit> fit_of_sheet(std::string_view name, const Source& top, const ReadOptions& options) {
  const std::string word = squeezed(name);
  const auto* const named =
      std::ranges::find_if(all_tables, [&](Table table) { return is_among(word, sheet_names(table)); });
  ByTable<SheetFit> fit;
  if (named != all_tables.end() && has_some_headings(*named, SheetColumns(top, *named, options))) {
    fit[*named] = SheetFit::name;
    return fit;
  }
  if (!top.text.empty()) fit = fit_of_headings(top, options);
  if (named == all_tables.end()) return fit;
  // A matrix called Links holds costs or distances, and no demand.
  if (*named != Table::commodities && fit[Table::commodities] == SheetFit::shape) fit[Table::commodities] = {};
  fit[*named] = std::max(fit[*named], SheetFit::name_alone);
  return fit;
}

}  // namespace ndcl
