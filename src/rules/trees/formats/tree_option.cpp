#include "rules/trees/formats/tree_option.hpp"

#include <fmt/format.h>

#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {

TreeEnd parse_tree_end(std::string_view name) {
  if (name == "destination") return TreeEnd::destination;
  if (name == "origin") return TreeEnd::origin;
  throw InputError(fmt::format("{} is not an end that trees can share; use destination or origin", excerpt(name)));
}

void name_trees(std::vector<Commodity>& commodities, const std::vector<Node>& nodes, const ReadOptions& options) {
  if (!options.trees) return;
  for (Commodity& commodity : commodities) {
    const int root = options.trees == TreeEnd::origin ? commodity.origin : commodity.destination;
    commodity.routing_tree = nodes[root].id.empty() ? std::to_string(root + 1) : nodes[root].id;
  }
}

}  // namespace ndcl
