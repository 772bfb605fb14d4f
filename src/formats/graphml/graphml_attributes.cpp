#include "formats/graphml/graphml_attributes.hpp"

namespace ndcl {

std::size_t GraphmlAttributes::declare(std::string_view key, std::string_view name, bool is_for_all) {
  const std::size_t column = column_named(name);
  const auto [entry, added] = by_key_.emplace(key, column);
  if (!added && !is_for_all) entry->second = column;
  return column;
}

std::size_t GraphmlAttributes::column_named(std::string_view name) {
  const auto [entry, added] = by_name_.emplace(name, titles.size());
  if (added) {
    titles.emplace_back(name);
    defaults.emplace_back();
  }
  return entry->second;
}

std::optional<std::size_t> GraphmlAttributes::column_of(std::string_view key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace ndcl
