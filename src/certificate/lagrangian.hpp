#pragma once

#include <limits>
#include <map>
#include <vector>

#include "certificate/inequality.hpp"

namespace ndcl::proof {

using Real = long double;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// How often an arc may be built.
struct Units {
  std::int64_t least = 0;
  std::int64_t most = 0;
};

std::vector<Units> all_units(const Instance& instance);
/// A refusal names the cut by `label` and its number.
std::vector<Inequality> rebuild_all(const Instance& instance, const std::vector<Derivation>& cuts, const char* label);

/// The Lagrangian function at a certificate's multipliers. It throws Refusal if they prove nothing.
class Lagrangian {
 public:
  Lagrangian(const Instance& instance, const Certificate& certificate);
  /// Over the designs with these units. It keeps no cuts().
  Lagrangian(const Instance& instance, const Certificate::Leaf& leaf, const std::vector<Inequality>& cuts,
             std::vector<Units> units);

  /// Less an allowance for round-off. Infinite if a commodity has no path.
  [[nodiscard]] double value() const;
  /// The value, given the sum of count * shortest path.
  [[nodiscard]] double value(Real paths) const;

  /// The length of an arc for each unit of scaled load, before tolls.
  [[nodiscard]] Real rate(int arc) const;
  /// By arc: the commodity's link prices and the cuts' flow terms.
  [[nodiscard]] const std::map<int, Real>& tolls(int commodity) const { return tolls_[commodity]; }
  /// By commodity.
  [[nodiscard]] const std::map<int, double>& links(int arc) const { return links_[arc]; }
  /// Whether the priced copies overfill an arc that can be built only once, so that its income is a knapsack.
  [[nodiscard]] bool packs(int arc) const;
  /// The most that one unit of the arc can collect in link prices.
  [[nodiscard]] Real link_income(int arc) const { return incomes_[arc]; }
  /// What one unit of the arc adds to the Lagrangian.
  [[nodiscard]] Real reduced_cost(int arc) const;
  [[nodiscard]] const std::vector<Inequality>& cuts() const { return cuts_; }

 private:
  Lagrangian(const Instance& instance, const std::vector<double>& capacity_prices,
             const std::vector<Certificate::LinkPrice>& link_prices, std::vector<Units> units);

  void relax(const Inequality& row, double price);
  void require_lengths() const;
  [[nodiscard]] Real length(int commodity, int arc) const;
  [[nodiscard]] Real find_income(int arc) const;

  const Instance& instance_;
  const std::vector<double>& capacity_prices_;
  std::vector<Units> units_;
  std::vector<std::map<int, double>> links_;
  std::vector<Real> incomes_;
  std::vector<Real> rebates_;  ///< What the cuts take off each arc's fixed cost.
  std::vector<std::map<int, Real>> tolls_;
  std::vector<Inequality> cuts_;
  Real cut_value_ = 0;
  Real cut_magnitude_ = 0;
};

}  // namespace ndcl::proof
