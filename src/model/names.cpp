#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "ndcl/cut_family.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

std::string_view to_string(CutFamily family) {
  constexpr std::array names = {"strong",          "knapsack",     "cover",     "flow-cover",
                                "three-partition", "incompatible", "partition", "rule"};
  return names.at(static_cast<std::size_t>(family));
}

std::string_view to_string(Direction direction) {
  constexpr std::array names = {"one-way", "shared", "duplex"};
  return names.at(static_cast<std::size_t>(direction));
}

Direction parse_direction(std::string_view name) {
  const auto letters = [](std::string_view text) {
    std::string kept;
    for (const unsigned char letter : text) {
      if (letter != '-' && letter != '_' && letter != ' ') kept += static_cast<char>(std::tolower(letter));
    }
    return kept;
  };
  for (const Direction direction : {Direction::one_way, Direction::shared, Direction::duplex}) {
    if (letters(to_string(direction)) == letters(name)) return direction;
  }
  throw InputError(fmt::format("'{}' is not a direction; use one-way, shared or duplex", name));
}

std::string_view to_string(Status status) {
  constexpr std::array names = {"optimal", "feasible", "infeasible", "unknown"};
  return names.at(static_cast<std::size_t>(status));
}

std::string_view to_string(StopReason reason) {
  constexpr std::array names = {"optimal",         "infeasible",  "gap-reached", "time-limit",
                                "iteration-limit", "interrupted", "converged"};
  return names.at(static_cast<std::size_t>(reason));
}

std::set<CutFamily> parse_cut_families(std::string_view list) {
  if (list == "all") return {cut_families.begin(), cut_families.end()};
  std::set<CutFamily> families;
  if (list == "none") return families;
  for (std::size_t begin = 0; begin <= list.size();) {
    const std::size_t end = std::min(list.find(',', begin), list.size());
    std::string_view name = list.substr(begin, end - begin);
    while (name.starts_with(' ')) name.remove_prefix(1);
    const auto* found = std::find_if(cut_families.begin(), cut_families.end(),
                                     [&](CutFamily family) { return to_string(family) == name; });
    if (found == cut_families.end()) {
      throw InputError(
          fmt::format("'{}' is not a cut family; use all, none, or a comma list of strong, knapsack, "
                      "cover, flow-cover, three-partition, incompatible, partition and rule",
                      name));
    }
    families.insert(*found);
    begin = end + 1;
  }
  return families;
}

}  // namespace ndcl
