#pragma once

#include <map>
#include <optional>
#include <vector>

#include "what_if/editing/arc_editor.hpp"

namespace ndcl {

struct Edited {
  Instance instance;
  std::vector<Forced> forced;  ///< By arc.
};

/// A scenario's changes, made to the rows of an instance that must outlive it. The numbers are not yet validated.
struct Edit {
  /// Throws InvalidRow for the change at fault.
  Edit(const Instance& instance, const Scenario& changes);

  /// Throws InvalidRow, for the last change, if the rows make no instance.
  [[nodiscard]] Edited whole() const;
  /// Whether the base has a rule, or a change has added one.
  [[nodiscard]] bool has_rules() const;

  const Instance& base;
  std::string name;
  std::size_t last_change = 0;
  EditedRows<Node> nodes;
  EditedRows<Arc> arcs;
  EditedRows<Commodity> commodities;
  std::map<int, Forced> forced;  ///< By arc.
  std::optional<Splitting> splitting;
  Layout layout;
};

}  // namespace ndcl
