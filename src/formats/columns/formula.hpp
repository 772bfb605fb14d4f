#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "formats/records/schema.hpp"

namespace ndcl {

/// 50 minutes are 50/60 of an hour, and no decimal near that.
struct Quotient {
  double dividend = 0;
  double divisor = 1;
};

/// The quotient as a value of the field. One without an end is rounded down if it counts towards a limit, and up if it
/// is one, so that what meets its limit exactly still does.
double rounded_for(Field field, Quotient value);

/// Sums, differences, products and quotients of columns, numbers and a row's distance, computed exactly.
class Formula {
 public:
  struct Operand {
    enum class Kind { number, column, distance };
    Kind kind = Kind::number;
    double number = 0;
    std::size_t column = 0;
  };
  /// None for a text that is no operand.
  using FindOperand = std::function<std::optional<Operand>(std::string_view)>;

  /// A heading may hold brackets and signs itself, so each operand is the longest text that `find` knows. Throws
  /// InputError with the cause alone; for a text that is no operand, that is `unknown`'s.
  Formula(std::string_view text, const FindOperand& find, const std::function<std::string(std::string_view)>& unknown);
  /// The product of the columns and the factor.
  Formula(std::span<const std::size_t> columns, Quotient factor);
  /// The distance alone.
  Formula() : steps_{{0, {Operand::Kind::distance}}} {}

  /// In the order in which value() takes their cells.
  [[nodiscard]] std::vector<std::size_t> columns() const;
  [[nodiscard]] std::vector<double> numbers() const;
  [[nodiscard]] bool has_distance() const;
  [[nodiscard]] bool is_distance() const { return steps_.size() == 1 && has_distance(); }

  /// Rounded once, as by rounded_for(). None if it divides by 0, or has no meaning with an infinite cell.
  [[nodiscard]] std::optional<double> value(Field field, std::span<const Quotient> cells, double distance = 0) const;

 private:
  /// In postfix order.
  struct Step {
    char sign = 0;  ///< One of + - * /, or 0 for an operand.
    Operand operand{};
  };
  class Parser;

  template <class Number>
  Number compute(std::span<const Quotient> cells, double distance) const;

  std::vector<Step> steps_;
};

}  // namespace ndcl
