#include "what_if/stand_in.hpp"

#include <algorithm>
#include <cmath>

#include "model/links/catalogue.hpp"
#include "rules/layout/what_if/layout_changes.hpp"
#include "rules/vehicles/model/fleets.hpp"
#include "what_if/editing/sizes.hpp"

namespace ndcl {
namespace {

/// Each number of units that is listed as a size of its own slows the engine down on that arc.
constexpr std::int64_t most_listed_counts = 128;

/// Rewrites one arc on which something stands.
class ArcStandIn {
 public:
  ArcStandIn(const Variant& variant, int index, Bias bias)
      : arc(variant.instance().arcs()[index]),
        standing_(variant.standing(index)),
        usable_(variant.instance(), arc),
        sizes_(sizes_of(arc)),
        bias_(bias),
        is_counted_(variant.instance().has_layout() && !standing_.is_forced()),
        is_ruled_(is_ruled_by_vehicles(arc)) {
    // A forced vehicle must return, and nothing in an instance can make it run.
    is_exact = !standing_.is_forced() || !has_fleet(arc);
    if (!standing_.is_activated()) constant += Exact(arc.activation_cost);
    arc.activation_cost = 0;
    for (int size = 0; size < arc.size_count(); ++size) {
      sizes_[size].max_units = standing_.most(size);
      if (standing_.units(size) > standing_.paid(size)) constant += Exact(sizes_[size].fixed_cost);
    }
    if (standing_.leaves_choice()) least_ = Exact(sizes_[standing_.cheapest_size()].fixed_cost);
    constant += least_;
    const bool has_choice = std::ranges::count_if(sizes_, [](const Size& size) { return size.max_units > 0; }) > 1;
    arc.one_size&& has_choice ? keep_one_size() : pool();
    for (Size& size : sizes_) size.id.clear();
    if (arc.sizes || sizes_.size() > 1) arc.sizes = sizes_;
    if (!arc.sizes) set_size(arc, 0, sizes_.front());
  }

  Arc arc;
  Exact constant;
  bool is_exact = true;
  std::vector<int> copied;  ///< If vehicles rule it: the size that each further one is a copy of.

 private:
  /// A number that no double holds is rounded to the side of the bias.
  double rounded(const Exact& value, bool more_is_easier) {
    const double below = value.at_most();
    if (Exact(below) == value) return below;
    is_exact = false;
    return more_is_easier == (bias_ == Bias::relaxation) ? value.at_least() : below;
  }

  /// The cost of so many units of a size, less what the constant holds for the forced one.
  double beyond_least(int size, std::int64_t units) {
    return rounded(Exact(arc.size(size).fixed_cost) * Exact(units, 0) - least_, false);
  }

  /// What exists already, and so many units.
  double with_units(double existing, int size, std::int64_t units) {
    const double capacity = arc.size(size).capacity;
    if (std::isinf(existing) || std::isinf(capacity)) return unlimited_capacity;
    return rounded(Exact(existing) + Exact(capacity) * Exact(units, 0), true);
  }

  void use_up(int size, std::int64_t units) {
    if (sizes_[size].max_units != unlimited_units) sizes_[size].max_units -= units;
  }

  [[nodiscard]] bool can_copy(int size) const {
    return std::ssize(sizes_) < limits::sizes && sizes_[size].capacity > 0;
  }

  /// So many of a size's units become a size of their own, at this cost.
  void copy(int size, std::int64_t units, double cost) {
    use_up(size, units);
    Size own = sizes_[size];
    own.fixed_cost = cost;
    own.max_units = units;
    sizes_.push_back(std::move(own));
    if (is_ruled_) copied.push_back(size);
  }

  [[nodiscard]] std::int64_t usable(int size) const {
    if (is_ruled_) return standing_.most(size);
    return std::min(usable_.sizes[size].max_units, standing_.most(size));
  }

  /// If no other unit of the size is of any use, it is simply free, which keeps a plain arc plain.
  void stand(int size, std::int64_t units) {
    if (units == 0) return;
    if (units >= usable(size)) {
      sizes_[size].fixed_cost = 0;
    } else if ((is_counted_ || is_ruled_) && can_copy(size)) {
      copy(size, units, 0);
      arc.one_size = false;  // No other size is left to choose.
    } else if (is_ruled_) {
      // Existing capacity would have no fleet, and no limit in the second measure.
      is_exact = false;
      if (bias_ == Bias::relaxation) sizes_[size].fixed_cost = 0;
    } else {
      is_exact = is_exact && !is_counted_;
      arc.existing_capacity = with_units(arc.existing_capacity, size, units);
      use_up(size, units);
    }
  }

  void pool() {
    for (int size = 0; size < arc.size_count(); ++size) stand(size, standing_.units(size));
    if (!standing_.leaves_choice()) return;
    is_exact = false;
    if (bias_ == Bias::restriction) return stand(standing_.cheapest_size(), 1);
    // The forced unit's cost comes off the first unit of every size, and so too often where sizes are mixed.
    for (int size = 0; size < arc.size_count(); ++size) {
      if (standing_.most(size) == 0) continue;
      if (usable(size) <= 1 || !can_copy(size)) {
        sizes_[size].fixed_cost = beyond_least(size, 1);
      } else {
        copy(size, 1, beyond_least(size, 1));
      }
    }
  }

  /// How many numbers of the size's units have a cost that is not in proportion, besides the first.
  [[nodiscard]] std::int64_t odd_counts(int size) const {
    if (standing_.paid(size) == 0 && least_ == Exact()) return 0;
    return std::max<std::int64_t>(0, usable(size) - std::max<std::int64_t>(1, standing_.paid(size)));
  }

  [[nodiscard]] bool can_list_counts() const {
    std::int64_t room = std::min(most_listed_counts, limits::sizes - arc.size_count());
    for (int size = 0; size < arc.size_count(); ++size) {
      const std::int64_t counts = odd_counts(size);
      room -= counts;
      if (room < 0 || sizes_[size].fixed_cost * static_cast<double>(counts + 1) > limits::magnitude) return false;
    }
    return true;
  }

  /// Existing capacity would serve the other sizes too. So each number of units becomes a size of its own.
  void keep_one_size() {
    if (is_ruled_) return bias_ == Bias::restriction ? fix_size() : allow_mixes();
    if (!can_list_counts()) return bias_ == Bias::restriction ? fix_size() : share_paid_capacity();
    for (int size = 0; size < arc.size_count(); ++size) {
      if (standing_.most(size) == 0) continue;
      const std::int64_t paid = standing_.paid(size);
      const std::int64_t first = std::max<std::int64_t>(1, paid);
      const std::int64_t counts = odd_counts(size);
      sizes_[size].fixed_cost = beyond_least(size, first - paid);
      if (counts > 0) sizes_[size].max_units = first;
      for (std::int64_t units = first + 1; units <= first + counts; ++units)
        sizes_.push_back({with_units(0, size, units), beyond_least(size, units - paid), 1});
    }
  }

  void fix_size() {
    is_exact = false;
    const int kept = standing_.cheapest_size();
    for (int size = 0; size < arc.size_count(); ++size) {
      if (size != kept) sizes_[size].max_units = 0;
    }
    stand(kept, standing_.leaves_choice() ? 1 : standing_.paid(kept));
  }

  void allow_mixes() {
    arc.one_size = false;
    pool();
    is_exact = false;
  }

  void share_paid_capacity() {
    is_exact = false;
    const double existing = arc.existing_capacity;
    for (int size = 0; size < arc.size_count(); ++size) {
      if (standing_.most(size) == 0) continue;
      sizes_[size].fixed_cost = beyond_least(size, 1);
      const std::int64_t paid = standing_.paid(size);
      if (paid > 0) arc.existing_capacity = std::max(arc.existing_capacity, with_units(existing, size, paid));
      use_up(size, paid);
    }
  }

  Standing standing_;
  Catalogue usable_;
  std::vector<Size> sizes_;  ///< The arc's own come first.
  Bias bias_;
  bool is_counted_;  ///< Whether a limit of the layout may count its paid units, which so cannot be existing capacity.
  bool is_ruled_;
  Exact least_;  ///< What the forced unit costs at least, where its size is left to choose.
};

/// Puts the change cost into the prices of an arc's stand-in. Closing and resizing cost the same, so it is enough that
/// the units of the reference are cheaper by it. They become a size of their own, which no other may join.
void steer(Arc& arc, const Variant& variant, int index) {
  const Standing standing = variant.standing(index);
  const auto shifted = [&](double cost, int sign) {
    return std::clamp((Exact(cost) + Exact(sign * variant.change_cost())).nearest(), 0.0, limits::magnitude);
  };
  const std::optional<OpenArc>& reference = variant.reference(index);
  const bool has_one_unit = arc.is_plain() && arc.max_units <= 1;
  if (!reference || reference->units == 0 || !standing.is_empty()) {
    if (has_one_unit && !standing.is_empty()) return;
    double& first_cost = has_one_unit ? arc.fixed_cost : arc.activation_cost;
    first_cost = shifted(first_cost, 1);
  } else if (has_one_unit) {
    arc.fixed_cost = shifted(arc.fixed_cost, -1);
  } else if (const std::optional<OpenArc> kept = standing.keep(*reference, {});
             kept && arc.size_count() < limits::sizes && !is_ruled_by_vehicles(arc)) {
    Arc bare = arc;
    bare.existing_capacity = bare.activation_cost = 0;
    const double capacity = stated_capacity(bare, *kept).at_most();
    if (capacity == 0) return;
    std::vector<Size>& sizes = list_sizes(arc);
    sizes.push_back({capacity, shifted(building_cost(bare, *kept).nearest(), -1), 1});
    for (Size& size : sizes) size.id.clear();
    arc.one_size = true;
  }
}

}  // namespace

StandIn stand_in(const Variant& variant, Bias bias) {
  const Instance& instance = variant.instance();
  std::vector<Arc> arcs = instance.arcs();
  Exact constant;
  bool is_exact = true;
  std::map<int, std::vector<int>> copied;
  for (int index = 0; index < instance.arc_count(); ++index) {
    if (variant.standing(index).is_empty()) continue;
    ArcStandIn own(variant, index, bias);
    arcs[index] = std::move(own.arc);
    constant += own.constant;
    if (!own.copied.empty()) copied[index] = std::move(own.copied);
    is_exact = is_exact && own.is_exact;
  }
  if (bias == Bias::restriction && variant.change_cost() > 0) {
    for (int index = 0; index < instance.arc_count(); ++index) steer(arcs[index], variant, index);
    is_exact = false;
  }
  std::vector<Commodity> commodities = instance.commodities();
  LossPrice loss;
  if (variant.is_frozen()) {
    loss = bias == Bias::restriction ? mild_loss_price(variant) : decisive_loss_price(variant);
    for (int index = 0; index < instance.commodity_count(); ++index) {
      if (variant.may_lose(index)) commodities[index].unserved_cost = loss.of(commodities[index]);
    }
    is_exact = false;
  }
  std::vector<Node> nodes = instance.nodes();
  for (int index = 0; index < instance.node_count(); ++index) nodes[index].hub_cost = variant.hub_cost(index);
  Layout layout = without_forced_arcs(variant, nodes, arcs);
  return {{std::move(nodes), std::move(arcs), std::move(commodities), {}, {}, std::move(layout)},
          constant,
          is_exact,
          loss,
          std::move(copied)};
}

Design StandIn::to_variant(Design design) const {
  for (OpenArc& open : design.open_arcs) {
    const auto found = copied_sizes.find(open.arc);
    if (found == copied_sizes.end()) continue;
    const int own = instance.arcs()[open.arc].size_count() - static_cast<int>(found->second.size());
    std::map<int, std::int64_t> units;
    for (const auto [size, count] : built_sizes(open)) units[size < own ? size : found->second[size - own]] += count;
    open.sizes.clear();
    for (const auto& [size, count] : units) open.sizes.push_back({size, count});
  }
  return design;
}

Design StandIn::from_variant(Design design) const {
  for (OpenArc& open : design.open_arcs) {
    const auto found = copied_sizes.find(open.arc);
    if (found == copied_sizes.end()) continue;
    const Arc& arc = instance.arcs()[open.arc];
    int copy = arc.size_count() - static_cast<int>(found->second.size());
    open.sizes = built_sizes(open);
    for (const int size : found->second) {
      const auto built = std::ranges::find(open.sizes, size, &BuiltSize::size);
      const std::int64_t moved = built == open.sizes.end() ? 0 : std::min(built->units, arc.size(copy).max_units);
      if (moved > 0) built->units -= moved;
      open.sizes.push_back({copy++, moved});
    }
  }
  return design;
}

}  // namespace ndcl
