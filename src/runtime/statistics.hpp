#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/solution.hpp"

namespace ndcl {

/// What the parts of the engine have done, in the order in which each first came up. It is for one thread.
class Statistics {
 public:
  /// The row of this part, which stays valid until the next call.
  Activity& of(std::string_view kind, std::string_view name) {
    const auto is_it = [&](const Activity& row) { return row.kind == kind && row.name == name; };
    const auto found = std::ranges::find_if(rows_, is_it);
    return found != rows_.end() ? *found : rows_.emplace_back(Activity{std::string(kind), std::string(name)});
  }

  void add(const Activity& more) {
    Activity& sum = of(more.kind, more.name);
    sum.seconds += more.seconds;
    sum.tries += more.tries;
    sum.successes += more.successes;
    sum.gain += more.gain;
  }

  void add(const Statistics& more) {
    for (const Activity& row : more.rows_) add(row);
  }

  [[nodiscard]] const std::vector<Activity>& rows() const { return rows_; }

 private:
  std::vector<Activity> rows_;
};

}  // namespace ndcl
