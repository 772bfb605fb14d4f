#pragma once

#include <map>
#include <set>
#include <vector>

#include "formats/tntp/tntp_lines.hpp"

namespace ndcl::tntp {

struct Link {
  Place place;
  std::size_t row = 0;  ///< From 1, among all the links of the file.
  NodeNumber from = 0;
  NodeNumber to = 0;
  double time = 0;
};

struct Network {
  [[nodiscard]] bool bars_transit(NodeNumber node) const {
    return static_cast<double>(node) < first_through || connected_zones.contains(node);
  }

  std::vector<Link> links;            ///< Those that can be driven.
  std::map<NodeNumber, Place> nodes;  ///< The ends of all links, and where each is first named.
  double first_through = 0;
  std::set<NodeNumber> connected_zones;  ///< Those whose links have neither a length nor a time.
};

/// Reads a network file, and warns of what it leaves out or assumes.
Network read_network(const Source& source, const ReadOptions& options);

}  // namespace ndcl::tntp
