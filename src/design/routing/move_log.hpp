#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/index.hpp"

namespace ndcl {

/// The moves that one worker has accepted, in a form that another can repeat or that it can take back.
class MoveLog {
 public:
  /// A subpath of some copies, and what took its place. Replicas number the pieces of a divisible commodity
  /// differently, so for that it holds the two whole paths.
  struct Replacement {
    CommodityId commodity{};
    std::int64_t copies = 0;
    int old_begin = 0;
    int new_begin = 0;
    int end = 0;
  };
  /// More units of a size that vehicles rule.
  struct UnitChange {
    VariableId size{};
    std::int64_t loaded = 0;
    std::int64_t empty = 0;
  };
  struct Entry {
    int begin = 0;  ///< Its replacements.
    int end = 0;
    double threshold = 0;  ///< The move was to be accepted up to this change of cost.
    int units_begin = 0;
    int units_end = 0;
  };

  void add_replacement(CommodityId commodity, std::int64_t copies, std::span<const ArcId> dropped,
                       std::span<const ArcId> added) {
    const auto append = [&](std::span<const ArcId> arcs) {
      arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
      return static_cast<int>(arcs_.size());
    };
    replacements_.push_back({commodity, copies, static_cast<int>(arcs_.size()), append(dropped), append(added)});
  }
  void add_units(UnitChange change) { units_.push_back(change); }
  /// Makes one move of the replacements and the units since the last.
  void end_move(double threshold) {
    const Entry last = entries_.empty() ? Entry{} : entries_.back();
    entries_.push_back(
        {last.end, static_cast<int>(replacements_.size()), threshold, last.units_end, static_cast<int>(units_.size())});
  }
  void clear() {
    entries_.clear();
    replacements_.clear();
    arcs_.clear();
    units_.clear();
  }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] std::span<const Replacement> replacements() const { return replacements_; }
  [[nodiscard]] std::span<const Replacement> replacements(const Entry& entry) const {
    return {replacements_.data() + entry.begin, replacements_.data() + entry.end};
  }
  [[nodiscard]] std::span<const UnitChange> units(const Entry& entry) const {
    return {units_.data() + entry.units_begin, units_.data() + entry.units_end};
  }
  [[nodiscard]] std::span<const ArcId> dropped(const Replacement& one) const {
    return {arcs_.data() + one.old_begin, arcs_.data() + one.new_begin};
  }
  [[nodiscard]] std::span<const ArcId> added(const Replacement& one) const {
    return {arcs_.data() + one.new_begin, arcs_.data() + one.end};
  }

 private:
  std::vector<Entry> entries_;
  std::vector<Replacement> replacements_;
  std::vector<ArcId> arcs_;
  std::vector<UnitChange> units_;
};

}  // namespace ndcl
