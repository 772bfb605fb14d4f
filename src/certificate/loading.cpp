#include "certificate/loading.hpp"

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

namespace ndcl::proof {
namespace {

// Where these limits end the search, the bound of what is left counts. They are part of what a certificate means, and
// far above the optimiser's, whose round-off may take items of equal density in another order.
constexpr int most_unit_counts = 512;
constexpr std::int64_t most_partial_packings = 40'000;

/// Some copies of a commodity, which are packed together or not at all.
struct Batch {
  Ticks density;  ///< The price for each unit of load, rounded up.
  Load weight = 0;
};

struct Packed {
  Load weight = 0;
  Ticks profit;
};

/// The knapsacks of one set of batches, for any room.
class Knapsacks {
 public:
  explicit Knapsacks(std::vector<Batch> batches) : batches_(std::move(batches)), densest_(1) {
    std::ranges::stable_sort(batches_, std::greater<>(), &Batch::density);
    for (const Batch& batch : batches_)
      densest_.push_back(
          {densest_.back().weight + batch.weight, densest_.back().profit + batch.density * batch.weight});
  }

  /// The load of the batches that pay more than this for so much room.
  [[nodiscard]] Load paying_load(const Ticks& cost, Load room) const {
    const auto pays = [&](const Batch& batch) { return batch.density * room > cost; };
    return densest_[std::ranges::partition_point(batches_, pays) - batches_.begin()].weight;
  }

  /// The best profit if batches may be split.
  [[nodiscard]] Ticks relaxed(Load room) const {
    const int first_out = critical(room);
    return densest_[first_out].profit + density(first_out) * (room - densest_[first_out].weight);
  }

  /// An upper bound on the greater of `best` and the best profit. Starting from the densest batches that fit, each
  /// batch in turn may change sides, those of nearly the critical density first. The batches that are left then bound
  /// what a packing can still gain by filling its room, or must lose by shedding its excess.
  [[nodiscard]] Ticks most(Load room, Ticks best) const {
    int outside = critical(room);
    int inside = outside - 1;
    const Ticks middle = density(outside);
    Ticks bound = relaxed(room);
    const Ticks relaxed_profit = bound;
    best = std::max(best, greedy(room));
    std::vector<Packed> packings{densest_[outside]};
    for (std::int64_t work = 0; bound > best && work < most_partial_packings;) {
      if (inside < 0 && outside == size()) return best;
      const bool adds = inside < 0 || (outside < size() && middle - density(outside) <= density(inside) - middle);
      const Batch& batch = batches_[adds ? outside++ : inside--];
      if (relaxed_profit - abs(batch.density - middle) * batch.weight <= best) continue;
      const Load change = adds ? batch.weight : -batch.weight;
      packings = with_and_without(packings, {change, batch.density * change});
      work += std::ssize(packings);
      for (const Packed& packing : packings) {
        if (packing.weight <= room && packing.profit > best) best = packing.profit;
      }
      bound = best;
      const Ticks filling = density(outside);
      std::erase_if(packings, [&](const Packed& packing) {
        const Load left = room - packing.weight;
        if (left < 0 && inside < 0) return true;
        const Ticks reach = packing.profit + (left >= 0 ? filling : batches_[inside].density) * left;
        if (reach > bound) bound = reach;
        return reach <= best;
      });
    }
    return std::max(bound, best);
  }

 private:
  [[nodiscard]] int size() const { return static_cast<int>(batches_.size()); }
  [[nodiscard]] Ticks density(int batch) const { return batch < size() ? batches_[batch].density : 0; }

  /// The first batch that does not fit after all denser ones.
  [[nodiscard]] int critical(Load room) const {
    return static_cast<int>(std::ranges::upper_bound(densest_, room, {}, &Packed::weight) - densest_.begin()) - 1;
  }

  [[nodiscard]] Ticks greedy(Load room) const {
    Ticks profit;
    for (const Batch& batch : batches_) {
      if (batch.weight > room) continue;
      room -= batch.weight;
      profit += batch.density * batch.weight;
    }
    return profit;
  }

  /// The packings with and without a change, by weight, less those that a lighter one is as good as.
  static std::vector<Packed> with_and_without(const std::vector<Packed>& packings, const Packed& change) {
    std::vector<Packed> changed;
    changed.reserve(packings.size());
    for (const Packed& packing : packings)
      changed.push_back({packing.weight + change.weight, packing.profit + change.profit});
    std::vector<Packed> all;
    all.reserve(2 * packings.size());
    std::ranges::merge(packings, changed, std::back_inserter(all), {}, &Packed::weight, &Packed::weight);
    std::vector<Packed> kept;
    kept.reserve(all.size());
    for (Packed& packing : all) {
      if (!kept.empty() && packing.profit <= kept.back().profit) continue;
      if (!kept.empty() && packing.weight == kept.back().weight) kept.pop_back();
      kept.push_back(std::move(packing));
    }
    return kept;
  }

  std::vector<Batch> batches_;
  std::vector<Packed> densest_;  ///< The first so many batches.
};

/// Batches of 1, 2, 4, ... copies, from which any number that fits the room can be made.
std::vector<Batch> batches_of(const Problem& problem, const std::map<ArcUse, Ticks>& prices, Load room) {
  std::vector<Batch> batches;
  for (const auto& [use, price] : prices) {
    if (price == 0) continue;
    const Load demand = problem.demand(use.commodity);
    const Ticks density = (price + demand - 1) / demand;
    std::int64_t left = problem.commodity(use.commodity).count;
    for (std::int64_t copies = 1; left > 0 && demand * copies <= room;
         left -= copies, copies = std::min(2 * copies, left))
      batches.push_back({density, demand * copies});
  }
  return batches;
}

}  // namespace

// With split batches the value is convex in the units, and least next to the units that the paying load fills. So the
// units are tried outwards from there, until that value rules out the rest.
Ticks least_loading(const Problem& problem, LinkId link, const std::map<ArcUse, Ticks>& prices, const Ticks& cost,
                    Units units) {
  const Load capacity = problem.capacity(link);
  const Knapsacks knapsacks(batches_of(problem, prices, capacity * units.most));
  const auto relaxed = [&](std::int64_t count) { return cost * count - knapsacks.relaxed(capacity * count); };
  std::int64_t below =
      cost < 0 ? units.most : std::clamp(knapsacks.paying_load(cost, capacity) / capacity, units.least, units.most);
  std::int64_t above = below + 1;
  Ticks least = cost * units.least;
  for (int tried = 0; below >= units.least || above <= units.most; ++tried) {
    const bool down = above > units.most || (below >= units.least && relaxed(below) <= relaxed(above));
    const std::int64_t count = down ? below-- : above++;
    if (relaxed(count) >= least || tried == most_unit_counts) return std::min(least, relaxed(count));
    least = cost * count - knapsacks.most(capacity * count, cost * count - least);
  }
  return least;
}

}  // namespace ndcl::proof
