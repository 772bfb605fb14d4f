#include "bound/relax_and_cut.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "bound/opening/opening.hpp"
#include "bound/relaxation/readings.hpp"
#include "cuts/rederive.hpp"
#include "graph/reachability.hpp"
#include "rules/layout/bound/short_limit.hpp"
#include "rules/vehicles/cuts/vehicle_rows.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {

namespace {

std::set<CutFamily> families_for(const Network& network, const Options& options) {
  std::set<CutFamily> families = options.cuts.value_or(parse_cut_families("all"));
  if (!network.has_rules()) families.erase(CutFamily::rule);
  return families;
}

}  // namespace

RelaxAndCut::RelaxAndCut(const Network& network, const Pricer& pricer, const Options& options,
                         const BoundParameters& parameters, const Deadline& deadline)
    : network_(network),
      graphs_(pricer.graphs()),
      parameters_(parameters.root),
      deadline_(deadline),
      families_(families_for(network, options)),
      adaptive_(!options.cuts),
      wants_certificate_(options.certificate),
      ceiling_(network.instance.cost_ceiling()),
      relaxation_(network, pricer, families_.contains(CutFamily::strong) || families_.contains(CutFamily::knapsack),
                  parameters.step),
      cuts_(families_, adaptive_, parameters.separation, options.seed),
      opening_(std::make_unique<Opening>(graphs_, families_.contains(CutFamily::partition), parameters, deadline)),
      next_separation_(parameters_.warm_up),
      next_restart_(parameters_.first_restart) {}

RelaxAndCut::~RelaxAndCut() = default;

void RelaxAndCut::note_cost(double cost) { opening_->note_cost(cost); }

void RelaxAndCut::advance(std::int64_t most_iterations, const std::function<bool()>& goes_on) {
  ensure(usable_, "the root goes on only while it is usable");
  const bool opens = opening_->is_due();
  if (!opens && iterations_ > 0 && network_.vehicles && families_.contains(CutFamily::rule) &&
      !relaxation_.pool().has_vehicle_rows())
    relaxation_.add_cuts(vehicle_rows(network_));
  if (!opens && iterations_ >= next_separation_) strengthen();
  const auto proved = [&] { return proven_.bound ? proven_.bound->value() : 0; };
  const double began = deadline_.seconds();
  const double before = proved();
  const std::int64_t first = iterations_;
  climb(opens, most_iterations, goes_on);
  const double gain = std::max(0.0, proved() - before);
  statistics_.add({opens ? "opening" : "bound",
                   opens        ? opening_->stage()
                   : first == 0 ? "first pass"
                                : "steps",
                   deadline_.seconds() - began, iterations_ - first, gain > 0 ? 1 : 0, gain});
}

void RelaxAndCut::climb(bool opens, std::int64_t most_iterations, const std::function<bool()>& goes_on) {
  if (opens) iterations_ += opening_->run(relaxation_, most_iterations - 1, goes_on);
  const Progress progress = opens ? Progress{} : take_restricted_steps(most_iterations - 1);
  const Pricing pricing = relaxation_.exact_pass();
  if (pricing.stranded.exists()) {
    proven_ = {.infeasibility = explain_no_path(network_, pricing.stranded)};
    if (wants_certificate_)
      proven_.certificate = Certificate{.capacity_prices = std::vector<double>(network_.arcs.size())};
  }
  const std::optional<LowerBound> bound = relaxation_.bound();
  usable_ = bound.has_value();
  if (!bound) return;
  ++iterations_;
  work_since_separation_ += pricing.work;
  record(*bound);
  if (!usable_) return;
  if (opens) return opening_->note_pass(relaxation_, pricing.work);
  opening_->consider(relaxation_,
                     progress.after > progress.before
                         ? (relaxation_.estimate() - progress.before) / (progress.after - progress.before)
                         : 0,
                     progress.work + pricing.work);
  adapt_to_pass(progress, pricing.work);
}

RelaxAndCut::Progress RelaxAndCut::take_restricted_steps(std::int64_t most) {
  if (iterations_ == 0) return {};
  Progress progress{.before = relaxation_.estimate()};
  progress.step_share = relaxation_.step_control().share();
  const std::int64_t steps = std::min(static_cast<std::int64_t>(restricted_steps_), most);
  for (std::int64_t step = 0; step < steps && !deadline_.passed(); ++step) {
    relaxation_.restricted_step();
    ++iterations_;
    progress.work += relaxation_.step_work();
  }
  work_since_separation_ += progress.work;
  progress.after = relaxation_.estimate();
  return progress;
}

// As with a trust region: the more of the restricted steps' gain the exact pass confirms, the further they may go.
void RelaxAndCut::adapt_to_pass(const Progress& progress, double pass_work) {
  const auto confirms = [&](double share) {
    return relaxation_.estimate() - progress.before >= share * (progress.after - progress.before);
  };
  const bool survived = confirms(parameters_.least_survival);
  if (iterations_ > 1) {
    StepControl& control = relaxation_.step_control();
    if (survived) {
      control.scale_limit(parameters_.limit_growth);
    } else if (!confirms(0)) {
      control.scale_limit(parameters_.limit_decay);
    }
    if (!survived) control.lower_to(progress.step_share);
  }
  const double most = std::clamp(parameters_.restricted_work_ratio * pass_work / relaxation_.step_work(),
                                 parameters_.fewest_restricted_steps, parameters_.most_restricted_steps);
  const double factor = survived ? parameters_.limit_growth : parameters_.restricted_steps_decay;
  restricted_steps_ = std::clamp(restricted_steps_ * factor, parameters_.fewest_restricted_steps, most);
}

void RelaxAndCut::resume(const DualStart& start) {
  ensure(iterations_ == 1, "a warm run resumes right after its first exact pass");
  opening_->stop();
  const std::vector<Certificate::PricedCut>& offered = start.prices.cuts;
  std::vector<std::optional<Cut>> derived(offered.size());
  const double until = deadline_.seconds() + parameters_.rederiving_share * deadline_.limit();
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
  const double kept = offered.empty() ? 1 : static_cast<double>(cuts.size()) / static_cast<double>(offered.size());
  relaxation_.use_knapsacks(wants_knapsacks());
  relaxation_.resume(start, std::move(cuts), prices);
  if (start.iterations < parameters_.warm_up) return;
  if (wants_many_units_packed()) pack_many_units();
  head_start_ =
      std::llround(kept * static_cast<double>(std::min<std::int64_t>(parameters_.most_head_start, start.iterations)));
  next_separation_ = iterations_ + static_cast<std::int64_t>(2 * parameters_.separation_period);
}

DualStart RelaxAndCut::snapshot() const {
  DualStart start = ndcl::snapshot(relaxation_);
  start.iterations = head_start_ + iterations_;
  return start;
}

// With equal demands, a single unit's knapsack adds nothing to its rounded capacity.
bool RelaxAndCut::wants_knapsacks() const {
  return families_.contains(CutFamily::knapsack) && !network_.equal_demands &&
         !std::ranges::all_of(network_.links, &Link::has_many_steps);
}

bool RelaxAndCut::wants_many_units_packed() const {
  if (!families_.contains(CutFamily::knapsack)) return false;
  return adaptive_ ? rounding_cost(relaxation_.state()) > parameters_.least_rounding_share * relaxation_.estimate()
                   : std::ranges::any_of(network_.links, &Link::has_many_steps);
}

void RelaxAndCut::pack_many_units() {
  if (!relaxation_.state().uses_knapsacks) relaxation_.use_knapsacks(true);
  relaxation_.pack_many_units();
}

void RelaxAndCut::strengthen() {
  const bool packs_many = !strengthened_ && !relaxation_.state().packs_many_units && wants_many_units_packed();
  const bool starts_packing = packs_many || (wants_knapsacks() && !relaxation_.state().uses_knapsacks);
  const bool is_rising = recent_gain(parameters_.settling_share) > parameters_.settled_gain &&
                         iterations_ <= parameters_.fewest_to_branch && !opening_->has_converged();
  // On links with many steps, the cuts bring most of the gain.
  if (!strengthened_ && !starts_packing && is_rising && std::ranges::none_of(network_.links, &Link::has_many_steps))
    return;
  // The first separation gets the effort of one period, and not that of the whole warm-up.
  if (!std::exchange(strengthened_, true))
    work_since_separation_ *= std::min(1.0, parameters_.separation_period / static_cast<double>(iterations_));
  opening_->stop();
  next_separation_ =
      iterations_ + static_cast<std::int64_t>(parameters_.separation_period +
                                              parameters_.period_growth * static_cast<double>(iterations_));
  if (starts_packing) {
    packs_many ? pack_many_units() : relaxation_.use_knapsacks(true);
    next_separation_ = iterations_ + parameters_.warm_up;

  } else if (cuts_.any()) {
    cuts_.run(relaxation_, work_since_separation_, deadline_, statistics_);
  }
  relaxation_.step_control().raise_to(parameters_.separation_step / static_cast<double>(head_start_ + iterations_));
  if (iterations_ >= next_restart_ && recent_gain() < parameters_.stalled_gain) {
    next_restart_ = 2 * iterations_;
    relaxation_.restart();
  }
  work_since_separation_ = 0;
}

void RelaxAndCut::record(LowerBound bound) {
  if (bound > proven_.bound) {
    proven_.bound = bound;
    if (wants_certificate_) proven_.certificate = root_proof(relaxation_);
    const Multipliers& multipliers = relaxation_.state().centre;
    proven_.active = {};
    proven_.active[CutFamily::strong] =
        std::count_if(multipliers.linking.begin(), multipliers.linking.end(), [](double price) { return price > 0; });
    proven_.active[CutFamily::knapsack] = count_knapsack_links(relaxation_.state());
    most_knapsacks_ = std::max(most_knapsacks_, proven_.active[CutFamily::knapsack]);
    for (int index = 0; index < relaxation_.pool().size(); ++index) {
      if (multipliers.cut[index] > 0) ++proven_.active[relaxation_.pool().cut(index).family];
    }
  }
  history_.emplace_back(iterations_, proven_.bound->value());
  while (history_.size() > 1 && 2 * history_[1].first <= iterations_) history_.pop_front();
  if (bound.value() > ceiling_) {
    usable_ = false;
    proven_.bound.reset();
    const std::optional<Shortage> shortage = find_shortage(network_, graphs_, relaxation_, deadline_);
    proven_.infeasibility = shortage ? explain(network_, *shortage) : explain_bottlenecks(network_, relaxation_);
  } else if (iterations_ == 1) {
    prove(find_short_node(network_));
    if (usable_ && network_.layout) prove(find_short_limit(network_));
  }
}

void RelaxAndCut::seek_shortage() { prove(find_shortage(network_, graphs_, relaxation_, deadline_)); }

void RelaxAndCut::prove(const std::optional<Shortage>& shortage) {
  std::optional<Certificate> proof = shortage ? certify(network_, *shortage) : std::nullopt;
  if (proof) prove(Infeasibility{explain(network_, *shortage), std::move(*proof)});
}

void RelaxAndCut::prove(std::optional<Infeasibility> found) {
  if (!found) return;
  usable_ = false;
  proven_ = {.infeasibility = std::move(found->reason)};
  if (wants_certificate_) proven_.certificate = std::move(found->proof);
}

double RelaxAndCut::recent_gain(double share) const {
  const auto since = static_cast<std::int64_t>((1 - share) * static_cast<double>(iterations_));
  const auto later = std::ranges::upper_bound(history_, since, {}, [](const auto& entry) { return entry.first; });
  const double bound = history_.back().second;
  return bound > 0 ? (bound - (later == history_.begin() ? later : std::prev(later))->second) / bound : 0;
}

bool RelaxAndCut::converged() const {
  return iterations_ >= parameters_.fewest_to_converge && recent_gain() < parameters_.stalled_gain;
}

bool RelaxAndCut::tails_off() const {
  const std::optional<LowerBound> current = relaxation_.bound();
  if (iterations_ < parameters_.fewest_to_branch || !proven_.bound || !current) return false;
  const double links = std::max(1.0, count_open_links(relaxation_.state()));
  const double gain = parameters_.tailing_gain / links;
  // A tree grows from the centre, so after a restart that must first come back to near the best bound.
  return recent_gain() < gain && current->value() >= (1 - gain / 4) * proven_.bound->value();
}

std::vector<CutCount> RelaxAndCut::cut_counts() const {
  std::vector<CutCount> counts;
  for (const CutFamily family : families_) {
    const std::int64_t found = family == CutFamily::strong     ? relaxation_.state().pairs_seen
                               : family == CutFamily::knapsack ? most_knapsacks_
                                                               : cuts_.found(family);
    counts.push_back({family, found, proven_.active[family]});
  }
  return counts;
}

}  // namespace ndcl
