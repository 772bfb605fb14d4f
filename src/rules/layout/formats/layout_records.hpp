#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/records/record.hpp"

namespace ndcl {

/// Collects the groups, one record for each member, and the ban on crossings. The options have their say at the end.
class LayoutRecords {
 public:
  explicit LayoutRecords(const ReadOptions& options) : options_(options) {}

  void add_member(const Record& record);
  /// From a text such as "true".
  void state_no_crossings(std::string_view text, const Place& place);

  /// Once the nodes and the arcs are complete. `network` is blamed for an option that does not suit it.
  [[nodiscard]] Layout finish(const std::vector<Node>& nodes, const std::vector<Arc>& arcs,
                              const std::string& network) const;

 private:
  struct Member {
    std::string name;
    Place place;
  };
  struct StatedGroup {
    std::string id;
    Place place;
    std::optional<std::int64_t> max_open{};
    std::vector<Member> arcs{};
    std::vector<Member> hubs{};
  };

  const ReadOptions& options_;
  std::vector<StatedGroup> groups_;
  std::unordered_map<std::string, std::size_t> places_;
  bool no_crossings_ = false;
};

}  // namespace ndcl
