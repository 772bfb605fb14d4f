#include "formats/columns/formula.hpp"

#include <fmt/format.h>
#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/text_file.hpp"
#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {
namespace {

constexpr std::string_view formula_signs = "+-*/()";
/// Far more than a tariff has. Each operand is looked for up to each later sign, and the digits grow with each.
constexpr std::ptrdiff_t most_formula_signs = 40;

/// A double, and whether no operation so far has rounded it.
struct RoughNumber {
  explicit RoughNumber(Quotient quotient)
      : value(quotient.dividend / quotient.divisor),
        is_exact(quotient.divisor == 1 && value == std::floor(value)),
        is_finite(std::isfinite(value)) {}

  void apply(char sign, const RoughNumber& other) {
    if (sign == '+') value += other.value;
    if (sign == '-') value -= other.value;
    if (sign == '*') value *= other.value;
    if (sign == '/') value = other.value == 0 ? std::numeric_limits<double>::quiet_NaN() : value / other.value;
    is_exact = is_exact && other.is_exact && sign != '/' && std::abs(value) <= limits::magnitude;
    is_finite = is_finite && other.is_finite && std::isfinite(value);
  }

  double value;
  bool is_exact;
  bool is_finite;
};

struct ExactQuotient {
  explicit ExactQuotient(Quotient quotient) : dividend(quotient.dividend), divisor(quotient.divisor) {}

  void apply(char sign, const ExactQuotient& other) {
    is_defined = is_defined && other.is_defined && (sign != '/' || other.dividend != Exact());
    if (sign == '+') dividend = dividend * other.divisor + other.dividend * divisor;
    if (sign == '-') dividend = dividend * other.divisor - other.dividend * divisor;
    if (sign == '*' || sign == '/') dividend = dividend * (sign == '*' ? other.dividend : other.divisor);
    divisor = divisor * (sign == '/' ? other.dividend : other.divisor);
  }

  [[nodiscard]] double rounded(Field field) const {
    if (divisor == Exact(1, 0)) return dividend.nearest();
    const auto [below, above] = dividend.divided_by(divisor);
    if (below == above) return below.nearest();
    const bool is_limit = field == Field::capacity || field == Field::second_capacity ||
                          has_measure(field, Measure::capacity) || (is_time(field) && may_be_unlimited(field));
    if (field == Field::demand || field == Field::second_demand || (is_time(field) && !is_limit))
      return below.at_most();
    return is_limit ? above.at_least() : below.nearest();
  }

  Exact dividend;
  Exact divisor;
  bool is_defined = true;
};

}  // namespace

double rounded_for(Field field, Quotient value) {
  return value.divisor == 1 ? value.dividend : ExactQuotient(value).rounded(field);
}

class Formula::Parser {
 public:
  Parser(std::string_view text, const FindOperand& find, const std::function<std::string(std::string_view)>& unknown)
      : rest_(text), find_(find), unknown_(unknown) {}

  std::vector<Step> parse() {
    const auto is_sign = [](char letter) { return formula_signs.find(letter) != std::string_view::npos; };
    if (std::ranges::count_if(rest_, is_sign) > most_formula_signs)
      throw InputError(fmt::format("a formula may have at most {} signs and brackets", most_formula_signs));
    read_sum();
    if (!rest_.empty()) throw InputError(fmt::format("expected + - * or / before {}", excerpt(rest_)));
    return std::move(steps_);
  }

 private:
  /// 0 if the next sign is none of these.
  char take(std::string_view signs) {
    rest_ = trimmed(rest_);
    if (rest_.empty() || signs.find(rest_.front()) == std::string_view::npos) return 0;
    const char sign = rest_.front();
    rest_.remove_prefix(1);
    return sign;
  }

  void read_sum() {
    read_product();
    while (const char sign = take("+-")) {
      read_product();
      steps_.push_back({sign});
    }
  }

  void read_product() {
    read_factor();
    while (const char sign = take("*/")) {
      read_factor();
      steps_.push_back({sign});
    }
  }

  void read_factor() {
    for (std::size_t end = rest_.size(); end != std::string_view::npos && end > 0;
         end = rest_.find_last_of(formula_signs, end - 1)) {
      if (const std::optional<Operand> operand = find_(trimmed(rest_.substr(0, end)))) {
        steps_.push_back({0, *operand});
        rest_.remove_prefix(end);
        return;
      }
    }
    if (take("(") != 0) {
      read_sum();
      if (take(")") == 0) throw InputError("a bracket is not closed");
    } else if (take("-") != 0) {
      steps_.emplace_back();
      read_factor();
      steps_.push_back({'-'});
    } else if (rest_.empty() || formula_signs.find(rest_.front()) != std::string_view::npos) {
      throw InputError(fmt::format("a heading or a number is missing {}",
                                   rest_.empty() ? "at the end" : "before " + excerpt(rest_)));
    } else {
      throw InputError(unknown_(trimmed(rest_.substr(0, rest_.find_first_of("+*/")))));
    }
  }

  std::string_view rest_;
  const FindOperand& find_;
  const std::function<std::string(std::string_view)>& unknown_;
  std::vector<Step> steps_;
};

Formula::Formula(std::string_view text, const FindOperand& find,
                 const std::function<std::string(std::string_view)>& unknown)
    : steps_(Parser(text, find, unknown).parse()) {}

Formula::Formula(std::span<const std::size_t> columns, Quotient factor)
    : steps_{{0, {.number = factor.dividend}}, {0, {.number = factor.divisor}}, {'/'}} {
  for (const std::size_t column : columns)
    steps_.insert(steps_.end(), {{0, {Operand::Kind::column, 0, column}}, {'*'}});
}

std::vector<std::size_t> Formula::columns() const {
  std::vector<std::size_t> found;
  for (const Step& step : steps_) {
    if (step.operand.kind == Operand::Kind::column) found.push_back(step.operand.column);
  }
  return found;
}

std::vector<double> Formula::numbers() const {
  std::vector<double> found;
  for (const Step& step : steps_) {
    if (step.sign == 0 && step.operand.kind == Operand::Kind::number) found.push_back(step.operand.number);
  }
  return found;
}

bool Formula::has_distance() const {
  return std::ranges::any_of(steps_, [](const Step& step) { return step.operand.kind == Operand::Kind::distance; });
}

template <class Number>
Number Formula::compute(std::span<const Quotient> cells, double distance) const {
  boost::container::small_vector<Number, 4> stack;
  auto cell = cells.begin();
  for (const auto& [sign, operand] : steps_) {
    if (sign != 0) {
      stack[stack.size() - 2].apply(sign, stack.back());
      stack.pop_back();
    } else if (operand.kind == Operand::Kind::column) {
      stack.emplace_back(*cell++);
    } else {
      stack.emplace_back(Quotient{operand.kind == Operand::Kind::distance ? distance : operand.number});
    }
  }
  return stack.back();
}

std::optional<double> Formula::value(Field field, std::span<const Quotient> cells, double distance) const {
  const auto rough = compute<RoughNumber>(cells, distance);
  if (std::isnan(rough.value)) return std::nullopt;
  if (rough.is_exact || !rough.is_finite || (steps_.size() == 1 && cells.empty())) return rough.value;
  const auto exact = compute<ExactQuotient>(cells, distance);
  return exact.is_defined ? std::optional(exact.rounded(field)) : std::nullopt;
}

}  // namespace ndcl
