#pragma once

#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace ndcl {

/// The first `count` indices of one kind, grouped by an index of another kind, in one array. Either may be a plain
/// int. A key that names nothing leaves its item out.
template <class Key, class Item>
class Buckets {
 public:
  Buckets() = default;
  template <class KeyOf>
  Buckets(int keys, int count, const KeyOf& key_of) : first_(keys + 2) {
    const auto key_number = [&](int item) {
      const Key key = key_of(Item(item));
      return static_cast<int>(key);
    };
    for (int item = 0; item < count; ++item) {
      if (const int key = key_number(item); key >= 0) ++first_[key + 2];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    items_.resize(first_.back());
    for (int item = 0; item < count; ++item) {
      if (const int key = key_number(item); key >= 0) items_[first_[key + 1]++] = Item(item);
    }
  }

  /// For items that may have several keys: one pair for each.
  Buckets(int keys, const std::vector<std::pair<Key, Item>>& pairs)
      : Buckets(keys, static_cast<int>(pairs.size()), [&](Item at) { return pairs[static_cast<int>(at)].first; }) {
    for (Item& item : items_) item = pairs[static_cast<int>(item)].second;
  }

  [[nodiscard]] std::span<const Item> operator[](Key key) const {
    return {items_.data() + first_[static_cast<int>(key)], items_.data() + first_[static_cast<int>(key) + 1]};
  }
  /// In the order of their keys.
  [[nodiscard]] const std::vector<Item>& all() const { return items_; }

 private:
  std::vector<int> first_;
  std::vector<Item> items_;
};

}  // namespace ndcl
