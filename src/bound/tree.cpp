#include "bound/tree.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {
namespace {

constexpr int leaf_rounds = 8;  // Each has some cheap steps and an exact pass.
constexpr int leaf_steps = 12;
constexpr int revival_rounds = 16;
constexpr double leaf_heat = 0.15;
constexpr double leaf_weight = 0.04;
constexpr double leaf_slack = 0.24;  // The loss that a step may bring at first, as a share of the first step.
constexpr double roaming_share = 0.85;
constexpr double refinement_cooling = 0.4;
constexpr int most_refinements = 12;
constexpr std::int64_t largest_proof = 2'000'000;  // Multipliers: about 50 MB of JSON.

std::int64_t size_of(const std::shared_ptr<const Certificate::Leaf>& leaf) {
  return leaf ? std::ssize(leaf->capacity_prices) + std::ssize(leaf->link_prices) + std::ssize(leaf->cut_prices) : 0;
}

}  // namespace

Tree::Tree(const Network& network, const Relaxation& root, SplitScores& scores, const Limits& limits,
           const Deadline& deadline)
    : network_(network), root_(root), scores_(scores), limits_(limits), deadline_(deadline) {
  nodes_.push_back({.bound = root.bound(), .relaxation = std::make_unique<Relaxation>(root)});
  if (limits.proof) nodes_[0].prices = std::make_shared<const Certificate::Leaf>(root.prices());
  open(0);
}

std::int64_t Tree::most_iterations() const { return std::int64_t{2} * limits_.width * leaf_rounds * (leaf_steps + 1); }

bool Tree::grow(double cutoff) {
  std::vector<Task> tasks;
  for (int taken = 0; taken < limits_.width && !open_.empty() && proof_size_ < largest_proof; ++taken) {
    const auto [bound, index] = *open_.begin();
    if (network_.instance.round_up(bound) >= cutoff || nodes_[index].refinements >= most_refinements) break;
    open_.erase(open_.begin());
    if (nodes_[index].relaxation) holding_.erase(holding_.begin());
    proof_size_ -= size_of(nodes_[index].prices);
    plan(index, tasks);
  }
  if (tasks.empty()) return false;

  std::vector<std::int64_t> counts(tasks.size());
  run_tasks(static_cast<int>(tasks.size()), [&](int task) { counts[task] = climb(tasks[task], cutoff); });
  for (std::size_t at = 0; at < tasks.size(); ++at) {
    const Task& task = tasks[at];
    const Node& node = nodes_[task.node];
    iterations_ += counts[at];
    if (task.distance > 0)
      scores_.learn(node.arc, task.side, task.distance, std::min(node.bound, cutoff) - nodes_[node.parent].bound);
    open(task.node);
  }
  return true;
}

// A leaf without a relaxation gets one again. One without a fractional arc climbs on, in ever finer steps.
void Tree::plan(int index, std::vector<Task>& tasks) {
  Node& node = nodes_[index];
  if (!node.relaxation) {
    node.relaxation = std::make_unique<Relaxation>(root_);
    for (int above = index; above > 0; above = nodes_[above].parent)
      node.relaxation->narrow(nodes_[above].arc, nodes_[above].range);
    tasks.push_back({.node = index, .rounds = revival_rounds, .heat = 2 * leaf_heat});
    return;
  }
  const int arc = scores_.choose(node.relaxation->design());
  if (arc < 0) {
    const double heat = leaf_heat * std::pow(refinement_cooling, node.refinements++);
    tasks.push_back({.node = index, .rounds = leaf_rounds, .heat = heat, .roaming = false});
    return;
  }

  const double units = node.relaxation->design()[arc];
  const UnitRange range = node.relaxation->units(arc);
  std::array<Node, 2> children{
      {{.range = {range.least, std::floor(units)}}, {.range = {std::ceil(units), range.most}}}};
  children[0].relaxation = std::make_unique<Relaxation>(*node.relaxation);
  children[1].relaxation = std::move(node.relaxation);
  node.lower_child = static_cast<int>(nodes_.size());
  const double bound = node.bound;
  const std::shared_ptr<const Certificate::Leaf> prices = std::move(node.prices);
  for (const int side : {0, 1}) {
    Node& child = nodes_.emplace_back(std::move(children.at(side)));
    child.parent = index;
    child.arc = arc;
    child.bound = bound;
    child.prices = prices;
    child.relaxation->narrow(arc, child.range);
    const double distance = side == 0 ? units - std::floor(units) : std::ceil(units) - units;
    tasks.push_back({static_cast<int>(nodes_.size()) - 1, leaf_rounds, leaf_heat, true, distance, side});
  }
}

// The parent's centre sits in a corner that only tiny steps would improve on, so at first worse points are taken too.
std::int64_t Tree::climb(const Task& task, double cutoff) {
  Node& node = nodes_[task.node];
  Relaxation& relaxation = *node.relaxation;
  relaxation.evaluate_centre();
  relaxation.set_pace(task.heat, leaf_weight);
  std::int64_t iterations = 0;
  for (int round = 0; round < task.rounds && network_.instance.round_up(node.bound) < cutoff; ++round) {
    const double slack = task.roaming ? leaf_slack * std::max(0.0, 1 - round / (roaming_share * task.rounds)) : 0;
    for (int step = 0; step < leaf_steps && !deadline_.passed(); ++step) relaxation.cheap_step(slack);
    if (deadline_.passed() || !relaxation.exact_pass().complete) {
      node.refinements = most_refinements;
      break;
    }
    iterations += leaf_steps + 1;
    if (relaxation.bound() <= node.bound) continue;
    node.bound = relaxation.bound();
    if (limits_.proof) node.prices = std::make_shared<const Certificate::Leaf>(relaxation.prices());
  }
  return iterations;
}

void Tree::open(int index) {
  const Node& node = nodes_[index];
  open_.emplace(node.bound, index);
  holding_.emplace(node.bound, index);
  proof_size_ += size_of(node.prices);
  const double most = std::max(4.0 * limits_.width, limits_.memory / root_.bytes());
  while (static_cast<double>(holding_.size()) > most) {
    nodes_[std::prev(holding_.end())->second].relaxation.reset();
    holding_.erase(std::prev(holding_.end()));
  }
}

Certificate::Tree Tree::proof() const {
  Certificate::Tree tree;
  for (int index = 0; index < root_.pool().size(); ++index) tree.cuts.push_back(root_.pool().cut(index).derivation);
  for (std::vector<int> pending{0}; !pending.empty();) {
    const Node& node = nodes_[pending.back()];
    pending.pop_back();
    if (node.lower_child < 0) {
      tree.nodes.emplace_back(*node.prices);
      continue;
    }
    const Node& lower = nodes_[node.lower_child];
    tree.nodes.emplace_back(Certificate::Split{lower.arc, static_cast<std::int64_t>(lower.range.most)});
    pending.insert(pending.end(), {node.lower_child + 1, node.lower_child});
  }
  return tree;
}

}  // namespace ndcl
