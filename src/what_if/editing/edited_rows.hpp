#pragma once

#include <map>
#include <utility>
#include <vector>

namespace ndcl {

/// An instance's nodes, arcs or commodities with some changed or added. It holds only those, so the instance must
/// outlive it.
template <class Row>
class EditedRows {
 public:
  explicit EditedRows(const std::vector<Row>& base) : base_(&base), size_(static_cast<int>(base.size())) {}

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const Row& operator[](int index) const {
    const auto found = changed_.find(index);
    return found == changed_.end() ? (*base_)[index] : found->second;
  }
  /// By index, with the added ones.
  [[nodiscard]] const std::map<int, Row>& changed() const { return changed_; }
  [[nodiscard]] std::vector<Row> all() const {
    std::vector<Row> rows = *base_;
    rows.resize(size_);
    for (const auto& [index, row] : changed_) rows[index] = row;
    return rows;
  }

  Row& change(int index) {
    const auto found = changed_.find(index);
    return found == changed_.end() ? changed_.emplace(index, (*base_)[index]).first->second : found->second;
  }
  void add(Row row) { changed_.emplace(size_++, std::move(row)); }

 private:
  const std::vector<Row>* base_;
  int size_;
  std::map<int, Row> changed_;
};

}  // namespace ndcl
