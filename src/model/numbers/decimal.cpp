#include "model/numbers/decimal.hpp"

#include <array>
#include <charconv>

namespace ndcl {

void Decimal::read_shortest(double value) {
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific).ptr;
  const char* at = text.data();
  int length = 0;
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    digits = 10 * digits + (*at - '0');
    ++length;
  }
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, exponent);
  exponent -= length - 1;
}

Wide Decimal::widely_scaled(int shift, Wide most) const {
  Wide value = digits;
  for (int power = exponent + shift; power > 0 && value <= most; --power) value *= 10;
  for (int power = exponent + shift; power < 0 && value > 0; ++power) value /= 10;
  return std::min(value, most);
}

}  // namespace ndcl
