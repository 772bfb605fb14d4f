#include "cuts/separator.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "cuts/families.hpp"
#include "cuts/growth.hpp"
#include "cuts/partition.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

// A separation is cut into pairs of tasks by its effort, in nanoseconds, and not by the threads.
constexpr double effort_per_pair = 1e7;
constexpr double most_pairs = 32;

/// One task's share of a separation: walks over node sets, and shows the tight ones to each family.
class SeparationTask {
 public:
  SeparationTask(const FractionalPoint& point, const std::vector<ArcId>& fractional,
                 const std::vector<const Cut*>& promising, ByFamily<double> effort,
                 const SeparationParameters& parameters, std::uint64_t seed)
      : point_(point),
        fractional_(fractional),
        promising_(promising),
        parameters_(parameters),
        effort_(effort),
        random_(seed),
        set_(point),
        growth_(point, set_),
        partitions_(point, parameters) {}

  std::vector<Cut> run(const Deadline& deadline) {
    const double for_sets = effort_[CutFamily::cover] + effort_[CutFamily::flow_cover] +
                            effort_[CutFamily::three_partition] + effort_[CutFamily::partition] / 2;
    const auto spent = [&] {
      return set_.work() + growth_.work() + std::accumulate(work_.values.begin(), work_.values.end(), 0.0);
    };
    while (!fractional_.empty() && spent() < for_sets && !deadline.passed()) walk();
    while (!point_.built().empty() && has_effort(CutFamily::incompatible) && !deadline.passed()) {
      keep(separate_incompatible(point_, random_.pick(point_.built()), random_, work_[CutFamily::incompatible]));
    }
    if (!fractional_.empty() && effort_[CutFamily::partition] > 0) combine_covers(deadline);
    // Where all links are one-way, the linking inequalities already make the design hang together.
    const bool has_two_way_links = point_.network().arc_count() > point_.network().link_count();
    for (double work = 0;
         has_two_way_links && work < parameters_.forest_share * effort_[CutFamily::partition] && !deadline.passed();)
      keep(separate_forest(point_, random_, work));
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool has_effort(CutFamily family) const { return work_[family] < effort_[family]; }

  /// Whether a border is to count both directions together, which only shared links gain by.
  bool draws_both_ways() {
    const Network& network = point_.network();
    return network.shared_links > 0 && (network.shared_links == network.link_count() || random_.chance(0.5));
  }

  void walk() {
    bool reversed = random_.chance(0.5);
    int steps = 1 + random_.below(parameters_.most_nearby_steps);
    const ArcId arc = random_.pick(fractional_);
    const CutsetDerivation* known = promising_.empty() || !random_.chance(parameters_.revisit_chance)
                                        ? nullptr
                                        : std::get_if<CutsetDerivation>(&random_.pick(promising_)->derivation);
    if (known != nullptr) {
      reversed = known->reversed;
      set_.assign(to_ids<NodeId>(known->nodes), known->both_ways);
    } else {
      set_.assign_node(point_.network().arcs[arc].from(reversed), draws_both_ways());
      steps = 1 << random_.below(parameters_.walk_sizes);
      if (random_.chance(parameters_.growth_chance)) return grow(reversed);
    }
    do {
      if (seen_.insert(set_.digest(reversed)).second) examine(reversed);
    } while (steps-- > 0 && set_.step(random_, reversed, parameters_.drop_chance, parameters_.most_candidates));
  }

  /// Examines the sets that are short, and shorter than the one before.
  void grow(bool reversed) {
    growth_.start();
    double before = 0;
    do {
      const double slack = set_.slack(reversed);
      if (slack < std::min(before, -parameters_.least_shortfall) && seen_.insert(set_.digest(reversed)).second)
        examine(reversed);
      before = slack;
    } while (set_.size() < parameters_.most_grown_nodes && growth_.step(random_, reversed));
  }

  /// Adds the borders of active cuts to those that the walks have met, and combines them.
  void combine_covers(const Deadline& deadline) {
    double& work = work_[CutFamily::partition];
    const double effort = effort_[CutFamily::partition];
    const auto add = [&](const std::vector<int>& nodes, bool reversed) {
      work -= set_.work();
      set_.assign(to_ids<NodeId>(nodes), draws_both_ways());
      if (seen_.insert(set_.digest(reversed)).second) partitions_.add(set_.border(reversed), work);
      work += set_.work();
    };
    std::vector<const Cut*> active = promising_;
    random_.shuffle(active);
    for (auto cut = active.begin(); cut != active.end() && 2 * work < effort; ++cut) {
      if (const auto* cutset = std::get_if<CutsetDerivation>(&(*cut)->derivation)) {
        if ((*cut)->flow.empty()) add(cutset->nodes, cutset->reversed);
      } else if (const auto* partition = std::get_if<PartitionDerivation>(&(*cut)->derivation)) {
        for (const PartitionDerivation::Cover& cover : partition->covers) {
          for (const PartitionDerivation::NodeSet& set : cover.sets) add(set.nodes, set.reversed);
        }
      }
    }
    if (deadline.passed()) return;
    for (Cut& cut : partitions_.separate(random_, effort, work)) keep(std::move(cut));
  }

  void examine(bool reversed) {
    const double slack = set_.slack(reversed);
    if (slack < parameters_.cover_slack && 2 * work_[CutFamily::partition] < effort_[CutFamily::partition])
      partitions_.add(set_.border(reversed), work_[CutFamily::partition]);
    const std::vector<NodeId>& nodes = set_.nodes();
    const bool cover = effort_[CutFamily::cover] > 0 && slack < parameters_.cover_slack;
    const bool flow_cover =
        has_effort(CutFamily::flow_cover) && (slack < parameters_.flow_cover_slack || set_.size() <= 2);
    if (cover || flow_cover) {
      const Border& border = set_.border(reversed);
      const bool covered = cover && keep(separate_cover(point_, border, work_[CutFamily::cover]));
      if (flow_cover && !covered) keep(separate_flow_cover(point_, border, random_, work_[CutFamily::flow_cover]));
    }
    if (has_effort(CutFamily::three_partition) && nodes.size() >= 2 &&
        std::ssize(nodes) <= parameters_.most_partitioned_nodes &&
        (slack < parameters_.flow_cover_slack || nodes.size() == 2)) {
      std::vector<NodeId> order = nodes;
      random_.shuffle(order);
      const std::span<const NodeId> all(order);
      const int split = 1 + random_.below(std::ssize(order) - 1);
      // Types 1 and 2 are about what enters the parts.
      keep(separate_three_partition(point_, all.first(split), all.subspan(split), !reversed,
                                    work_[CutFamily::three_partition]));
    }
  }

  bool keep(std::optional<Cut> cut) {
    if (!cut || std::ssize(cut->flow) > parameters_.most_flow_terms) return false;
    cut->efficacy = cut->distance(point_);
    work_[cut->family] += 30.0 * static_cast<double>(cut->flow.size() + cut->design.size());
    if (cut->efficacy < parameters_.least_efficacy) return false;
    found_.push_back(std::move(*cut));
    return true;
  }

  const FractionalPoint& point_;
  const std::vector<ArcId>& fractional_;
  const std::vector<const Cut*>& promising_;
  const SeparationParameters& parameters_;
  ByFamily<double> effort_;
  ByFamily<double> work_;
  Random random_;
  NodeSet set_;
  Growth growth_;
  PartitionSearch partitions_;
  std::unordered_set<std::uint64_t> seen_;
  std::vector<Cut> found_;
};

}  // namespace

std::vector<Cut> separate(const FractionalPoint& point, const ByFamily<double>& effort,
                          const std::vector<const Cut*>& promising, const SeparationParameters& parameters,
                          std::uint64_t seed, const Deadline& deadline) {
  std::vector<ArcId> fractional;
  std::copy_if(point.built().begin(), point.built().end(), std::back_inserter(fractional),
               [&](ArcId id) { return point.network().domain.allows(id) && point.fractional_size(id) > 0; });
  const double total = std::accumulate(effort.values.begin(), effort.values.end(), 0.0);
  const int tasks = 2 * static_cast<int>(std::clamp(total / effort_per_pair, 1.0, most_pairs));
  ByFamily<double> share = effort;
  for (double& value : share.values) value /= tasks;
  std::vector<std::vector<Cut>> found(tasks);
  run_tasks(tasks, [&](int task) {
    found[task] = SeparationTask(point, fractional, promising, share, parameters, Random::mix(seed) + Random::mix(task))
                      .run(deadline);
  });

  std::vector<Cut> cuts;
  std::unordered_set<std::uint64_t> digests;
  for (std::vector<Cut>& part : found) {
    for (Cut& cut : part) {
      if (digests.insert(cut.digest()).second) cuts.push_back(std::move(cut));
    }
  }
  std::stable_sort(cuts.begin(), cuts.end(),
                   [](const Cut& one, const Cut& other) { return one.efficacy > other.efficacy; });
  return cuts;
}

}  // namespace ndcl
