#include "bound/pricing/limited_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "graph/limits/feasible_path.hpp"
#include "graph/limits/transit_bounds.hpp"
#include "model/numbers/tolerances.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

constexpr double unpriced_labels_per_node = 1;  // They take about as long as finding a price would.
constexpr std::int64_t fewest_unpriced_labels = 100;
constexpr int most_probes = 8;             // It mostly takes three or four.
constexpr double least_probe_gain = 1e-4;  // The labels make up for a price that is this near to the best.
constexpr int labels_after_cap = 32;  // At each node, in the search for a first path once the exact one has given up.

}  // namespace

LimitedSearch::LimitedSearch(const Network& network, const Digraphs& graphs, bool reversed)
    : network_(network),
      reversed_(reversed),
      graph_(graphs.along(reversed)),
      opposite_(graphs.along(!reversed)),
      from_goal_(opposite_),
      nearer_(network.node_count) {
  from_goal_.length().search = this;
}

double LimitedSearch::PricedLength::operator()(int position, NodeId /*tail*/, NodeId /*head*/) const {
  const ArcId arc = search->opposite_.arcs()[position];
  const double length = search->query_->length(search->graph_.position(arc));
  return length == unreachable
             ? length
             : length_share * length + search->price_ * search->use_of(search->network_.transits[arc]);
}

void LimitedSearch::take_found(double length) {
  best_ = length;
  std::swap(*path_, found_);
  if (!reversed_) std::ranges::reverse(*path_);
}

double LimitedSearch::find(const Query& query, double known, Path& path) {
  query_ = &query;
  path_ = &path;
  best_ = known;
  price_ = 0;
  const auto unpriced = static_cast<std::int64_t>(unpriced_labels_per_node * network_.node_count);
  double bound = set_labels({}, std::min(query.most_labels, std::max(fewest_unpriced_labels, unpriced)));
  if (bound < best_) {
    find_price();
    bound = std::max(bound, set_labels({}, query.most_labels));
  }
  if (bound >= best_) return best_;
  if (path.empty())
    set_labels(grain_of(network_.limits[query.commodity], labels_after_cap), std::numeric_limits<std::int64_t>::max());
  if (path.empty()) path = feasible_path(network_, query.commodity);
  return path.empty() ? unreachable : std::max(bound, query.shortest);
}

double LimitedSearch::set_labels(Transit grain, std::int64_t most_labels) {
  const NetworkCommodity& commodity = network_.commodities[query_->commodity];
  const Transit limits = network_.limits[query_->commodity];
  const auto can_arrive = network_.transit_bounds->towards(commodity.to(reversed_), reversed_);
  const double furthest = radius_ - tolerance::priced_limit * (radius_ + price_ * use_of(limits));
  labels_.start(network_.node_count, commodity.from(reversed_).number(), commodity.to(reversed_).number(), limits,
                grain);
  while (labels_.taken() < most_labels && labels_.advance(best_)) {
    const LabelSearch::Label label = labels_.current();
    for (const int position : graph_.positions_from(NodeId(label.node))) {
      const ArcId arc = graph_.arcs()[position];
      const NodeId next = graph_.target(position);
      const double cost = label.cost + query_->length(position);
      double estimate = cost + query_->ahead(next);
      if (estimate >= best_) continue;
      const Transit left = label.left - network_.transits[arc].counted_by(limits);
      if (!can_arrive(next, left)) continue;
      if (price_ > 0) estimate = std::max(estimate, cost + furthest - nearer_[next] - price_ * use_of(left));
      if (estimate < best_ && labels_.extend(arc.number(), next.number(), cost, left, estimate)) best_ = cost;
    }
    work_ += 8.0 * graph_.degree(NodeId(label.node));
  }
  work_ += labels_.work();
  found_.clear();
  labels_.trace([&](int arc) { found_.emplace_back(arc); });
  if (labels_.has_arrived()) take_found(best_);
  return labels_.least_estimate();
}

// The best price is the slope between two neighbouring corners of the paths' lower hull, one on each side of the limit.
void LimitedSearch::find_price() {
  const Transit limits = network_.limits[query_->commodity];
  const auto share = [](auto used, auto most) { return static_cast<double>(used) / (1 + static_cast<double>(most)); };
  prices_time_ = query_->transit.time() > limits.time() &&
                 (query_->transit.hops() <= limits.hops() ||
                  share(query_->transit.time(), limits.time()) > share(query_->transit.hops(), limits.hops()));
  Point over{query_->shortest, use_of(query_->transit)};
  price_ = 1;
  Point within = path_->empty() ? probe(0) : Point{best_, use_of(network_.transit_of(*path_))};
  price_ = 0;
  for (int probes = 0; probes < most_probes && within.use <= use_of(limits); ++probes) {
    const double slope = (within.length - over.length) / (over.use - within.use);
    if (!(slope > 0 && std::isfinite(slope * use_of(Transit::unlimited())))) return;
    price_ = slope;
    const Point next = probe(1);
    if (next.length + slope * (next.use - over.use) > (1 - least_probe_gain) * over.length) return;
    (next.use > use_of(limits) ? over : within) = next;
  }
}

LimitedSearch::Point LimitedSearch::probe(double length_share) {
  const NetworkCommodity& commodity = network_.commodities[query_->commodity];
  const NodeId start = commodity.from(reversed_);
  for (const NodeId node : from_goal_.settled()) nearer_[node] = 0;
  from_goal_.length().length_share = length_share;
  from_goal_.start(commodity.to(reversed_));
  for (NodeId node; node != start;) {
    node = from_goal_.settle();
    ensure(node.exists(), "a commodity with a path has one at any price");
  }
  radius_ = from_goal_.distance(start);
  for (const NodeId node : from_goal_.settled()) nearer_[node] = radius_ - from_goal_.distance(node);
  work_ += 50 * static_cast<double>(from_goal_.settled().size()) + 10 * static_cast<double>(from_goal_.scanned());

  found_.clear();
  double length = 0;
  for (NodeId node = start; node != commodity.to(reversed_); node = network_.arcs[found_.back()].to(reversed_)) {
    found_.push_back(opposite_.arcs()[from_goal_.arrival(node)]);
    length += query_->length(graph_.position(found_.back()));
  }
  const Point point{length, use_of(network_.transit_of(found_))};
  std::ranges::reverse(found_);
  if (length < best_ && network_.keeps_limits(query_->commodity, found_)) take_found(length);
  return point;
}

}  // namespace ndcl
