#include "bound/tree/tree.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "bound/relaxation/readings.hpp"
#include "cuts/rule_cuts.hpp"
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

Certificate::Split stated_disjunction(const Network& network, const Disjunction& disjunction) {
  if (disjunction.is_on_flow())
    return {disjunction.use.arc.number(), disjunction.most_below, disjunction.use.commodity.number()};
  const LinkId link = network.variables[disjunction.variable].link;
  const int size =
      disjunction.variable == VariableId(link) ? -1 : disjunction.variable.number() - network.sizes_of(link).first;
  return {.arc = link.number(), .units = disjunction.most_below, .size = size};
}

/// The rough size of a copy.
double bytes_of(const Relaxation& relaxation) {
  const Network& network = relaxation.state().network;
  return 120.0 * network.arc_count() + 48.0 * static_cast<double>(network.variables.size() - network.links.size()) +
         200.0 * network.commodity_count() + 24.0 * network.node_count + 190.0 * relaxation.state().support.size() +
         150.0 * relaxation.pool().size() + 16.0 * static_cast<double>(relaxation.pool().terms());
}

}  // namespace

Tree::Tree(const Relaxation& root, double cutoff, PseudoCosts& pseudo_costs, const Limits& limits,
           const TreeParameters& parameters, const Deadline& deadline)
    : instance_(root.state().network.instance),
      root_(root),
      pseudo_costs_(pseudo_costs),
      limits_(limits),
      widest_(static_cast<int>(
          std::clamp(limits.memory / held_per_branching / bytes_of(root), 1.0, 1.0 * most_widening * limits.width))),
      parameters_(parameters),
      deadline_(deadline) {
  ensure(root.bound().has_value(), "a tree starts right after an exact pass");
  const Network& network = root.state().network;
  nodes_.push_back({.bound = *root.bound()});
  if (limits.proof) nodes_[0].prices = std::make_shared<const Certificate::Leaf>(leaf_proof(root));
  graphs_.emplace(network);
  const Fixing fixing = fix(root, nodes_[0], cutoff);
  fixed_bound_ = fixing.bound;
  nodes_[0].standing = standing_of(root.state(), {}, fixing.closed);
  root_.restrict_to({}, fixing.closed);
  root_.use_pricer(pricer_.emplace(network, graphs_.emplace(network, domain()), deadline));
  root_.exact_pass();  // It drops the closed links' pairs.
  add_leaf(0);
}

// Leaves differ in the time they take, so a wider batch leaves the threads less idle. Where memory narrows it, the
// leaves are large, and each has enough parallel work of its own.
int Tree::width() const {
  return std::min(widest_, std::max(limits_.width, static_cast<int>(leaves_.size()) / leaves_per_branching));
}

std::int64_t Tree::most_iterations() const {
  return std::int64_t{2} * width() * parameters_.leaf_passes * (parameters_.leaf_steps + 1);
}

bool Tree::grow(double cutoff, const Meets& meets) {
  std::vector<Task> tasks;
  // The deadline may have cut off the root's pass, and it never moves later.
  for (int left = width(); left > 0 && !leaves_.empty() && !is_proof_full() && root_.bound(); --left) {
    const auto [bound, index] = *leaves_.begin();
    if (instance_.round_up(bound.value()) >= cutoff || nodes_[index].refinements >= parameters_.most_refinements) break;
    leaves_.erase(leaves_.begin());
    if (nodes_[index].standing) release(holding_.begin());
    proof_size_ -= size_of(nodes_[index].prices);
    plan(index, tasks);
  }
  if (tasks.empty()) return false;

  run_tasks(static_cast<int>(tasks.size()), [&](int at) {
    solve_leaf(tasks[at], cutoff, [&](const ByCommodity<Path>& paths) {
      if (meets) meets(at, paths);
    });
  });
  for (const Task& task : tasks) {
    const Node& node = nodes_[task.node];
    iterations_ += task.iterations;
    fixed_bound_ = std::min(fixed_bound_, task.fixed_bound);
    if (std::isfinite(task.fixed_bound)) proof_size_ += size_of(node.closures.back().prices);
    if (task.made_by) {
      daring_ = std::clamp(daring_ * (task.has_recovered ? parameters_.boldness : parameters_.timidity),
                           parameters_.least_daring, 1.0);
      pseudo_costs_.learn(*task.made_by, node.branch.upper,
                          std::min(node.bound.value(), cutoff) - nodes_[node.parent].bound.value());
    }
    for (const Cut& row : task.broken_rows) {
      if (!root_.pool().contains(row) && std::ranges::count(missing_rows_, row.digest(), &Cut::digest) == 0)
        missing_rows_.push_back(row);
    }
    add_leaf(task.node);
  }
  return true;
}

std::vector<Branch> Tree::branches_of(int index) const {
  std::vector<Branch> branches;
  for (int above = index; above > 0; above = nodes_[above].parent) branches.push_back(nodes_[above].branch);
  std::ranges::reverse(branches);
  return branches;
}

std::vector<LinkId> Tree::closed_at(int index) const {
  std::vector<LinkId> closed;
  for (int above = index; above >= 0; above = nodes_[above].parent) {
    // The root's copy has taken in its first closure.
    for (const Closure& closure : nodes_[above].closures) {
      if (!domain().is_closed(closure.links.front()))
        closed.insert(closed.end(), closure.links.begin(), closure.links.end());
    }
  }
  return closed;
}

std::shared_ptr<const Tree::Standing> Tree::standing_of(const DualState& state, const std::vector<Branch>& branches,
                                                        const std::vector<LinkId>& closed) const {
  std::vector<Candidate> candidates = fractional_links(state);
  const auto is_closed = [&](LinkId link) { return std::ranges::binary_search(closed, link); };
  std::erase_if(candidates, [&](const Candidate& one) {
    return is_closed(state.network.variables[one.disjunction.variable].link);
  });
  // Where one copy is banned, the next takes its place. So the flow of more than a few copies is the last resort.
  constexpr std::int64_t few_copies = 3;
  const bool has_links = !candidates.empty();
  if (std::ranges::none_of(candidates, [&](const Candidate& one) {
        return std::min(one.down, one.up) > parameters_.decided_fraction;
      })) {
    std::ranges::copy_if(divided_flows(state, branches), std::back_inserter(candidates), [&](const Candidate& flow) {
      const auto [arc, commodity] = flow.disjunction.use;
      return !is_closed(state.network.arcs[arc].link) &&
             (!has_links || state.network.commodities[commodity].count <= few_copies);
    });
  }
  DualPoint point = state.point();
  for (const LinkId link : closed) {
    for (const ArcId arc : state.network.arcs_over[link]) point.capacity[arc] = 0;
    point.design[link] = 0;
    for (const VariableId size : state.network.sizes_of(link)) point.design[size] = 0;
  }
  std::erase_if(point.pairs,
                [&](const DualPoint::Pair& pair) { return is_closed(state.network.arcs[pair.use.arc].link); });
  return std::make_shared<const Standing>(Standing{std::move(point), std::move(candidates)});
}

void Tree::plan(int index, std::vector<Task>& tasks) {
  Node& node = nodes_[index];
  if (!node.standing) {
    // It starts again from the root, which is further away than a parent: it gets twice the passes and the step.
    tasks.push_back({index, 2 * parameters_.leaf_passes, 2 * parameters_.leaf_step, parameters_.leaf_loss});
  } else if (const std::optional<Candidate> candidate = pseudo_costs_.choose(node.standing->candidates)) {
    branch(index, *candidate, tasks);
  } else {
    // With nothing to branch on, it goes on in ever finer steps.
    const double step_share = parameters_.leaf_step * std::pow(parameters_.refinement_decay, node.refinements++);
    tasks.push_back({index, parameters_.leaf_passes, step_share});
  }
}

void Tree::branch(int index, const Candidate& candidate, std::vector<Task>& tasks) {
  Node& parent = nodes_[index];
  Node child{parent.bound, std::move(parent.prices), std::move(parent.standing), index};
  child.step_limit = parent.step_limit;
  child.fixed_room = parent.fixed_room;
  parent.down_child = static_cast<int>(nodes_.size());
  for (const bool upper : {false, true}) {
    tasks.push_back({static_cast<int>(nodes_.size()), parameters_.leaf_passes, daring_ * parameters_.leaf_step,
                     daring_ * parameters_.leaf_loss, candidate});
    child.branch = {candidate.disjunction, upper};
    nodes_.push_back(child);
  }
}

void Tree::solve_leaf(Task& task, double cutoff, const std::function<void(const ByCommodity<Path>&)>& meets) {
  Node& node = nodes_[task.node];
  const std::vector<Branch> branches = branches_of(task.node);
  const std::shared_ptr<const Standing> start = std::exchange(node.standing, nullptr);
  Relaxation relaxation = root_;
  relaxation.restrict_to(branches, closed_at(task.node), start ? &start->point : nullptr);
  relaxation.step_control().scale_limit(node.step_limit);
  relaxation.step_control().set(task.step_share, parameters_.leaf_weight);
  const int refinements = std::exchange(node.refinements, parameters_.most_refinements);  // If it ends here.
  const double before = node.bound.value();
  if (!climb(relaxation, task, cutoff)) return;
  task.has_recovered = relaxation.estimate() >= before;
  const bool climbs = refinements > 0 && refinements < parameters_.most_refinements &&
                      node.bound.value() - before > parameters_.climbing_share * (cutoff - before);
  node.refinements = climbs ? 0 : refinements;
  if (climbs) node.step_limit /= parameters_.refinement_decay;
  meets(heaviest_paths(relaxation.state()));
  const Fixing fixing = fix(relaxation, node, cutoff);
  task.fixed_bound = fixing.bound;
  node.standing = standing_of(relaxation.state(), branches, fixing.closed);
  const DualState& state = relaxation.state();
  if (state.network.has_rules() && (refinements > 0 || node.standing->candidates.empty()))
    task.broken_rows = separate_rules(fractional_point(state, state.all_units()),
                                      {.least_fork_excess = SeparationParameters().least_rule_excess});
}

// The first pass comes before any step: where arcs are newly banned, the support may hold no other path yet.
bool Tree::climb(Relaxation& relaxation, Task& task, double cutoff) {
  Node& node = nodes_[task.node];
  for (int pass = 0;; ++pass) {
    if (deadline_.passed() || !relaxation.exact_pass().routes_all()) return false;
    if (const LowerBound bound = relaxation.bound().value(); bound > node.bound) {
      node.bound = bound;
      if (limits_.proof) node.prices = std::make_shared<const Certificate::Leaf>(leaf_proof(relaxation));
    }
    if (node.bound.value() > closed_length / 2 || instance_.round_up(node.bound.value()) >= cutoff) return false;
    if (pass == task.passes) return true;
    // The allowed loss falls to nothing, so that the last steps only gain.
    const double loss = task.allowed_loss * (1 - pass / std::max(1.0, task.passes - 1.0));
    for (int step = 0; step < parameters_.leaf_steps && !deadline_.passed(); ++step) relaxation.restricted_step(loss);
    task.iterations += parameters_.leaf_steps + 1;
  }
}

Fixing Tree::fix(const Relaxation& relaxation, Node& node, double cutoff) const {
  const double room = cutoff - relaxation.estimate();
  if (room >= parameters_.fixing_progress * node.fixed_room) return {};
  node.fixed_room = room;
  Fixing fixing = fix_links(relaxation, *graphs_, cutoff, deadline_);
  if (fixing.closed.empty()) return {};
  node.closures.push_back(
      {fixing.closed, limits_.proof ? std::make_shared<const Certificate::Leaf>(leaf_proof(relaxation)) : nullptr});
  return fixing;
}

void Tree::add_leaf(int index) {
  const Node& node = nodes_[index];
  leaves_.emplace(node.bound, index);
  proof_size_ += size_of(node.prices);
  if (!node.standing) return;
  holding_.emplace(node.bound, index);
  held_bytes_ += node.standing->bytes();
  while (held_bytes_ > limits_.memory && std::ssize(holding_) > std::int64_t{held_per_branching} * widest_) {
    const int highest = std::prev(holding_.end())->second;
    release(std::prev(holding_.end()));
    nodes_[highest].standing.reset();
  }
}

void Tree::release(std::multimap<LowerBound, int>::iterator holder) {
  held_bytes_ -= nodes_[holder->second].standing->bytes();
  holding_.erase(holder);
}

bool Tree::is_proof_full() const { return proof_size_ >= largest_proof; }

void Tree::drop_proof() {
  limits_.proof = false;
  proof_size_ = 0;
  for (Node& node : nodes_) {
    node.prices.reset();
    for (Closure& closure : node.closures) closure.prices.reset();
  }
}

Certificate::Tree Tree::proof() const {
  ensure(limits_.proof, "a tree that is asked for its proof has kept it");
  Certificate::Tree tree;
  for (int index = 0; index < root_.pool().size(); ++index) tree.cuts.push_back(root_.pool().cut(index).derivation);
  for (std::vector<int> pending{0}; !pending.empty();) {
    const int index = pending.back();
    const Node& node = nodes_[index];
    pending.pop_back();
    for (const Closure& closure : node.closures)
      tree.fixings.push_back({static_cast<int>(tree.nodes.size()), to_numbers(closure.links), *closure.prices});
    if (node.down_child < 0) {
      // An ancestor's prices lack those of the rows that came later.
      Certificate::Leaf leaf = *node.prices;
      const auto rows = std::ranges::count_if(branches_of(index), &Disjunction::is_on_flow, &Branch::disjunction);
      leaf.cut_prices.resize(tree.cuts.size() + rows);
      tree.nodes.emplace_back(std::move(leaf));
      continue;
    }
    const Disjunction& disjunction = nodes_[node.down_child].branch.disjunction;
    tree.closes_arcs = tree.closes_arcs || (!disjunction.is_on_flow() && disjunction.most_below == 0);
    tree.nodes.emplace_back(stated_disjunction(root_.state().network, disjunction));
    pending.insert(pending.end(), {node.down_child + 1, node.down_child});
  }
  return tree;
}

}  // namespace ndcl
