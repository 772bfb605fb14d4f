#include <algorithm>
#include <array>

#include "bindings.hpp"
#include "formats/column_advice.hpp"
#include "formats/distance.hpp"

namespace ndcl::python {
namespace {

Table table_named(const std::string& name) {
  for (const Table table : {Table::nodes, Table::arcs, Table::sizes}) {
    if (name_of(table) == name) return table;
  }
  return Table::commodities;
}

/// The field that a heading stands for in the files, and its rank among the synonyms.
std::optional<std::pair<std::string_view, std::size_t>> field_of(const std::string& table, const std::string& text) {
  const std::optional<Heading> heading = match_heading(table_named(table), text);
  if (!heading) return std::nullopt;
  return std::pair(name_of(table_named(table), heading->field), heading->rank);
}

/// What the headings of a frame stand for, by the rules of the files.
class FrameColumns {
 public:
  FrameColumns(const std::string& table, std::vector<std::string> titles,
               const std::map<std::string, std::string>& columns)
      : choices_(parse_column_choices(columns)), map_(table_named(table), std::move(titles), choices_) {
    if (!map_.fault.empty()) throw InputError(describe_incomplete(map_, "column"));
    map_.drop_repeated_extensions();
  }
  FrameColumns(const FrameColumns&) = delete;
  FrameColumns& operator=(const FrameColumns&) = delete;

  /// By field: its columns, its factors, whether the distance is one, its text, and the choice that says so.
  [[nodiscard]] py::dict sources() const {
    py::dict all;
    for (const FieldName& known : columns_of(map_.table)) {
      const std::optional<FieldSource>& source = map_.sources[known.field];
      if (!source) continue;
      all[py::str(known.name)] = py::make_tuple(source->columns, source->factors, source->by_distance, source->text,
                                                source->choice != nullptr ? source->choice->name : "");
    }
    return all;
  }

  [[nodiscard]] bool is_geographic() const { return map_.is_geographic(); }

  [[nodiscard]] std::string advice(const std::vector<std::pair<std::string, bool>>& unread, bool has_capacity) const {
    std::vector<IgnoredColumn> ignored;
    ignored.reserve(unread.size());
    for (const auto& [title, holds_numbers] : unread) ignored.push_back({title, holds_numbers});
    std::vector<Field> settled;
    if (has_capacity || map_.has(Field::sizes)) settled.push_back(Field::capacity);
    return describe_ignored(map_, ignored, settled);
  }

 private:
  std::vector<ColumnChoice> choices_;
  ColumnMap map_;
};

}  // namespace

void bind_columns(py::module_& module) {
  module.def("field_of", &field_of);
  py::class_<FrameColumns>(module, "FrameColumns")
      .def(py::init<const std::string&, std::vector<std::string>, const std::map<std::string, std::string>&>())
      .def("sources", &FrameColumns::sources)
      .def("is_geographic", &FrameColumns::is_geographic)
      .def("advice", &FrameColumns::advice);
  module.def("decimal_product", [](const std::vector<double>& factors) { return decimal_product(factors); });
  module.def("distance", [](std::pair<double, double> one, std::pair<double, double> other, bool is_geographic) {
    const std::array<Position, 2> ends = {{{one.first, one.second}, {other.first, other.second}}};
    if (is_geographic && !std::ranges::all_of(ends, is_on_earth))
      throw InputError("the position of one of its nodes is no longitude and latitude");
    return distance_between(ends[0], ends[1], is_geographic);
  });
}

}  // namespace ndcl::python
