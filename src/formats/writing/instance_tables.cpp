#include "formats/writing/instance_tables.hpp"

#include <fmt/format.h>

#include "formats/readers.hpp"
#include "formats/workbooks/workbook_writer.hpp"
#include "formats/writing/written_fields.hpp"
#include "gis/shape.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"
#include "rules/layout/formats/group_list.hpp"

namespace ndcl {
namespace {

template <class Row>
void add_field_headings(WrittenTable& table, const WrittenFields<Row>& fields) {
  for (const WrittenField<Row>& field : fields) table.add_headings({field.name});
}

template <class Row>
void add_field_cells(WrittenTable& table, const WrittenFields<Row>& fields, const Row& row) {
  for (const WrittenField<Row>& field : fields) {
    if (field.is_number()) {
      table.spelled(field.text(row));
    } else {
      table.text(exact_id(field.text(row)));
    }
  }
}

WrittenTable nodes_table(const Instance& instance) {
  const WrittenFields<Node> fields = extensions_in(instance.nodes());
  WrittenTable table("nodes", {"id", "x", "y"});
  add_field_headings(table, fields);
  const bool is_lon_lat = instance.geography().is_lon_lat;
  if (is_lon_lat) table.add_headings({"crs"});
  if (instance.layout().no_crossings) table.add_headings({"no_crossings"});
  for (const Node& node : instance.nodes()) {
    table.text(exact_id(node.id));
    if (node.position) {
      table.real(node.position->x).real(node.position->y);
    } else {
      table.blank(2);
    }
    add_field_cells(table, fields, node);
    if (is_lon_lat) table.text(geographic_crs);
    if (instance.layout().no_crossings) table.text("true");
  }
  return table;
}

WrittenTable arcs_table(const Instance& instance) {
  WrittenFields<Arc> fields = extensions_in(instance.arcs());
  std::erase_if(fields,
                [](const WrittenField<Arc>& field) { return field.name == name_of(Table::arcs, Field::sizes); });
  WrittenTable table("arcs", {"id", "from", "to", "fixed_cost", "unit_cost", "capacity", "max_units"});
  add_field_headings(table, fields);
  const bool has_lines = !instance.geography().lines.empty();
  if (has_lines) table.add_headings({"geometry"});
  const bool has_lengths = !instance.geography().lengths.empty();
  if (has_lengths) table.add_headings({"length"});
  for (const Arc& arc : instance.arcs()) {
    table.text(exact_id(arc.id)).text(instance.nodes()[arc.tail].id).text(instance.nodes()[arc.head].id);
    if (arc.sizes) {
      table.blank().real(arc.unit_cost).blank(2);
    } else {
      table.real(arc.fixed_cost).real(arc.unit_cost).real(arc.capacity).units(arc.max_units);
    }
    add_field_cells(table, fields, arc);
    if (const auto line = line_of(instance, arc); has_lines) table.text(line.empty() ? "" : to_wkt(line));
    if (has_lengths) table.real(stated_length(instance, arc));
  }
  return table;
}

WrittenTable sizes_table(const Instance& instance) {
  WrittenTable table("sizes", {"arc", "id", "capacity", "fixed_cost", "max_units"});
  if (instance.has_second_measure()) table.add_headings({"second_capacity"});
  if (instance.has_fleets()) table.add_headings({"returning_fleet"});
  for (const Arc& arc : instance.arcs()) {
    if (!arc.sizes) continue;
    if (arc.id == all_arcs)
      throw InputError("a table cannot hold the sizes of the arc '*', since that stands for all arcs; JSON can");
    if (arc.sizes->empty()) table.text(arc.id).text(no_size).blank(static_cast<int>(table.columns()) - 2);
    for (const Size& size : *arc.sizes) {
      table.text(arc.id).text(exact_id(size.id)).real(size.capacity).real(size.fixed_cost).units(size.max_units);
      if (instance.has_second_measure()) table.real(size.second_capacity);
      if (instance.has_fleets()) table.text(exact_id(size.returning_fleet));
    }
  }
  return table;
}

/// The reader of workbooks keeps U+FFFF as a mark of its own, so an id with it would come back changed.
void require_readable_cells(const WrittenTable& table) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t column = 0; column < table.columns(); ++column) {
      const WrittenCell cell = table.cell(row, column);
      if (cell.spelling.find("\uFFFF") != std::string_view::npos)
        throw InputError(
            fmt::format("a workbook cannot hold the character U+FFFF in {}; JSON can", excerpt(cell.spelling)));
    }
  }
}

bool has_earlier_groups(const std::filesystem::path& folder) {
  return std::ranges::any_of(tables_in(folder, Table::groups),
                             [](const std::filesystem::path& file) { return holds_groups(text_of(read_raw(file))); });
}

}  // namespace

std::string_view exact_id(std::string_view id) {
  if (trimmed(id) != id || id.find('\0') != std::string_view::npos) {
    throw InputError(
        fmt::format("a table cannot hold the id {}, with blanks around it or a zero byte; JSON can", excerpt(id)));
  }
  return id;
}

WrittenTable commodities_table(const Instance& instance) {
  const WrittenFields<Commodity> fields = extensions_in(instance.commodities());
  WrittenTable table("commodities", {"id", "origin", "destination", "demand", "count"});
  add_field_headings(table, fields);
  for (const Commodity& item : instance.commodities()) {
    table.text(exact_id(item.id));
    table.text(exact_id(instance.nodes()[item.origin].id)).text(exact_id(instance.nodes()[item.destination].id));
    table.real(item.demand).whole(item.count);
    add_field_cells(table, fields, item);
  }
  return table;
}

void write_instance_tables(const std::filesystem::path& path, const Instance& instance, const WriteOptions& options) {
  const bool as_workbook = is_workbook_name(path);
  std::vector<WrittenTable> tables;
  for (const auto build : {nodes_table, arcs_table, commodities_table, sizes_table}) tables.push_back(build(instance));
  // Sizes or groups that were left in the folder would be read as this instance's.
  if (tables.back().rows() == 0 && (as_workbook || tables_in(path, Table::sizes).empty())) tables.pop_back();
  if (!instance.layout().groups.empty() || (!as_workbook && has_earlier_groups(path)))
    tables.push_back(groups_table(instance));
  if (!as_workbook) return write_csv_folder(path, tables, options);
  for (const WrittenTable& table : tables) require_readable_cells(table);
  write_workbook(path, tables);
}

}  // namespace ndcl
