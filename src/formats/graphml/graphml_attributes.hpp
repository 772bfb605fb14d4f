#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ndcl {

/// The attributes that GraphML's keys declare for nodes, for edges or for the graph, as the columns of a table.
/// Keys with one name share a column: networkx declares one for each type of value.
class GraphmlAttributes {
 public:
  /// A key for this domain alone overrides one for all domains with the same id. Returns the column.
  std::size_t declare(std::string_view key, std::string_view name, bool is_for_all);
  /// Adds it if need be.
  std::size_t column_named(std::string_view name);
  [[nodiscard]] std::optional<std::size_t> column_of(std::string_view key) const;

  std::vector<std::string> titles;
  std::vector<std::string> defaults;
  std::size_t offset = 0;  ///< Of the first key.

 private:
  std::map<std::string, std::size_t, std::less<>> by_key_;
  std::map<std::string, std::size_t, std::less<>> by_name_;
};

}  // namespace ndcl
