#include "mip/rows/balance_rows.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace ndcl {

void visit_balances(const Network& network, const Columns& columns, const Strand& strand,
                    const std::function<void(const Constraint&)>& visit) {
  const NetworkCommodity& ends = network.commodities[strand.commodity];
  // The two ends get a row even if no arc touches them, or the model would lose its infeasibility.
  std::vector<std::pair<NodeId, Term>> entries{{ends.origin, {}}, {ends.destination, {}}};
  for (const int flow : columns.flows_of(strand.commodity)) {
    const NetworkArc& arc = network.arcs[columns.use_of(flow).arc];
    entries.push_back({arc.tail, {flow + strand.shift, 1}});
    entries.push_back({arc.head, {flow + strand.shift, -1}});
  }
  std::ranges::stable_sort(entries, {}, &std::pair<NodeId, Term>::first);
  Constraint row;
  for (auto entry = entries.begin(); entry != entries.end();) {
    const NodeId node = entry->first;
    row.name = {'n', strand.commodity.number(), node.number(), strand.copy};
    row.right_side = static_cast<double>(node == ends.origin        ? strand.copies
                                         : node == ends.destination ? -strand.copies
                                                                    : 0);
    for (row.terms.clear(); entry != entries.end() && entry->first == node; ++entry) {
      if (entry->second.coefficient != 0) row.terms.push_back(entry->second);
    }
    visit(row);
  }
}

}  // namespace ndcl
