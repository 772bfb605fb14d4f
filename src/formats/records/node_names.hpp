#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace ndcl {

/// Equal for two spellings of one name: composed or decomposed accents, and 12 or 12.0.
std::string canonical_name(std::string_view name);

/// Also equal for names that differ only in letter case, width, accents, blanks or a final period.
std::string folded_name(std::string_view name);

/// Also equal for names that spell one number, such as 1.50 and 1.5, or a postcode with and without its first zero.
std::string lookalike_key(std::string_view name);

/// Gives a pair of nodes an id such as Aachen-Bonn, which no other pair gets.
class PairIds {
 public:
  std::string of(std::string_view one, std::string_view other);

 private:
  std::unordered_set<std::string> taken_;
};

/// Whether the word is one of these, each of which stands between blanks.
bool is_among(std::string_view word, std::string_view words);

/// The edits that lead from one folded name to the other, within their first letters.
std::size_t name_distance(std::string_view one, std::string_view other);

/// The id that the fewest edits lead to. There must be an item.
template <class Item>
const std::string& nearest_name(std::string_view name, const std::vector<Item>& items) {
  const std::string wanted = folded_name(name);
  std::vector<std::size_t> edits;
  edits.reserve(items.size());
  for (const Item& item : items) edits.push_back(name_distance(wanted, folded_name(item.id)));
  return items[std::min_element(edits.begin(), edits.end()) - edits.begin()].id;
}

}  // namespace ndcl
