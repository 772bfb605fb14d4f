#pragma once

#include <vector>

#include "model/index.hpp"

namespace ndcl {

/// A set of indices with constant-time changes and random access.
template <class Id>
class MemberSet {
 public:
  explicit MemberSet(std::size_t size) : places_(size, -1) {}

  [[nodiscard]] const std::vector<Id>& items() const { return items_; }
  [[nodiscard]] bool contains(Id id) const { return places_[static_cast<int>(id)] >= 0; }

  void set(Id id, bool is_member) {
    if (is_member == contains(id)) return;
    int& place = places_[static_cast<int>(id)];
    if (is_member) {
      place = static_cast<int>(items_.size());
      items_.push_back(id);
      return;
    }
    places_[static_cast<int>(items_.back())] = place;
    items_[place] = items_.back();
    items_.pop_back();
    place = -1;
  }

 private:
  std::vector<Id> items_;
  std::vector<int> places_;
};

}  // namespace ndcl
