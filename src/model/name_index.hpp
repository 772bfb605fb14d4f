#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

namespace ndcl {

/// Numbers names from 0, as they first appear. The caller keeps their texts.
///
/// It is one flat table, because std::unordered_map took half the time of reading a large instance.
class NameIndex {
 public:
  explicit NameIndex(std::size_t expected = 0) : slots_(std::bit_ceil(2 * expected + 2)) {}

  /// The name's number. `text_of` gives the text for an earlier number.
  template <class TextOf>
  int number(std::string_view name, const TextOf& text_of) {
    if (2 * static_cast<std::size_t>(size_) >= slots_.size()) grow();
    const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>()(name));
    Slot& slot = probe(hash, [&](const Slot& taken) { return taken.hash == hash && text_of(taken.number) == name; });
    if (slot.number < 0) slot = {hash, size_++};
    return slot.number;
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    int number = -1;
  };

  /// The first slot that is free or matches.
  template <class Matches>
  Slot& probe(std::uint32_t hash, const Matches& matches) {
    for (std::size_t at = hash;; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.number < 0 || matches(slot)) return slot;
    }
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.number >= 0) probe(slot.hash, [](const Slot& /*taken*/) { return false; }) = slot;
    }
  }

  std::vector<Slot> slots_;
  int size_ = 0;
};

/// The index of the first item that has an earlier one's id, or the number of items.
template <class Item>
std::size_t first_repeated_id(const std::vector<Item>& items) {
  NameIndex seen(items.size());
  const auto id_of = [&](std::size_t index) -> std::string_view { return items[index].id; };
  std::size_t index = 0;
  while (index < items.size() && std::cmp_equal(seen.number(id_of(index), id_of), index)) ++index;
  return index;
}

}  // namespace ndcl
