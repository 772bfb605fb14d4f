#pragma once

// GCC 12 reports these falsely inside Boost's integers.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif
#include <boost/multiprecision/cpp_int.hpp>
#pragma GCC diagnostic pop

#include <compare>
#include <utility>

namespace ndcl {

/// An integer of any size. Up to 256 bits it needs no allocation.
using BigInt =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<256>, boost::multiprecision::et_off>;

BigInt power_of_ten(int power);

/// A decimal number of any size and precision: digits * 10^exponent.
class Exact {
 public:
  Exact() = default;
  explicit Exact(BigInt digits, int exponent) : digits_(std::move(digits)), exponent_(exponent) {}
  /// The shortest decimal that reads back as this finite double.
  explicit Exact(double value);

  /// The number times 10^shift, rounded towards zero.
  [[nodiscard]] BigInt scaled(int shift) const;
  /// The least multiple of a positive step that is at least this number.
  [[nodiscard]] Exact rounded_up(const Exact& step) const;

  /// Two numbers that enclose the quotient, with more digits than a double has. They are equal if it is one of them.
  /// The divisor must not be 0.
  [[nodiscard]] std::pair<Exact, Exact> divided_by(const Exact& divisor) const;

  [[nodiscard]] double nearest() const;
  /// The greatest double whose shortest decimal is no more than this number: how a lower bound is written.
  [[nodiscard]] double at_most() const;
  [[nodiscard]] double at_least() const { return -(Exact() - *this).at_most(); }

  Exact& operator+=(const Exact& other);
  friend Exact operator+(Exact one, const Exact& other) { return one += other; }
  friend Exact operator-(const Exact& one, const Exact& other) { return one + Exact(-other.digits_, other.exponent_); }
  friend Exact operator*(const Exact& one, const Exact& other) {
    return Exact(one.digits_ * other.digits_, one.exponent_ + other.exponent_);
  }
  friend std::strong_ordering operator<=>(const Exact& one, const Exact& other) {
    return (one - other).digits_.sign() <=> 0;
  }
  friend bool operator==(const Exact& one, const Exact& other) { return (one - other).digits_.is_zero(); }

 private:
  BigInt digits_;
  int exponent_ = 0;
};

}  // namespace ndcl
