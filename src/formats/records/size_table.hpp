#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/records/stated_size.hpp"

namespace ndcl {

inline constexpr std::string_view all_arcs = "*";
/// The id of a row without numbers, which keeps the rows for all arcs away from its own.
inline constexpr std::string_view no_size = "none";

/// The rows of sizes.csv, by the arc that they name.
class SizeTable {
 public:
  void add(const Record& record);

  [[nodiscard]] bool empty() const { return targets_.empty(); }
  [[nodiscard]] bool prices_by_length() const { return prices_by_length_; }

  /// Finds the arcs that the rows name. All arcs must have their ids.
  void resolve(const std::vector<Arc>& arcs, const ReadOptions& options);
  /// Gives an arc the rows of another, unless it has its own.
  void share_rows(std::size_t from, std::size_t to);
  /// The arc's own rows and those for all arcs, in the table's order; an own row replaces the other of its id.
  /// None if no row applies.
  [[nodiscard]] std::optional<std::vector<const StatedSize*>> sizes_of(std::size_t arc) const;

 private:
  struct Target {
    std::string name;
    Place first;
    std::vector<const StatedSize*> rows{};
    bool is_exempt = false;
  };

  void warn_of_lookalikes(const ReadOptions& options) const;

  std::deque<StatedSize> rows_;
  std::deque<Target> targets_;
  std::unordered_map<std::string, Target*> by_name_;
  std::vector<const Target*> by_arc_;
  const Target* catalogue_ = nullptr;  ///< The rows for all arcs.
  bool prices_by_length_ = false;
};

}  // namespace ndcl
