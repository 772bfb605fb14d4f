#include "cuts/odd_sums.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <utility>

namespace ndcl {
namespace {

constexpr int word_bits = 64;

/// Rows as bits, with the heaviest column first and the right side last.
class ParityMatrix {
 public:
  ParityMatrix(const std::vector<ParityRow>& rows, const std::vector<double>& weights)
      : weights_(weights),
        order_(weights.size()),
        columns_(static_cast<int>(weights.size())),
        words_(columns_ / word_bits + 1),
        rows_(static_cast<int>(rows.size())),
        bits_(rows.size() * words_) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater<>(), [&](int column) { return weights[column]; });
    std::vector<int> place(weights.size());
    for (int at = 0; at < columns_; ++at) place[order_[at]] = at;
    for (int row = 0; row < rows_; ++row) {
      for (const int column : rows[row].columns) flip(row, place[column]);
      if (rows[row].odd) flip(row, columns_);
    }
  }

  /// Gauss-Jordan elimination, which leaves each heavy column in one row only. Returns its work.
  double eliminate() {
    double work = 0;
    for (int column = 0, done = 0; column < columns_ && done < rows_; ++column) {
      work += rows_;
      int pivot = done;
      while (pivot < rows_ && !has(pivot, column)) ++pivot;
      if (pivot == rows_) continue;
      if (pivot != done) std::swap_ranges(&word(pivot, 0), &word(pivot, 0) + words_, &word(done, 0));
      for (int row = 0; row < rows_; ++row) {
        if (row == done || !has(row, column)) continue;
        for (int at = column / word_bits; at < words_; ++at) word(row, at) ^= word(done, at);
        work += 2 + words_ / 2.0;
      }
      ++done;
    }
    return work;
  }

  [[nodiscard]] bool is_odd(int row) const { return has(row, columns_); }

  /// The weight of the row's odd columns, or anything from `limit` on if it is more.
  [[nodiscard]] double weight(int row, double limit) const {
    double sum = 0;
    for_each_column(row, [&](int column) { return (sum += weights_[column]) < limit; });
    return sum;
  }

  [[nodiscard]] std::vector<int> columns(int row) const {
    std::vector<int> odd;
    for_each_column(row, [&](int column) {
      odd.push_back(column);
      return true;
    });
    return odd;
  }

 private:
  std::uint64_t& word(int row, int at) { return bits_[static_cast<std::size_t>(row) * words_ + at]; }
  [[nodiscard]] std::uint64_t word(int row, int at) const { return bits_[static_cast<std::size_t>(row) * words_ + at]; }
  [[nodiscard]] bool has(int row, int place) const {
    return (word(row, place / word_bits) >> place % word_bits & 1U) != 0;
  }
  void flip(int row, int place) { word(row, place / word_bits) ^= std::uint64_t{1} << place % word_bits; }

  /// Goes on while `visit` returns true.
  template <class Visit>
  void for_each_column(int row, const Visit& visit) const {
    for (int at = 0; at < words_; ++at) {
      for (std::uint64_t left = word(row, at); left != 0; left &= left - 1) {
        const int place = at * word_bits + std::countr_zero(left);
        if (place == columns_ || !visit(order_[place])) return;
      }
    }
  }

  const std::vector<double>& weights_;
  std::vector<int> order_;
  int columns_;
  int words_;
  int rows_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace

std::vector<std::vector<int>> light_odd_sums(const std::vector<ParityRow>& rows, const std::vector<double>& weights,
                                             double limit, double& work) {
  ParityMatrix matrix(rows, weights);
  work += 50.0 * static_cast<double>(weights.size() + rows.size()) + matrix.eliminate();
  std::vector<std::pair<double, int>> light;
  for (int row = 0; row < std::ssize(rows); ++row) {
    if (!matrix.is_odd(row)) continue;
    if (const double weight = matrix.weight(row, limit); weight < limit) light.emplace_back(weight, row);
  }
  std::ranges::sort(light);
  std::vector<std::vector<int>> sums;
  sums.reserve(light.size());
  for (const auto& [weight, row] : light) sums.push_back(matrix.columns(row));
  return sums;
}

}  // namespace ndcl
