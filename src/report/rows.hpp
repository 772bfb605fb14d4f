#pragma once

#include <map>
#include <span>
#include <string>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// An instance and a design as the page reads them. page/model.js names the cells.
namespace ndcl {

/// JSON, by index.
using PageRows = std::map<int, std::string>;

/// Only what differs from `before`, so that a thousand scenarios stay small. Null takes a row away.
std::string differing(const PageRows& rows, const PageRows& before);

/// Of the rows that go beyond plain ones.
struct InstanceRows {
  InstanceRows() = default;
  explicit InstanceRows(const Instance& instance);

  PageRows links;   ///< By arc.
  PageRows sites;   ///< By node that is a hub, open or not.
  PageRows limits;  ///< By commodity.
  PageRows trees;   ///< By commodity.
};

struct DesignRows {
  DesignRows() = default;
  /// The cost of one of `paid_hubs`, which are rising, is that of its handling alone.
  DesignRows(const Instance& instance, const Solution& solution, std::span<const int> paid_hubs);

  PageRows arcs;
  PageRows routes;    ///< By commodity.
  PageRows hubs;      ///< By node.
  PageRows unserved;  ///< By commodity.
};

}  // namespace ndcl
