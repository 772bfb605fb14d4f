#include "design/annealing/regions.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "runtime/parallel.hpp"

namespace ndcl {

/// One part of a partition as the search sees a network.
class Regions::Region {
 public:
  Region(Regions& owner, const Partition& partition, int index)
      : part(partition.parts[index]),
        stretches(stretches_in(owner.blocks_, index)),
        network(owner.network_, part, partition.local_nodes, commodities(owner, partition)),
        searched(owner.guide_.searched(), network, part.nodes),
        guide(point(owner), prices(owner.guide_), searched, network.domain, owner.parameters_.guide) {
    start.reserve(stretches.size());
    for (const CommodityId id : stretches.ids()) {
      const Stretch& stretch = *stretches[id];
      const Path& whole = owner.pieces_[stretch.piece].path;
      Path path(whole.begin() + stretch.from, whole.begin() + stretch.to);
      for (ArcId& arc : path) arc = partition.local_arcs[arc];
      start.push_back({id, 1, std::move(path)});
    }
  }

  /// Gives the stretches these paths.
  void hand_back(const Pieces& pieces) {
    for (const Piece& piece : pieces) {
      if (piece.path == start[PieceId(piece.commodity.number())].path) continue;
      for (const ArcId arc : piece.path) stretches[piece.commodity]->moved.push_back(part.arcs[arc]);
    }
  }

  const Excerpt& part;
  const ByCommodity<Stretch*> stretches;
  const Network network;
  const SearchNetwork searched;
  const Guide guide;
  Pieces start;

 private:
  static ByCommodity<Stretch*> stretches_in(std::vector<Block>& blocks, int index) {
    ByCommodity<Stretch*> found;
    for (Block& block : blocks) {
      for (const int at : block.by_region[index]) found.push_back(&block.stretches[at]);
    }
    return found;
  }

  [[nodiscard]] ByCommodity<NetworkCommodity> commodities(const Regions& owner, const Partition& partition) const {
    ByCommodity<NetworkCommodity> own;
    own.reserve(stretches.size());
    for (const Stretch* stretch : stretches) {
      const Piece& piece = owner.pieces_[stretch->piece];
      own.push_back({partition.local_nodes[owner.network_.arcs[piece.path[stretch->from]].tail],
                     partition.local_nodes[owner.network_.arcs[piece.path[stretch->to - 1]].head],
                     owner.network_.commodities[piece.commodity].demand, 1});
    }
    return own;
  }

  /// A commodity's flows go to its longest stretch.
  [[nodiscard]] FractionalPoint point(const Regions& owner) const {
    const FractionalPoint& whole = owner.guide_.point();
    ByCommodity<CommodityId> longest(owner.network_.commodities.size());
    const auto length = [&](CommodityId id) { return id.exists() ? stretches[id]->to - stretches[id]->from : 0; };
    for (const CommodityId id : stretches.ids()) {
      CommodityId& known = longest[owner.pieces_[stretches[id]->piece].commodity];
      if (length(id) > length(known)) known = id;
    }
    ByVariable<double> design;
    for (const LinkId link : part.links) design.push_back(whole.units(link));
    std::vector<FractionalPoint::Flow> flows;
    for (const ArcId arc : part.arcs.ids()) {
      for (const FractionalPoint::Flow& flow : whole.flows(part.arcs[arc])) {
        if (longest[flow.commodity].exists()) flows.push_back({arc, longest[flow.commodity], flow.copies});
      }
    }
    return {network, std::move(design), std::move(flows)};
  }

  [[nodiscard]] ByLink<double> prices(const Guide& whole) const {
    ByLink<double> own;
    for (const LinkId link : part.links) own.push_back(whole.shadow_price(link));
    return own;
  }
};

// A stretch has no limits or rules of its own and cannot divide, and a bundle must be free to join the network far
// away.
Regions::Regions(const Guide& guide, const Routing& routing, const Profile& profile, const ChainSetup& setup,
                 const DesignParameters& parameters, Random& random)
    : guide_(guide),
      network_(guide.network()),
      profile_(profile),
      setup_(setup),
      parameters_(parameters),
      random_(random) {
  const RegionParameters& own = parameters.regions;
  const auto open_links = static_cast<double>(routing.open_links().size());
  const int count =
      setup.workers * static_cast<int>(std::max(1.0, std::round(open_links / own.open_links / setup.workers)));
  if (count < own.fewest || open_links < count * own.fewest_open_links || network_.has_limits() ||
      network_.has_rules() || network_.has_divisible_demand() || profile.idle_share > own.most_idle_share)
    return;
  pieces_ = routing.pieces();
  ByNode<double> weights;
  for (const NodeId node : network_.nodes()) weights.push_back(static_cast<double>(routing.open_arcs(node).size()));
  if (!keeps_paths_together({network_, weights, count, random})) return;
  std::vector<std::optional<Partition>> drawn(own.partitions);
  const std::uint64_t seed = random.bits();
  run_tasks(own.partitions, [&](int at) {
    Random draws(seed + Random::mix(at));
    drawn[at].emplace(network_, weights, count, draws);
  });
  for (std::optional<Partition>& partition : drawn) partitions_.push_back(std::move(*partition));
  is_overloaded_.resize(network_.links.size());
  for (const LinkId link : routing.overloaded_links()) is_overloaded_[link] = 1;
}

bool Regions::keeps_paths_together(const Partition& partition) const {
  double crossings = 0;
  double hops = 0;
  for (const Piece& piece : pieces_) {
    for (const ArcId arc : piece.path) crossings += partition.part_of[arc] < 0 ? 1 : 0;
    hops += static_cast<double>(piece.path.size());
  }
  const double most = parameters_.regions.most_border_share;
  return crossings <= most * hops &&
         static_cast<double>(std::ranges::count(partition.part_of, -1)) <= most * network_.arc_count();
}

void Regions::cut(const Partition& partition) {
  const int count = static_cast<int>(pieces_.size());
  blocks_.resize(std::min(count, 2 * setup_.workers));
  for_blocks(count, static_cast<int>(blocks_.size()), [&](int begin, int end, int block) {
    std::vector<Stretch>& stretches = blocks_[block].stretches;
    stretches.clear();
    for (const PieceId piece : IndexRange<PieceId>{begin, end}) {
      const Path& path = pieces_[piece].path;
      for (int from = 0, to = 0; from < std::ssize(path); from = to) {
        const int region = partition.part_of[path[from]];
        while (to < std::ssize(path) && partition.part_of[path[to]] == region) ++to;
        if (region >= 0) stretches.push_back({piece, from, to, region});
      }
    }
    blocks_[block].by_region = {static_cast<int>(partition.parts.size()), static_cast<int>(stretches.size()),
                                [&](int at) { return stretches[at].region; }};
  });
}

// Two stretches of one piece may have come to meet, and the cycle between them goes.
void Regions::join() {
  run_tasks(static_cast<int>(blocks_.size()), [&](int block) {
    CycleCutter cutter(network_);
    const std::vector<Stretch>& stretches = blocks_[block].stretches;
    bool has_moved = false;
    for (auto stretch = stretches.rbegin(); stretch != stretches.rend(); ++stretch) {
      Path& path = pieces_[stretch->piece].path;
      if (!stretch->moved.empty()) {
        path.insert(path.erase(path.begin() + stretch->from, path.begin() + stretch->to), stretch->moved.begin(),
                    stretch->moved.end());
        has_moved = true;
      }
      const bool is_first = std::next(stretch) == stretches.rend() || std::next(stretch)->piece != stretch->piece;
      if (is_first && std::exchange(has_moved, false)) cutter.cut(path, [](ArcId /*arc*/) {});
    }
  });
}

// Once overload is no longer tolerated, a visit ends on the best feasible state that it has seen.
ChainResult Regions::visit(Region& region, const Epoch& epoch, Penalty& penalty, const Budget& budget, double share,
                           std::uint64_t seed) {
  if (region.start.empty() || region.guide.offers().empty()) return {};
  Crew crew(region.guide, {region.network, region.start}, {penalty, region.network, region.part.links}, profile_,
            {.seed = seed, .times_moves = setup_.times_moves}, parameters_, budget);
  const std::int64_t& moves = crew.result().moves;
  const double period = parameters_.penalty.update_period * static_cast<double>(crew.routing().open_links().size());
  Epoch own = epoch;
  double next_moves = period / 2;
  double next_used = 0;
  for (double used = 0; (used = budget.used(moves)) < 1; crew.run_epoch(own)) {
    own.penalty.update.adapt = own.penalty.is_hurried || static_cast<double>(moves) >= next_moves || used >= next_used;
    if (!own.penalty.update.adapt) continue;
    next_moves = static_cast<double>(moves) + period;
    next_used = used + 1 / (parameters_.penalty.fewest_updates * share);
  }
  crew.disband();
  const PenaltyUpdate& update = epoch.penalty.update;
  const bool ends_on_best = update.quadratic_weight == 0 && update.tolerance == 0 && crew.result().best.exists();
  region.hand_back(ends_on_best ? crew.result().best.pieces : crew.routing().pieces());
  penalty.take_back(crew.penalty(), region.part.links);
  for (const LinkId link : region.part.links.ids())
    is_overloaded_[region.part.links[link]] = !ends_on_best && crew.routing().is_overloaded(link) ? 1 : 0;
  return {.moves = moves, .move_statistics = std::move(crew.result().move_statistics)};
}

void Regions::tour(const Epoch& epoch, Penalty& penalty, const Budget& budget, double share, ChainResult& totals) {
  const Partition& partition = partitions_[tours_++ % partitions_.size()];
  const int count = static_cast<int>(partition.parts.size());
  cut(partition);
  const Budget rest = budget.rest();
  const std::uint64_t seed = random_.bits();
  std::vector<ChainResult> results(count);
  run_tasks(setup_.workers, [&](int worker) {
    for (int index = worker; index < count; index += setup_.workers) {
      const Budget own = rest.part(1.0 * setup_.workers / count).for_each_of(setup_.workers);
      Region region(*this, partition, index);
      results[index] = visit(region, epoch, penalty, own, share, seed + Random::mix(index));
    }
  });
  join();
  for (const ChainResult& result : results) {
    totals.moves += result.moves;
    totals.move_statistics.add(result.move_statistics);
  }
}

}  // namespace ndcl
