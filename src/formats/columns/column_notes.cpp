#include "formats/columns/column_notes.hpp"

namespace ndcl {

ColumnNotes::ColumnNotes(const ReadOptions& options, Coordinates& coordinates)
    : options_(options), coordinates_(coordinates), choices_(parse_column_choices(options)) {
  for (const ColumnChoice& choice : choices_) {
    const bool is_overridden = (choice.field == Field::capacity && options.capacity) ||
                               (choice.field == Field::direction && options.direction);
    if (choice.table == Table::arcs && is_overridden)
      throw InputError(
          fmt::format("give {} or --{}, but not both", choice.option(), name_of(Table::arcs, choice.field)));
  }
}

void ColumnNotes::add(const RecordMaker& table, std::size_t header) {
  const ColumnMap& columns = table.columns();
  table.add_units_to(units_, header);
  // Where a GIS states the system of its geometry, that is read in place of x and y.
  const Source& file = table.source();
  if (columns.is_geographic() && (file.crs.empty() || !columns.has(Field::geometry)))
    coordinates_.state(geographic_crs, {&file, header});
  for (const std::optional<FieldSource>& source : columns.sources.values) {
    if (source && source->choice != nullptr) followed_.insert(source->choice->name);
  }
  for (const Field field : {Field::id, Field::arc, Field::from, Field::to}) {
    if (const std::optional<std::size_t> column = columns.column_of(field))
      name_columns_[{columns.table, field}] = *column;
  }
}

std::optional<std::size_t> ColumnNotes::column_of(Table table, Field field) const {
  const auto found = name_columns_.find({table, field});
  return found == name_columns_.end() ? std::nullopt : std::optional(found->second);
}

void ColumnNotes::defer(const Record& record, std::size_t row) {
  for (const PendingField& pending : record.pending) {
    Deferred& deferred = deferred_[pending.field];
    if (deferred.rows.empty()) deferred.source = *pending.source;
    deferred.rows.push_back(row);
    deferred.cells.insert(deferred.cells.end(), pending.cells.begin(), pending.cells.end());
  }
}

void ColumnNotes::check() const {
  for (const ColumnChoice& choice : choices_) {
    if (choice.is_default || followed_.contains(choice.name)) continue;
    if (choice.is_optional)
      throw InputError(fmt::format("{}: no table has a column {}", choice.option(), excerpt(choice.source)));
    throw InputError(fmt::format("{} has no effect, since no {} are read from a table, a workbook, GraphML or GeoJSON",
                                 choice.option(), name_of(choice.table)));
  }
  units_.warn(options_, coordinates_.unit());
}

void ColumnNotes::compute_deferred(
    Table table, const std::vector<Place>& places,
    const std::function<double(std::size_t, const std::function<std::string()>&)>& distance,
    const std::function<void(std::size_t, Field, double)>& set) const {
  for (const FieldName& known : fields_of(table)) {
    const Deferred& deferred = deferred_[known.field];
    const FieldSource& source = deferred.source;
    const std::function<std::string()> need = [&] { return source.name(table, known.field); };
    std::span<const Quotient> cells = deferred.cells;
    for (const std::size_t row : deferred.rows) {
      const std::optional<double> value =
          source.formula->value(known.field, cells.first(source.columns.size()), distance(row, need));
      if (!value) places[row].fail(describe_undefined(source, table, known.field));
      if (*value < 0) places[row].fail(fmt::format("{} gives {} in this row, which is negative", need(), *value));
      set(row, known.field, *value);
      cells = cells.subspan(source.columns.size());
    }
  }
}

}  // namespace ndcl
