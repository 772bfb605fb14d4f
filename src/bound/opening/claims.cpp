#include "bound/opening/claims.hpp"

#include <algorithm>

namespace ndcl {
namespace {

constexpr int most_alpha_tries = 8;
constexpr double near_enough = 1.0001;

/// alpha + sum of max(0, price - share * alpha), which is convex in alpha.
struct Income {
  Income(std::span<const Claim> claims, double at) : alpha(at), value(at) {
    for (const Claim& claim : claims) {
      if (claim.price <= claim.share * alpha) continue;
      value += claim.price - claim.share * alpha;
      slope -= claim.share;
    }
  }

  double alpha;
  double value;
  double slope = 1;
};

}  // namespace

// Newton's method comes down from the fixed cost. If it passes the least income, that is where the capacity runs out.
double settle_claims(std::span<Claim> claims, double fixed_cost) {
  Income income(claims, fixed_cost);
  for (int tries = 0;
       tries < most_alpha_tries && income.value > near_enough * fixed_cost && income.slope > 0 && income.alpha > 0;
       ++tries)
    income = Income(claims, std::max(0.0, income.alpha - (income.value - fixed_cost) / income.slope));
  if (income.slope < 0) {
    std::ranges::sort(claims, std::greater<>(), [](const Claim& claim) { return claim.price / claim.share; });
    double filled = 0;
    const auto last = std::ranges::find_if(claims, [&](const Claim& claim) { return (filled += claim.share) >= 1; });
    if (last != claims.end()) income = Income(claims, last->price / last->share);
  }
  const double factor = income.value > fixed_cost ? fixed_cost / income.value : 1;
  for (Claim& claim : claims) claim.price = factor * (claim.price - claim.share * income.alpha);
  return factor * income.alpha;
}

}  // namespace ndcl
