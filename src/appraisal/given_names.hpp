#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "appraisal/given_table.hpp"

namespace ndcl {

/// Rows by their ids. A name may differ from an id in letter case, accents or blanks, if that leaves one choice.
class LooseIds {
 public:
  template <class Item>
  explicit LooseIds(const std::vector<Item>& items) {
    ids_.reserve(items.size());
    for (const Item& item : items) ids_.push_back(item.id);
    for (int row = 0; row < std::ssize(ids_); ++row) exact_.emplace(ids_[row], row);
  }

  /// -1 if there is none.
  int find(std::string_view name);

 private:
  std::vector<std::string_view> ids_;
  std::unordered_map<std::string_view, int> exact_;
  std::unordered_map<std::string, int> loose_;  ///< Made when a name first needs it.
};

/// One step of a route, or one open arc, as a row names it.
struct NamedStep {
  int arc = -1;  ///< -1 if there is none; then the ends may still be known.
  int from = -1;
  int to = -1;
};

/// Finds in the instance what a table's rows name. What it lacks is -1, and is noted once, with its file and line.
class GivenNames {
 public:
  GivenNames(const Instance& instance, const ReadOptions& options, std::vector<std::string>& unknown);

  int node(const GivenTable& row, std::string_view name);
  int commodity(const GivenTable& row, std::string_view name);
  /// The nodes of a list such as "A > B > C".
  std::vector<int> nodes(const GivenTable& row, GivenColumn column);
  /// From the columns `arc`, `from` and `to`. Where they disagree, the nodes count.
  NamedStep step(const GivenTable& row);
  /// The arcs on which one can travel from one node to the other.
  [[nodiscard]] std::span<const int> arcs_between(int from, int to) const;

  void note_unknown(const Source& source, std::size_t offset, const std::string& cause);
  /// Once for each `topic`.
  void warn(const Source& source, std::size_t offset, std::string_view topic, const std::string& cause);
  [[nodiscard]] std::string describe_no_arc(int from, int to) const;

 private:
  const Instance& instance_;
  const ReadOptions& options_;
  std::vector<std::string>& unknown_;
  LooseIds nodes_;
  LooseIds arcs_;
  LooseIds commodities_;
  std::map<std::pair<int, int>, std::vector<int>> between_;
  std::set<std::string, std::less<>> said_;
};

/// The parts between the separators, trimmed.
std::vector<std::string_view> parts_of(std::string_view text, std::string_view separator);

}  // namespace ndcl
