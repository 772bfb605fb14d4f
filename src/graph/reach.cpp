#include "graph/reach.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

#include <bit>
#include <utility>

#include "graph/network.hpp"

namespace ndcl {
namespace {

constexpr double most_reach_words = 4e6;  // 32 MB.
constexpr double most_reach_share = 0.5;  // Above this, the test costs a search about as much as it saves.

/// Numbered so that no arc leads to a higher one, as Tarjan's algorithm finds them. Returns their count.
int find_strong_components(const Network& network, ByNode<int>& components) {
  std::vector<std::pair<unsigned, unsigned>> ends;
  for (const ArcId id : network.leaving.all()) {
    if (network.domain.allows(id)) ends.emplace_back(network.arcs[id].tail.number(), network.arcs[id].head.number());
  }
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_sorted, ends.begin(), ends.end(),
                                                   network.node_count);
  components.resize(network.node_count);
  return static_cast<int>(boost::strong_components(
      graph, boost::make_iterator_property_map(components.data(), get(boost::vertex_index, graph))));
}

}  // namespace

Reach::Reach(const Network& network) : words_((network.commodities.size() + word_bits - 1) / word_bits) {
  if (network.starting.all().empty() || static_cast<double>(words_) * network.node_count > most_reach_words) return;
  ByNode<int> components;
  const int count = find_strong_components(network, components);
  if (count == 1) return;
  const Buckets<int, NodeId> members(count, network.node_count, [&](NodeId node) { return components[node]; });
  // By component, the commodities whose origin leads to it or, if reversed, to whose destination it leads.
  const auto spread = [&](bool reversed) {
    std::vector<std::uint64_t> rows(count * words_);
    for (int step = 0; step < count; ++step) {
      const int component = reversed ? step : count - 1 - step;
      std::uint64_t* const row = &rows[component * words_];
      for (const NodeId node : members[component]) {
        for (const CommodityId id : network.commodities_from(node, reversed))
          row[id.number() / word_bits] |= std::uint64_t{1} << id.number() % word_bits;
        for (const ArcId arc : network.arcs_from(node, !reversed)) {
          const int other = components[network.arcs[arc].from(reversed)];
          if (other == component || !network.domain.allows(arc)) continue;
          for (std::size_t word = 0; word < words_; ++word) row[word] |= rows[other * words_ + word];
        }
      }
    }
    return rows;
  };
  std::vector<std::uint64_t> rows = spread(false);
  const std::vector<std::uint64_t> ahead = spread(true);
  double pairs = 0;
  for (std::size_t at = 0; at < rows.size(); ++at)
    pairs += std::popcount(rows[at] &= ahead[at]) * static_cast<double>(members[static_cast<int>(at / words_)].size());
  const double share = pairs / network.node_count / static_cast<double>(network.starting.all().size());
  if (share > most_reach_share) return;
  share_ = share;
  bits_.reserve(network.node_count * words_);
  for (const int component : components) {
    const std::uint64_t* const row = &rows[component * words_];
    bits_.insert(bits_.end(), row, row + words_);
  }
}

std::vector<CommodityId> Reach::commodities_at(NodeId node) const {
  std::vector<CommodityId> found;
  for (std::size_t word = 0; word < words_; ++word) {
    for (std::uint64_t bits = bits_[node.number() * words_ + word]; bits != 0; bits &= bits - 1)
      found.emplace_back(static_cast<int>(word) * word_bits + std::countr_zero(bits));
  }
  return found;
}

}  // namespace ndcl
