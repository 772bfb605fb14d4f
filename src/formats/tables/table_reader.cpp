#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/columns/column_advice.hpp"
#include "formats/readers.hpp"
#include "formats/tables/od_matrix.hpp"
#include "formats/tables/table_header.hpp"
#include "formats/tables/table_rows.hpp"

namespace ndcl {
namespace {

Header require_header(const Source& source, std::optional<Header> header) {
  if (!header) throw InputError(source.name, 0, source.is_sheet ? "the sheet is empty" : "the file is empty");
  return std::move(*header);
}

void require_complete(const Source& source, const Header& header, std::string_view remark = "") {
  const ColumnMap& columns = header.columns;
  if (columns.is_complete()) return;
  const std::string subject = columns.fault.empty() ? fmt::format("the header of the {} ", name_of(columns.table)) : "";
  source.fail(header.offset, fmt::format("{}{}{}", subject, describe_incomplete(columns, "column"), remark));
}

/// Whether a table without the costs of arcs has what only commodities have, and nothing else.
bool looks_like_commodities(const Source& source, const ColumnMap& arcs) {
  if (arcs.has(Field::fixed_cost) || arcs.has(Field::unit_cost)) return false;
  const ColumnMap other = find_header(source, Table::commodities)->columns;
  return other.is_complete() && (other.has(Field::demand) || other.has(Field::count) ||
                                 squeezed(other.titles[*other.column_of(Field::from)]) == "origin");
}

void refuse_arcs_as_commodities(const Source& source, const ColumnMap& commodities) {
  const auto is_chosen = [](const std::optional<FieldSource>& origin) { return origin && origin->choice != nullptr; };
  if (commodities.has(Field::demand) || std::ranges::any_of(commodities.sources.values, is_chosen)) return;
  if (const std::optional<Header> other = find_header(source, Table::arcs); other->columns.is_complete())
    source.fail(other->offset, "has the costs of a table of arcs, not commodities; are the files swapped?");
}

/// Nodes may be called Source and Sink, so that a matrix has the headings of a list.
bool heads_with_nodes(const ColumnMap& list, const InstanceBuilder& builder) {
  const std::unordered_set<std::string> nodes = builder.node_names();
  return std::ranges::any_of(std::array{Field::from, Field::to}, [&](Field end) {
    return list.column_of(end) && nodes.contains(canonical_name(list.titles[*list.column_of(end)]));
  });
}

/// None if the commodities are a list, or neither.
std::optional<OdMatrix> matrix_in(const Source& source, const Header& list, const InstanceBuilder& builder) {
  std::optional<OdMatrix> matrix = find_matrix(source);
  if (!matrix) return std::nullopt;
  const bool is_square = matrix->evidence == OdMatrix::Evidence::names;
  // Whatever its columns are called, a corner such as "from/to" heads a matrix, whose reader names the unknown node.
  const bool is_titled = matrix->evidence == OdMatrix::Evidence::corner && !matrix->titles[matrix->side].empty();
  const bool is_matrix = list.columns.is_complete() && list.columns.score() > 0
                             ? is_square && matrix->offset == list.offset && heads_with_nodes(list.columns, builder)
                             : is_square || is_titled || names_nodes(*matrix, builder);
  return is_matrix ? std::move(matrix) : std::nullopt;
}

}  // namespace

TableLook look_for(const Source& source, Table table, const ReadOptions& options) {
  const std::vector<ColumnChoice> choices = parse_column_choices(options);
  const std::optional<Header> header = find_header(source, table, choices);
  if (!header) return {};
  const ColumnMap& columns = header->columns;
  TableLook look{.is_complete = columns.is_complete() && columns.score() > 0};
  if (const std::optional<OdMatrix> matrix = table == Table::commodities ? find_matrix(source) : std::nullopt;
      matrix && matrix->evidence >= OdMatrix::Evidence::corner && !look.is_complete)
    return {{Field::from, Field::to, Field::demand}, true, true};
  for (const FieldName& known : columns_of(table)) {
    if (columns.has(known.field) && !columns.sources[known.field]->columns.empty()) look.fields.push_back(known.field);
  }
  return look;
}

bool resembles_table(const Source& source, Table table) {
  const std::optional<Header> header = find_header(source, table);
  return header &&
         std::ssize(header->columns.missing()) < std::ranges::count(fields_of(table), true, &FieldName::required);
}

bool holds_groups(const Source& source) {
  return std::ranges::count(look_for(source, Table::groups, {}).fields, Field::max_open) > 0;
}

void read_table(const Source& source, Table table, const ReadOptions& options,
                const std::function<void(const Record&)>& take) {
  Header header = require_header(source, find_header(source, table));
  require_complete(source, header);
  read_rows(source, std::move(header), options, take, nullptr);
}

void read_table(const Source& source, Table table, InstanceBuilder& builder) {
  if (table == Table::groups)
    return read_table(source, table, builder.options(), [&](const Record& record) { builder.add(table, record); });
  if (table == Table::arcs || table == Table::nodes) builder.coordinates().state(source.crs, {&source, 0});
  Header header = require_header(source, find_header(source, table, builder.notes().choices()));
  ColumnMap& columns = header.columns;
  if (table == Table::commodities) {
    if (const std::optional<OdMatrix> matrix = matrix_in(source, header, builder))
      return read_matrix(source, *matrix, builder);
    refuse_arcs_as_commodities(source, columns);
    if (columns.names_zones()) builder.prefer_zones();
  }
  const SizeTable& sizes = builder.links().size_table();
  // Two lengths are an error only where one is needed.
  const bool has_two_lengths = sizes.prices_by_length() && std::exchange(columns.repeated[Field::length], false);
  columns.drop_repeated_extensions();
  columns.repeated[Field::length] = has_two_lengths;
  if (table == Table::arcs) columns.settle_sizes(!sizes.empty(), sizes.prices_by_length());
  const bool may_be_swapped = table == Table::arcs && !columns.is_complete() && looks_like_commodities(source, columns);
  const bool may_be_nodes = table == Table::arcs && !columns.has(Field::to) && !columns.is_complete() &&
                            find_header(source, Table::nodes)->columns.has(Field::y);
  require_complete(source, header,
                   may_be_swapped ? ". It looks like a table of commodities: are the files swapped?"
                   : may_be_nodes ? ". It looks like a table of nodes: --connect makes arcs between them"
                                  : "");
  const auto add = [&](const Record& record) { builder.add(table, record); };
  read_rows(source, std::move(header), builder.options(), add, &builder.notes());
}

}  // namespace ndcl
