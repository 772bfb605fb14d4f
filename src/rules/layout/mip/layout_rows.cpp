#include "rules/layout/mip/layout_rows.hpp"

#include "rules/layout/graph/layout_limits.hpp"

namespace ndcl {

void visit_layout_rows(const Network& network, const Columns& columns,
                       const std::function<void(const Constraint&)>& visit) {
  constexpr std::array words = {"arcs", "group", "cross"};
  Constraint row{.sense = Sense::at_most};
  const auto write = [&](const Limit& limit) {
    const auto [kind, index, other] = limit.derivation;
    row.name = {.first = index, .second = other, .word = words.at(static_cast<std::size_t>(kind))};
    row.right_side = static_cast<double>(limit.most);
    row.terms.clear();
    for (const LinkId link : limit.links) {
      if (columns.most_units(link) > 0) row.terms.push_back({columns.of(link), 1});
    }
    if (!row.terms.empty()) visit(row);
  };
  std::ranges::for_each(network.layout->listed(), write);
  if (network.layout->lines() == nullptr) return;
  LineIndex earlier(*network.layout->lines());
  for (const LinkId link : IndexRange<LinkId>{0, network.stated_links}) {
    if (columns.most_units(link) == 0) continue;
    earlier.for_each_crossing(link, [&](LinkId other) { write(Limit::of_crossing(link, other)); });
    earlier.insert(link);
  }
}

}  // namespace ndcl
