#pragma once

#include <set>
#include <string>

#include "ndcl/instance.hpp"
#include "what_if/editing/edited_rows.hpp"

namespace ndcl {

/// The tree of an added commodity that names none. Where all others have a tree, it is the first whose commodities all
/// share its destination, or else its origin. Otherwise it is empty.
inline std::string tree_to_join(const EditedRows<Commodity>& commodities, const Commodity& added) {
  for (const auto end : {&Commodity::destination, &Commodity::origin}) {
    std::set<std::string_view> elsewhere;
    for (int index = 0; index < commodities.size(); ++index) {
      if (commodities[index].routing_tree.empty()) return "";
      if (commodities[index].*end != added.*end) elsewhere.insert(commodities[index].routing_tree);
    }
    for (int index = 0; index < commodities.size(); ++index) {
      if (!elsewhere.contains(commodities[index].routing_tree)) return commodities[index].routing_tree;
    }
  }
  return "";
}

}  // namespace ndcl
