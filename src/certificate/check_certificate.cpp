#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "certificate/limited_paths.hpp"
#include "certificate/proven_bound.hpp"
#include "certificate/refusal.hpp"
#include "certificate/tree/branches.hpp"
#include "certificate/unavoidable.hpp"
#include "model/numbers/tolerances.hpp"

namespace ndcl {
namespace proof {
namespace {

bool has_no_price(const Certificate& certificate) {
  return certificate.link_prices.empty() && certificate.cuts.empty() &&
         std::ranges::all_of(certificate.capacity_prices, [](double price) { return price == 0; });
}

/// Sets `negative` if cuts make an arc's length negative.
Proven evaluate(const Root& root, const Certificate& certificate, std::int64_t labels, bool& negative) {
  const Problem& problem = root.problem;
  const Ticks no_design = problem.ceiling() + 1;
  const auto seen = [&](const Lagrangian& lagrangian) { negative = negative || lagrangian.has_negative_length(); };

  seen(root.lagrangian);
  Ticks value = root.lagrangian.value(labels).value_or(no_design);
  // Without prices the value is routing cost alone, so fixed costs can be added to it.
  if (has_no_price(certificate) && value < no_design) value += unavoidable_fixed_cost(problem);
  if (!certificate.tree.nodes.empty())
    value = std::max(value, bound_of(problem, certificate.tree, labels, seen).value_or(no_design));

  Proven proven{.bound = {}, .step = problem.money(problem.step())};
  if (value >= no_design) return proven;
  const Exact bound = problem.money(std::max(value, Ticks(0))).rounded_up(proven.step);
  proven.bound = std::max(Exact(), bound - problem.overcharge());
  return proven;
}

}  // namespace

bool Proven::covers(double claim) const {
  if (!bound || !std::isfinite(claim)) return !bound || claim < 0;
  const Exact excess = Exact(claim) - *bound;
  return excess <= *bound * Exact(tolerance::written_sum) && excess + excess < step;
}

Proven verify(const Instance& instance, const Certificate& certificate) {
  const Root root(instance, certificate);
  const std::optional<double> claim = certificate.lower_bound;
  const auto holds = [&](const Proven& proven) { return !proven.bound || (claim && proven.covers(*claim)); };
  bool negative = false;
  Proven proven = evaluate(root, certificate, usual_labels, negative);
  if (!holds(proven) && instance.has_limits()) proven = evaluate(root, certificate, most_labels, negative);
  if (holds(proven)) return proven;
  const std::string cause =
      claim ? fmt::format("it claims the bound {}, but proves only {}", *claim, proven.bound->at_most())
            : "it claims infeasibility, but does not prove it";
  throw Refusal(cause + (negative ? "; its multipliers make an arc's length negative, which counts against it" : ""));
}

}  // namespace proof

CertificateReport check_certificate(const Instance& instance, const Certificate& certificate) {
  try {
    const std::optional<Exact> bound = proof::verify(instance, certificate).bound;
    return {.proven_bound = bound ? bound->at_most() : std::numeric_limits<double>::infinity()};
  } catch (const proof::Refusal& refusal) {
    return {.refusal = refusal.what()};
  }
}

}  // namespace ndcl
