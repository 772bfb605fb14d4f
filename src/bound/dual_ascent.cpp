#include "bound/dual_ascent.hpp"

#include <algorithm>
#include <unordered_set>

#include "cuts/rederive.hpp"
#include "graph/reachability.hpp"

namespace ndcl {
namespace {

constexpr int warm_up = 200;  // Iterations before the knapsacks, and again before the cuts.
constexpr double least_survival = 0.3;
constexpr double good_survival = 0.35;
constexpr double trust_growth = 1.25;
constexpr double trust_decay = 0.8;
constexpr double cheap_work_ratio = 3;
constexpr double fewest_cheap_steps = 6;
constexpr double round_period = 30;  // Iterations between rounds of cuts, at first.
constexpr double period_growth = 0.02;
constexpr double knapsack_heat = 0.3;
constexpr double round_heat = 60;  // A round lifts the step to this over the iterations so far.
constexpr double stalled_gain = 1e-4;
constexpr int first_restart = 4000;
constexpr int fewest_to_converge = 20000;
constexpr int fewest_to_branch = 1000;
constexpr double ripe_gain = 0.3;  // Of the mean cost per open arc.
constexpr double fewest_ripe_arcs = 50;
constexpr double settled_gain = 0.004;
constexpr double most_cuts_lost = 0.3;  // With more, a resumed ascent has as far to go as a new one.
constexpr std::int64_t most_head_start = 600;
constexpr double rederiving_share = 0.2;  // Of the time limit.

}  // namespace

DualAscent::DualAscent(const Network& network, const Pricer& pricer, const Options& options, const Deadline& deadline)
    : network_(network),
      graphs_(pricer.graphs()),
      deadline_(deadline),
      families_(options.cuts.value_or(parse_cut_families("all"))),
      wants_certificate_(options.certificate),
      thrifty_(!options.cuts),
      ceiling_(network.instance.cost_ceiling()),
      relaxation_(network, pricer, families_.contains(CutFamily::strong) || families_.contains(CutFamily::knapsack)),
      cut_rounds_(families_, thrifty_, options.seed),
      next_round_(warm_up),
      next_restart_(first_restart) {}

void DualAscent::advance(std::int64_t most_iterations) {
  const double before = relaxation_.estimate();
  double step_before = 1;
  if (iterations_ > 0) {
    // Cuts are wasted on a solution that is still moving fast.
    const bool settled = strengthened_ || recent_gain() < settled_gain || iterations_ > 1000;
    if (iterations_ >= next_round_ && settled) strengthen();
    step_before = relaxation_.step_share();
    const auto steps = std::min(static_cast<std::int64_t>(cheap_steps_), most_iterations - 1);
    for (std::int64_t step = 0; step < steps && !deadline_.passed(); ++step) {
      relaxation_.cheap_step();
      ++iterations_;
      work_since_round_ += relaxation_.step_work();
    }
  }
  const double hoped = relaxation_.estimate();
  const Pricing pricing = relaxation_.exact_pass();
  usable_ = pricing.complete && pricing.stranded < 0;
  if (pricing.stranded >= 0) {
    proven_ = {.infeasibility = explain_no_path(network_, pricing.stranded)};
    if (wants_certificate_)
      proven_.certificate = Certificate{.capacity_prices = std::vector<double>(network_.arcs.size())};
  }
  if (!usable_) return;
  ++iterations_;
  work_since_round_ += pricing.work;
  record();

  // Take more cheap steps while most of their gain survives the exact pass, up to a few times its work.
  const auto kept = [&](double share) { return relaxation_.estimate() - before >= share * (hoped - before); };
  const bool survived = kept(least_survival);
  if (iterations_ > 1) relaxation_.scale_trust(kept(good_survival) ? trust_growth : kept(0) ? 1 : trust_decay);
  if (!survived && iterations_ > 1) relaxation_.cool(step_before);
  const double most = std::clamp(cheap_work_ratio * pricing.work / relaxation_.step_work(), 4.0, 40.0);
  cheap_steps_ = std::min(most, std::max(fewest_cheap_steps, cheap_steps_ * (survived ? 1.25 : 0.7)));
}

void DualAscent::resume(const DualStart& start) {
  const std::vector<Certificate::PricedCut>& offered = start.prices.cuts;
  std::vector<std::optional<Cut>> derived(offered.size());
  const double until = deadline_.seconds() + rederiving_share * deadline_.limit();
  run_tasks(static_cast<int>(offered.size()), [&](int index) {
    if (!deadline_.passed() && deadline_.seconds() < until)
      derived[index] = rederive(network_, offered[index].derivation);
  });
  std::vector<Cut> cuts;
  std::vector<double> prices;
  std::unordered_set<std::uint64_t> digests;
  for (std::size_t index = 0; index < offered.size(); ++index) {
    std::optional<Cut>& cut = derived[index];
    if (!cut || !families_.contains(cut->family)) continue;
    if (index < start.right_sides.size() && start.right_sides[index] != static_cast<double>(cut->least)) continue;
    if (!digests.insert(cut->digest()).second) continue;
    cuts.push_back(std::move(*cut));
    prices.push_back(offered[index].price);
  }
  const bool near = static_cast<double>(cuts.size()) >= (1 - most_cuts_lost) * static_cast<double>(offered.size());
  knapsacks_ = wants_knapsacks();
  relaxation_.use_knapsacks(knapsacks_);
  relaxation_.resume(start, std::move(cuts), prices);
  if (!near || start.iterations < warm_up) return;
  head_start_ = std::min(most_head_start, start.iterations);
  next_round_ = iterations_ + static_cast<std::int64_t>(2 * round_period);
}

DualStart DualAscent::snapshot() const {
  DualStart start = relaxation_.snapshot();
  start.iterations = head_start_ + iterations_;
  return start;
}

// With equal demands a knapsack adds nothing to the rounded capacity.
bool DualAscent::wants_knapsacks() const { return families_.contains(CutFamily::knapsack) && !network_.equal_demands; }

void DualAscent::strengthen() {
  strengthened_ = true;
  next_round_ =
      iterations_ + static_cast<std::int64_t>(round_period + period_growth * static_cast<double>(iterations_));
  if (wants_knapsacks() && !knapsacks_) {
    knapsacks_ = true;
    relaxation_.use_knapsacks(true);
    relaxation_.reheat(knapsack_heat);
    next_round_ = iterations_ + static_cast<std::int64_t>(warm_up);
  } else if (cut_rounds_.any()) {
    cut_rounds_.run(relaxation_, work_since_round_, deadline_);
  }
  relaxation_.reheat(round_heat / static_cast<double>(head_start_ + iterations_));
  if (iterations_ >= next_restart_ && recent_gain() < stalled_gain) {
    next_restart_ = 2 * iterations_;
    relaxation_.restart();
  }
  work_since_round_ = 0;
}

void DualAscent::record() {
  const double bound = relaxation_.bound();
  if (!proven_.value || bound > *proven_.value) {
    proven_.value = bound;
    if (wants_certificate_) proven_.certificate = relaxation_.certificate();
    const Multipliers& multipliers = relaxation_.multipliers();
    proven_.active = {};
    proven_.active[CutFamily::strong] =
        std::count_if(multipliers.link.begin(), multipliers.link.end(), [](double price) { return price > 0; });
    proven_.active[CutFamily::knapsack] = relaxation_.knapsack_arcs();
    most_knapsacks_ = std::max(most_knapsacks_, proven_.active[CutFamily::knapsack]);
    for (int index = 0; index < relaxation_.pool().size(); ++index) {
      if (multipliers.cut[index] > 0) ++proven_.active[relaxation_.pool().cut(index).family];
    }
  }
  history_.emplace_back(iterations_, *proven_.value);
  while (history_.size() > 1 && 2 * history_[1].first <= iterations_) history_.pop_front();
  if (bound > ceiling_) {
    usable_ = false;
    proven_.value.reset();
    const std::optional<Shortage> shortage = find_shortage(network_, graphs_, relaxation_, deadline_);
    proven_.infeasibility = shortage ? explain(network_, *shortage) : explain_bottlenecks(network_, relaxation_);
  } else if (iterations_ == 1) {
    prove(find_short_node(network_));
  }
}

void DualAscent::seek_shortage() { prove(find_shortage(network_, graphs_, relaxation_, deadline_)); }

void DualAscent::prove(const std::optional<Shortage>& shortage) {
  std::optional<Certificate> proof = shortage ? certify(network_, *shortage) : std::nullopt;
  if (!proof) return;
  usable_ = false;
  proven_ = {.infeasibility = explain(network_, *shortage)};
  if (wants_certificate_) proven_.certificate = std::move(proof);
}

double DualAscent::recent_gain() const {
  const double bound = history_.back().second;
  return bound > 0 ? (bound - history_.front().second) / bound : 0;
}

bool DualAscent::converged() const { return iterations_ >= fewest_to_converge && recent_gain() < 1e-6; }

// A tree gains about the cost of an arc or so. After a restart, the centre must first come back to the best bound.
bool DualAscent::ripe() const {
  if (iterations_ < fewest_to_branch || !proven_.value) return false;
  const double gain = ripe_gain / std::max(fewest_ripe_arcs, relaxation_.open_arcs());
  return recent_gain() < gain && relaxation_.bound() >= (1 - gain / 4) * *proven_.value;
}

std::vector<CutCount> DualAscent::cut_counts() const {
  std::vector<CutCount> counts;
  for (const CutFamily family : families_) {
    const std::int64_t found = family == CutFamily::strong     ? relaxation_.pairs_seen()
                               : family == CutFamily::knapsack ? most_knapsacks_
                                                               : cut_rounds_.found(family);
    counts.push_back({family, found, proven_.active[family]});
  }
  return counts;
}

}  // namespace ndcl
