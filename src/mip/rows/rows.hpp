#pragma once

#include <cstdint>
#include <vector>

#include "model/numbers/decimal.hpp"

// The parts of a mixed-integer program.
namespace ndcl {

/// A letter and up to three indices, written from 1: z_7, x_3_7.
struct Name {
  char letter = 0;
  int first = -1;
  int second = -1;
  int third = -1;
  const char* word = nullptr;  ///< For a rule, in place of the letter: next_3_7.
};

/// An integer variable.
struct Column {
  Name name{};
  double cost = 0;
  std::int64_t least = 0;
  std::int64_t most = 0;
};

struct Term {
  int column = 0;
  double coefficient = 0;
};

enum class Sense { equal, at_most, at_least };

/// No column stands twice in it.
struct Constraint {
  Name name{};
  Sense sense = Sense::equal;
  double right_side = 0;
  std::vector<Term> terms{};
};

struct WholeTerm {
  int column = 0;
  Wide coefficient = 0;
};

/// A row in exact integers, which may be far too large for a solver.
struct WholeRow {
  std::vector<WholeTerm> terms{};
  Wide right_side = 0;

  /// For "terms <= right side": drops the terms that are 0, divides by the greatest common divisor of the others, and
  /// rounds the right side down.
  void reduce();
  /// Whether a solver, within its tolerances, tells a row that is violated by 1 from one that holds.
  [[nodiscard]] bool is_exact_for_solvers() const;
  /// "terms <= right side", divided by a power of two if need be.
  [[nodiscard]] Constraint at_most(Name name) const;
  /// "terms >= right side". If it must be divided, all its numbers are rounded up, which keeps every integer solution.
  [[nodiscard]] Constraint at_least(Name name) const;
};

}  // namespace ndcl
