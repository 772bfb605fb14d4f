#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// A link field or a service rule, as the writers see it.
template <class Row>
struct WrittenField {
  std::string_view name;
  std::string_view graphml_type = "double";
  std::function<bool(const Row&)> is_set;
  std::function<std::string(const Row&)> text;  ///< Of a table's cell, and of GraphML.
  std::function<std::string(const Row&)> json = text;

  [[nodiscard]] bool is_number() const { return graphml_type == "double" || graphml_type == "long"; }
};

template <class Row>
using WrittenFields = std::vector<WrittenField<Row>>;

/// Only those that some row sets, so that a file without any stays as version 1 has it.
WrittenFields<Node> extensions_in(const std::vector<Node>& nodes);
WrittenFields<Arc> extensions_in(const std::vector<Arc>& arcs);
WrittenFields<Commodity> extensions_in(const std::vector<Commodity>& commodities);

/// The arc must be one of the instance's own.
inline std::span<const Position> line_of(const Instance& instance, const Arc& arc) {
  return instance.geography().line_of(static_cast<int>(&arc - instance.arcs().data()));
}

inline std::optional<double> stated_length(const Instance& instance, const Arc& arc) {
  return instance.geography().stated_length(static_cast<int>(&arc - instance.arcs().data()));
}

/// The member with its comma, or nothing for the default.
std::string json_max_units(std::int64_t units);

}  // namespace ndcl
