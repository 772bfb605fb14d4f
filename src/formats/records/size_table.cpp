#include "formats/records/size_table.hpp"

#include <algorithm>
#include <unordered_set>

namespace ndcl {

void SizeTable::add(const Record& record) {
  const std::string_view name = record.cells[Field::arc];
  if (name.empty()) record.place().fail("this row of the sizes has no 'arc'; give an arc's id, or * for all arcs");
  Target*& target = by_name_[std::string(name)];
  if (target == nullptr) target = &targets_.emplace_back(Target{std::string(name), record.place()});
  if (name == all_arcs) catalogue_ = target;
  const bool has_numbers =
      std::ranges::any_of(std::array{Field::capacity, Field::fixed_cost, Field::cost_per_length, Field::max_units},
                          [&](Field field) { return !record.cells[field].empty(); });
  if (!has_numbers && folded_name(record.cells[Field::id]) == no_size) {
    target->is_exempt = true;
    return;
  }
  target->rows.push_back(&rows_.emplace_back(read_size(record)));
  prices_by_length_ = prices_by_length_ || rows_.back().cost_per_length > 0;
}

// An arc's own row replaces the row for all arcs only if it has the very same id.
void SizeTable::warn_of_lookalikes(const ReadOptions& options) const {
  if (catalogue_ == nullptr) return;
  std::unordered_set<std::string_view> ids;
  std::unordered_map<std::string, const StatedSize*> keys;
  for (const StatedSize* row : catalogue_->rows) {
    ids.insert(row->size.id);
    keys.emplace(lookalike_key(row->size.id), row);
  }
  for (const StatedSize& row : rows_) {
    const auto twin = ids.contains(row.size.id) ? keys.end() : keys.find(lookalike_key(row.size.id));
    if (twin == keys.end()) continue;
    return row.place.warn(options,
                          fmt::format("{} and {} of the rows for * are read as two sizes, and both are offered; "
                                      "spell them alike if this row replaces that one",
                                      excerpt(row.size.id), excerpt(twin->second->size.id)));
  }
}

void SizeTable::resolve(const std::vector<Arc>& arcs, const ReadOptions& options) {
  warn_of_lookalikes(options);
  // An id as it stands comes before another's second spelling.
  std::unordered_map<std::string, std::size_t> known(arcs.size());
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) known.emplace(arcs[arc].id, arc);
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) known.emplace(canonical_name(arcs[arc].id), arc);
  std::vector<Target*> owners(arcs.size());
  for (Target& target : targets_) {
    if (&target == catalogue_) continue;
    const auto found = known.find(known.contains(target.name) ? target.name : canonical_name(target.name));
    if (found == known.end()) {
      const std::string hint =
          arcs.empty() ? "it is empty" : "the nearest id is " + excerpt(nearest_name(target.name, arcs));
      target.first.fail(fmt::format("the network has no arc {}; {}", excerpt(target.name), hint));
    }
    Target*& owner = owners[found->second];
    if (owner == nullptr) {
      owner = &target;
      continue;
    }
    owner->rows.insert(owner->rows.end(), target.rows.begin(), target.rows.end());
    owner->is_exempt = owner->is_exempt || target.is_exempt;
  }
  by_arc_.assign(owners.begin(), owners.end());
  if (catalogue_ != nullptr && std::ssize(catalogue_->rows) * std::ssize(arcs) > limits::arcs) {
    catalogue_->first.fail(fmt::format("{} sizes on each of {} arcs are more than the limit of {} in all",
                                       catalogue_->rows.size(), arcs.size(), limits::arcs));
  }
}

void SizeTable::share_rows(std::size_t from, std::size_t to) {
  if (by_arc_[to] == nullptr) by_arc_[to] = by_arc_[from];
}

std::optional<std::vector<const StatedSize*>> SizeTable::sizes_of(std::size_t arc) const {
  const Target* own = by_arc_[arc];
  if (own == nullptr) return catalogue_ == nullptr ? std::nullopt : std::optional(catalogue_->rows);
  std::vector<const StatedSize*> sizes = own->rows;
  if (catalogue_ != nullptr && !own->is_exempt) {
    std::unordered_set<std::string_view> replaced;
    for (const StatedSize* row : own->rows) replaced.insert(row->size.id);
    for (const StatedSize* row : catalogue_->rows) {
      if (row->size.id.empty() || !replaced.contains(row->size.id)) sizes.push_back(row);
    }
  }
  std::ranges::sort(sizes, {}, [](const StatedSize* row) { return row->place.offset; });
  return sizes;
}

}  // namespace ndcl
