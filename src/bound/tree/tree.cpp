#include "bound/tree/tree.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "bound/relaxation/readings.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

constexpr std::int64_t largest_proof = 2'000'000;  // Multipliers: about 50 MB of JSON.
constexpr int leaves_per_branching = 6;  // In one batch. With fewer, it would take leaves that are far from the lowest.
constexpr int most_widening = 4;
// The children of two batches are held, or the tree would mostly start again from the root.
constexpr int held_per_branching = 4;

std::int64_t size_of(const std::shared_ptr<const Certificate::Leaf>& leaf) {
  return leaf ? std::ssize(leaf->capacity_prices) + std::ssize(leaf->link_prices) + std::ssize(leaf->cut_prices) : 0;
}

Certificate::Split stated_split(const Network& network, const Split& split) {
  if (split.is_on_flow()) return {split.use.arc.number(), split.most_below, split.use.commodity.number()};
  const LinkId link = network.variables[split.variable].link;
  const int size = split.variable == VariableId(link) ? -1 : split.variable.number() - network.sizes_of(link).first;
  return {.arc = link.number(), .units = split.most_below, .size = size};
}

/// The rough size of a copy.
double bytes_of(const Relaxation& relaxation) {
  const Network& network = relaxation.state().network;
  return 120.0 * network.arc_count() + 48.0 * static_cast<double>(network.variables.size() - network.links.size()) +
         200.0 * network.commodity_count() + 24.0 * network.node_count + 190.0 * relaxation.state().support.size() +
         150.0 * relaxation.pool().size() + 16.0 * static_cast<double>(relaxation.pool().terms());
}

}  // namespace

Tree::Tree(const Relaxation& root, PseudoCosts& pseudo_costs, const Limits& limits, const TreeParameters& parameters,
           const Deadline& deadline)
    : instance_(root.state().network.instance),
      root_(root),
      pseudo_costs_(pseudo_costs),
      limits_(limits),
      most_held_(static_cast<std::int64_t>(std::max<double>(held_per_branching, limits.memory / bytes_of(root)))),
      parameters_(parameters),
      deadline_(deadline) {
  ensure(root.bound().has_value(), "a tree starts right after an exact pass");
  nodes_.push_back({.bound = *root.bound(), .relaxation = std::make_unique<Relaxation>(root)});
  if (limits.proof) nodes_[0].prices = std::make_shared<const Certificate::Leaf>(leaf_proof(root));
  add_leaf(0);
}

// Leaves differ in the time they take, so a wider batch leaves the threads less idle. Where memory narrows it, the
// leaves are large, and each has enough parallel work of its own.
int Tree::width() const {
  const int wanted =
      std::clamp(static_cast<int>(leaves_.size()) / leaves_per_branching, limits_.width, most_widening * limits_.width);
  return static_cast<int>(std::min<std::int64_t>(wanted, most_held_ / held_per_branching));
}

std::int64_t Tree::most_iterations() const {
  return std::int64_t{2} * width() * parameters_.leaf_passes * (parameters_.leaf_steps + 1);
}

bool Tree::grow(double cutoff) {
  std::vector<Task> tasks;
  for (int left = width(); left > 0 && !leaves_.empty() && !is_proof_full(); --left) {
    const auto [bound, index] = *leaves_.begin();
    if (instance_.round_up(bound.value()) >= cutoff || nodes_[index].refinements >= parameters_.most_refinements) break;
    leaves_.erase(leaves_.begin());
    if (nodes_[index].relaxation) holding_.erase(holding_.begin());
    proof_size_ -= size_of(nodes_[index].prices);
    plan(index, cutoff, tasks);
  }
  if (tasks.empty()) return false;

  std::vector<std::int64_t> counts(tasks.size());
  run_tasks(static_cast<int>(tasks.size()), [&](int task) { counts[task] = solve_leaf(tasks[task], cutoff); });
  for (std::size_t at = 0; at < tasks.size(); ++at) {
    const Task& task = tasks[at];
    const Node& node = nodes_[task.node];
    iterations_ += counts[at];
    if (task.made_by)
      pseudo_costs_.learn(*task.made_by, node.side.upper,
                          std::min(node.bound.value(), cutoff) - nodes_[node.parent].bound.value());
    add_leaf(task.node);
  }
  return true;
}

std::vector<Side> Tree::sides_of(int index) const {
  std::vector<Side> sides;
  for (int above = index; above > 0; above = nodes_[above].parent) sides.push_back(nodes_[above].side);
  std::ranges::reverse(sides);
  return sides;
}

std::optional<Candidate> Tree::choose_split(int index, double cutoff) const {
  const Node& node = nodes_[index];
  const DualState& state = node.relaxation->state();
  std::vector<Candidate> candidates = fractional_links(state);
  const double gap = cutoff - node.bound.value();
  if (gap < parameters_.nearly_closed * node.relaxation->step_control().base() &&
      node.refinements < parameters_.refinements_before_flows)
    return pseudo_costs_.choose(candidates);
  std::ranges::copy(divided_flows(state, sides_of(index)), std::back_inserter(candidates));
  return pseudo_costs_.choose(candidates);
}

void Tree::plan(int index, double cutoff, std::vector<Task>& tasks) {
  Node& node = nodes_[index];
  if (!node.relaxation) {
    // It starts again from the root, which is further away than a parent: it gets twice the passes and the step.
    node.relaxation = std::make_unique<Relaxation>(root_);
    tasks.push_back(
        {index, sides_of(index), 2 * parameters_.leaf_passes, 2 * parameters_.leaf_step, parameters_.leaf_loss});
  } else if (const std::optional<Candidate> candidate = choose_split(index, cutoff)) {
    branch(index, *candidate, tasks);
  } else {
    // With nothing to split, it goes on in ever finer steps.
    const double step_share = parameters_.leaf_step * std::pow(parameters_.refinement_decay, node.refinements++);
    tasks.push_back({.node = index, .passes = parameters_.leaf_passes, .step_share = step_share});
  }
}

void Tree::branch(int index, const Candidate& candidate, std::vector<Task>& tasks) {
  std::unique_ptr<Relaxation> relaxation = std::move(nodes_[index].relaxation);
  const std::shared_ptr<const Certificate::Leaf> prices = std::move(nodes_[index].prices);
  const auto add_child = [&](bool upper, std::unique_ptr<Relaxation> own) {
    const Side side{candidate.split, upper};
    tasks.push_back({static_cast<int>(nodes_.size()),
                     {side},
                     parameters_.leaf_passes,
                     parameters_.leaf_step,
                     parameters_.leaf_loss,
                     candidate});
    nodes_.push_back({nodes_[index].bound, prices, std::move(own), index, side});
  };
  nodes_[index].down_child = static_cast<int>(nodes_.size());
  add_child(false, std::make_unique<Relaxation>(*relaxation));
  add_child(true, std::move(relaxation));
}

std::int64_t Tree::solve_leaf(const Task& task, double cutoff) {
  Node& node = nodes_[task.node];
  Relaxation& relaxation = *node.relaxation;
  relaxation.restrict_to(task.sides);
  // Where arcs are banned, the support may hold no other path yet.
  if (std::ranges::any_of(task.sides, &Split::is_on_flow, &Side::split) && !relaxation.exact_pass().routes_all()) {
    node.refinements = parameters_.most_refinements;
    return 0;
  }
  relaxation.step_control().set(task.step_share, parameters_.leaf_weight);
  const double before = node.bound.value();
  std::int64_t iterations = 0;
  for (int pass = 0; pass < task.passes && instance_.round_up(node.bound.value()) < cutoff; ++pass) {
    const double loss = task.allowed_loss * std::max(0.0, 1 - pass / (parameters_.lossy_share * task.passes));
    for (int step = 0; step < parameters_.leaf_steps && !deadline_.passed(); ++step) relaxation.restricted_step(loss);
    if (deadline_.passed() || !relaxation.exact_pass().routes_all()) {
      node.refinements = parameters_.most_refinements;
      break;
    }
    iterations += parameters_.leaf_steps + 1;
    const LowerBound bound = relaxation.bound().value();
    if (bound <= node.bound) continue;
    node.bound = bound;
    if (limits_.proof) node.prices = std::make_shared<const Certificate::Leaf>(leaf_proof(relaxation));
  }
  if (node.refinements > 0 && node.refinements < parameters_.most_refinements &&
      node.bound.value() - before > parameters_.climbing_share * (cutoff - before)) {
    node.refinements = 0;
    relaxation.step_control().scale_limit(1 / parameters_.refinement_decay);
  }
  return iterations;
}

void Tree::add_leaf(int index) {
  const Node& node = nodes_[index];
  leaves_.emplace(node.bound, index);
  holding_.emplace(node.bound, index);
  proof_size_ += size_of(node.prices);
  while (held() > most_held_) {
    nodes_[std::prev(holding_.end())->second].relaxation.reset();
    holding_.erase(std::prev(holding_.end()));
  }
}

bool Tree::is_proof_full() const { return proof_size_ >= largest_proof; }

void Tree::drop_proof() {
  limits_.proof = false;
  proof_size_ = 0;
  for (Node& node : nodes_) node.prices.reset();
}

Certificate::Tree Tree::proof() const {
  ensure(limits_.proof, "a tree that is asked for its proof has kept it");
  Certificate::Tree tree;
  for (int index = 0; index < root_.pool().size(); ++index) tree.cuts.push_back(root_.pool().cut(index).derivation);
  for (std::vector<int> pending{0}; !pending.empty();) {
    const int index = pending.back();
    const Node& node = nodes_[index];
    pending.pop_back();
    if (node.down_child < 0) {
      // An ancestor's prices lack those of the rows that came later.
      Certificate::Leaf leaf = *node.prices;
      const auto rows = std::ranges::count_if(sides_of(index), &Split::is_on_flow, &Side::split);
      leaf.cut_prices.resize(tree.cuts.size() + rows);
      tree.nodes.emplace_back(std::move(leaf));
      continue;
    }
    const Split& split = nodes_[node.down_child].side.split;
    tree.nodes.emplace_back(stated_split(root_.state().network, split));
    pending.insert(pending.end(), {node.down_child + 1, node.down_child});
  }
  return tree;
}

}  // namespace ndcl
