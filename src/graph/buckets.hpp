#pragma once

#include <numeric>
#include <span>
#include <vector>

namespace ndcl {

/// The numbers 0..count-1 grouped by a key, in one array. A negative key leaves a number out.
class Buckets {
 public:
  Buckets() = default;
  template <class KeyOf>
  Buckets(int keys, int count, const KeyOf& key_of) : first_(keys + 2) {
    for (int item = 0; item < count; ++item) {
      if (const int key = key_of(item); key >= 0) ++first_[key + 2];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    items_.resize(first_.back());
    for (int item = 0; item < count; ++item) {
      if (const int key = key_of(item); key >= 0) items_[first_[key + 1]++] = item;
    }
  }

  [[nodiscard]] std::span<const int> operator[](int key) const {
    return {items_.data() + first_[key], items_.data() + first_[key + 1]};
  }
  [[nodiscard]] const std::vector<int>& all() const { return items_; }

 private:
  std::vector<int> first_;
  std::vector<int> items_;
};

}  // namespace ndcl
