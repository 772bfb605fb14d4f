#include <numeric>

#include "cuts/cutset.hpp"
#include "cuts/families.hpp"

namespace ndcl {
namespace {

constexpr double tie_margin = 0.003;

/// Chooses the cover C and the commodity subset Q together. Given C, the best Q is close to a prefix of the
/// commodities in the order of the share of their flow that leaves by other arcs.
class FlowCoverSearch {
 public:
  FlowCoverSearch(const FractionalPoint& point, const Border& border)
      : point_(point),
        network_(point.network()),
        border_(border),
        size_(border.commodities.size()),
        shares_(border.leaving.size() * size_),
        leaks_(size_),
        order_(size_) {
    for (std::size_t row = 0; row < border.leaving.size(); ++row) {
      std::size_t at = 0;
      for (const FractionalPoint::Flow& flow : point.flows(border.leaving[row])) {
        while (at < size_ && border.commodities[at] < flow.commodity) ++at;
        if (at < size_ && border.commodities[at] == flow.commodity) {
          shares_[row * size_ + at] = flow.copies / network_.commodities[flow.commodity].count;
        }
      }
    }
  }

  /// The cover is the leaving arc `anchor`, whose capacity is the divisor, and each other one by chance.
  void attempt(std::size_t anchor, double chance, Random& random) {
    cover_.clear();
    std::fill(leaks_.begin(), leaks_.end(), 0.0);
    bool unequal = false;
    const Load divisor = network_.arcs[border_.leaving[anchor]].capacity;
    for (std::size_t row = 0; row < border_.leaving.size(); ++row) {
      if (row == anchor || random.chance(chance)) {
        cover_.push_back(border_.leaving[row]);
        unequal = unequal || network_.arcs[cover_.back()].capacity != divisor;
        continue;
      }
      for (std::size_t at = 0; at < size_; ++at) leaks_[at] += shares_[row * size_ + at];
    }
    order_.clear();
    for (std::size_t at = 0; at < size_; ++at) {
      if (leaks_[at] < 0.9) order_.push_back(at);
    }
    std::sort(order_.begin(), order_.end(),
              [&](std::size_t one, std::size_t other) { return leaks_[one] < leaks_[other]; });
    const bool complement = unequal && random.chance(0.5);
    double demand = 0;
    double leak = 0;
    double built = 0;
    for (const int arc : cover_) built += point_.units(arc) * static_cast<double>(network_.arcs[arc].capacity);
    for (std::size_t taken = 0; taken < order_.size(); ++taken) {
      const NetworkCommodity& commodity = network_.commodities[border_.commodities[order_[taken]]];
      const auto volume = static_cast<double>(commodity.demand * commodity.count);
      demand += volume;
      leak += volume * leaks_[order_[taken]];
      if (demand + static_cast<double>(divisor) < built) continue;  // Rounding gains less than one arc.
      const double violation =
          estimate_violation(point_, cover_, demand, leak, static_cast<double>(divisor), complement);
      if (violation <= most_) continue;
      most_ = violation;
      best_ = {.reversed = border_.reversed, .divisor = divisor};
      for (std::size_t at = 0; at <= taken; ++at) best_.commodities.push_back(border_.commodities[order_[at]]);
      for (const int arc : cover_) {
        if (complement && is_nearly_full(point_, arc)) best_.full_arcs.push_back(arc);
      }
    }
  }

  /// With Q settled, every border arc takes the smaller of its two possible terms.
  std::optional<Cut> finish() {
    if (best_.commodities.empty()) return std::nullopt;
    std::sort(best_.commodities.begin(), best_.commodities.end());
    best_.nodes.assign(border_.nodes.begin(), border_.nodes.end());
    Load demand = 0;
    for (const int index : best_.commodities)
      demand += network_.commodities[index].demand * network_.commodities[index].count;
    best_.divisor = std::min(best_.divisor, demand);
    const auto capacity = [&](int arc) { return static_cast<double>(std::min(network_.arcs[arc].capacity, demand)); };
    auto needed = static_cast<double>(demand);
    for (const int arc : best_.full_arcs) needed -= capacity(arc) * static_cast<double>(network_.arcs[arc].units);
    const Rounding<double> round(needed, static_cast<double>(best_.divisor));
    const double margin = tie_margin * round.remainder;  // Flow terms cost more to relax, so ties go to the units.
    for (const int arc : border_.leaving) {
      if (std::find(best_.full_arcs.begin(), best_.full_arcs.end(), arc) != best_.full_arcs.end()) continue;
      if (load(arc) + margin < round(capacity(arc)) * point_.units(arc)) best_.flow_arcs.push_back(arc);
    }
    for (const int arc : border_.returning) {
      if ((capacity(arc) + round(-capacity(arc))) * point_.units(arc) + margin < load(arc))
        best_.flow_arcs.push_back(arc);
    }
    Cut cut = make_cut(network_, std::move(best_));
    cut.family = CutFamily::flow_cover;
    return cut;
  }

 private:
  [[nodiscard]] double load(int arc) const {
    double sum = 0;
    for (const FractionalPoint::Flow& flow : point_.flows(arc)) {
      if (std::binary_search(best_.commodities.begin(), best_.commodities.end(), flow.commodity))
        sum += point_.load(flow);
    }
    return sum;
  }

  const FractionalPoint& point_;
  const Network& network_;
  const Border& border_;
  std::size_t size_;
  std::vector<double> shares_;  ///< By leaving arc, then commodity.
  std::vector<double> leaks_;
  std::vector<std::size_t> order_;
  std::vector<int> cover_;
  CutsetDerivation best_;
  double most_ = least_violation;
};

}  // namespace

std::optional<Cut> separate_flow_cover(const FractionalPoint& point, const Border& border, Random& random,
                                       double& work) {
  std::vector<std::size_t> fractional;
  for (std::size_t row = 0; row < border.leaving.size(); ++row) {
    const int arc = border.leaving[row];
    if (point.is_fractional(arc) && point.network().arcs[arc].capacity > 0) fractional.push_back(row);
  }
  const std::size_t cells = border.leaving.size() * border.commodities.size();
  if (fractional.empty() || cells == 0 || cells > 100'000) return std::nullopt;
  FlowCoverSearch search(point, border);
  const int attempts = 2 + 2 * std::min(static_cast<int>(border.leaving.size()), 8);
  for (int attempt = 0; attempt < attempts; ++attempt) search.attempt(random.pick(fractional), random.unit(), random);
  std::optional<Cut> cut = search.finish();
  work += (cut ? 3000 : 500) +
          attempts * (100 + 3.0 * static_cast<double>(cells) + 15.0 * static_cast<double>(border.commodities.size()));
  return cut;
}

}  // namespace ndcl
