#include "model/numbers/exact.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

#include "model/numbers/decimal.hpp"

namespace ndcl {

BigInt power_of_ten(int power) {
  BigInt result = 1;
  for (; power >= 18; power -= 18) result *= std::uint64_t{1'000'000'000'000'000'000};
  std::uint64_t rest = 1;
  for (; power > 0; --power) rest *= 10;
  return result * rest;
}

Exact::Exact(double value) {
  const Decimal decimal(std::abs(value));
  digits_ = value < 0 ? -decimal.digits : decimal.digits;
  exponent_ = decimal.exponent;
}

BigInt Exact::scaled(int shift) const {
  const int power = exponent_ + shift;
  return power == 0 ? digits_ : power > 0 ? digits_ * power_of_ten(power) : digits_ / power_of_ten(-power);
}

Exact Exact::rounded_up(const Exact& step) const {
  const int exponent = std::min(exponent_, step.exponent_);
  BigInt steps;
  BigInt rest;
  divide_qr(scaled(-exponent), step.scaled(-exponent), steps, rest);
  return Exact(rest > 0 ? steps + 1 : steps, 0) * step;
}

std::pair<Exact, Exact> Exact::divided_by(const Exact& divisor) const {
  constexpr int least_digits = 25;
  const int shift = least_digits + static_cast<int>(msb(abs(divisor.digits_)) / 3);  // A digit has over 3 bits.
  BigInt whole;
  BigInt rest;
  divide_qr(digits_ * power_of_ten(shift), divisor.digits_, whole, rest);
  const int exponent = exponent_ - divisor.exponent_ - shift;
  const int side = rest.sign() * divisor.digits_.sign();
  return {Exact(whole + std::min(side, 0), exponent), Exact(whole + std::max(side, 0), exponent)};
}

double Exact::nearest() const {
  const std::string digits = digits_.str();
  const std::string text = digits + "e" + std::to_string(exponent_);
  double value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc()) return value;
  return std::ssize(digits) + exponent_ > 0 ? digits_.sign() * std::numeric_limits<double>::max() : 0;
}

double Exact::at_most() const {
  const double value = nearest();
  return Exact(value) > *this ? std::nextafter(value, -std::numeric_limits<double>::infinity()) : value;
}

Exact& Exact::operator+=(const Exact& other) {
  if (other.exponent_ < exponent_) *this = Exact(scaled(-other.exponent_), other.exponent_);
  other.exponent_ == exponent_ ? digits_ += other.digits_ : digits_ += other.scaled(-exponent_);
  return *this;
}

}  // namespace ndcl
