#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "formats/records/node_names.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

// The nodes, arcs, commodities and sizes that a change names. `kind` is the word for one of them.
namespace ndcl {

/// -1 if there is none.
template <class Item>
int find_row(const std::vector<Item>& items, const std::string& id) {
  auto found = std::ranges::find(items, id, &Item::id);
  if (found == items.end())
    found = std::ranges::find(items, canonical_name(id), [](const Item& item) { return canonical_name(item.id); });
  return found == items.end() ? -1 : static_cast<int>(found - items.begin());
}

template <class Item>
int named_row(const std::vector<Item>& items, const std::string& id, const char* kind,
              const std::string& owner = "the instance") {
  if (const int index = find_row(items, id); index >= 0) return index;
  throw InputError(fmt::format("{} has no {} {}{}", owner, kind, excerpt(id),
                               items.empty() ? "" : "; the nearest id is " + excerpt(nearest_name(id, items))));
}

inline std::vector<int> all_rows(std::size_t count) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// `id` may be "*".
template <class Item>
std::vector<int> target_rows(const std::vector<Item>& items, const std::string& id, const char* kind) {
  return id == "*" ? all_rows(items.size()) : std::vector{named_row(items, id, kind)};
}

/// `field` is where the change gives the id.
template <class Item>
std::string new_id(const std::vector<Item>& items, const std::string& wanted, const char* kind,
                   const char* field = "target") {
  std::string id = wanted.empty() ? std::to_string(items.size() + 1) : wanted;
  if (id != "*" && std::ranges::find(items, id, &Item::id) == items.end()) return id;
  throw InputError(fmt::format("{} is taken; give the new {} an id of its own as the {}", excerpt(id), kind, field));
}

}  // namespace ndcl
