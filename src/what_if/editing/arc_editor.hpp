#pragma once

#include <map>
#include <vector>

#include "ndcl/scenario.hpp"
#include "what_if/editing/edited_rows.hpp"

namespace ndcl {

/// The sizes of which an arc must have a unit. `any_size` stands alone, and only where there is a choice.
using Forced = std::vector<int>;
inline constexpr int any_size = -1;

/// Makes the changes to arcs and their sizes. Both keep their indices. Its members throw InputError.
class ArcEditor {
 public:
  /// `forced` is by arc.
  ArcEditor(EditedRows<Arc>& arcs, std::map<int, Forced>& forced) : arcs_(arcs), forced_(forced) {}

  void add(const Change& change, int tail, int head);
  /// Any other change whose target is an arc.
  void make(const Change& change);
  /// Closes the arcs at these nodes.
  void close_at(const std::vector<bool>& nodes);

  /// After the last change.
  void finish();

 private:
  void make(const Change& change, int index);
  void close(int index);
  void force(const Change& change, int index);
  [[nodiscard]] Size new_size(const Change& change) const;

  EditedRows<Arc>& arcs_;
  std::map<int, Forced>& forced_;
};

}  // namespace ndcl
