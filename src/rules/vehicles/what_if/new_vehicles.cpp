#include "rules/vehicles/what_if/new_vehicles.hpp"

#include <set>

namespace ndcl {
namespace {

/// Those of the sizes that can be built; only of those with this id, unless it is empty.
template <class ValueOf>
auto values_among(const EditedRows<Arc>& arcs, const std::string& id, const ValueOf& value_of) {
  std::set<decltype(value_of(Size{}))> values;
  for (int row = 0; row < arcs.size() && values.size() < 2; ++row) {
    for (int index = 0; index < arcs[row].size_count(); ++index) {
      if (const Size size = arcs[row].size(index); size.max_units > 0 && (id.empty() || size.id == id))
        values.insert(value_of(size));
    }
  }
  return values;
}

}  // namespace

double usual_second_capacity(const EditedRows<Arc>& arcs, const std::string& id) {
  const auto capacity = [](const Size& size) { return size.second_capacity; };
  std::set<double> values = values_among(arcs, id, capacity);
  if (values.empty()) values = values_among(arcs, "", capacity);
  return values.size() == 1 ? *values.begin() : unlimited_capacity;
}

std::string usual_fleet(const EditedRows<Arc>& arcs, const std::string& id) {
  if (values_among(arcs, "", [](const Size& size) { return size.returning_fleet == size.id; }) == std::set{true})
    return id;
  const auto fleet = [](const Size& size) { return size.returning_fleet; };
  std::set<std::string> values = values_among(arcs, id, fleet);
  if (values.empty()) values = values_among(arcs, "", fleet);
  return values.size() == 1 ? *values.begin() : "";
}

}  // namespace ndcl
