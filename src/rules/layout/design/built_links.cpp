#include "rules/layout/design/built_links.hpp"

namespace ndcl {

BuiltLinks::BuiltLinks(const Network& network)
    : limits_(network.layout.get()),
      built_(network.links.size()),
      broken_(limits_->listed().size()),
      crossings_(network.links.size()),
      crossed_(network.links.size()) {
  rooms_.reserve(limits_->listed().size());
  for (const Limit& limit : limits_->listed()) rooms_.push_back(static_cast<int>(limit.most));
  if (limits_->lines() != nullptr) index_.emplace(*limits_->lines());
}

void BuiltLinks::set(LinkId link, bool is_built) {
  if (is_built == built_.contains(link)) return;
  const int step = is_built ? 1 : -1;
  for (const int limit : limits_->limits_of(link)) broken_.set(limit, (rooms_[limit] -= step) < 0);
  if (limits_->has_line(link)) {
    for_each_crossing(link, [&](LinkId other) {
      crossed_.set(other, (crossings_[other] += step) > 0);
      crossed_.set(link, (crossings_[link] += step) > 0);
    });
    is_built ? index_->insert(link) : index_->erase(link);
  }
  built_.set(link, is_built);
}

bool BuiltLinks::is_at_fault(LinkId link) const {
  return is_built(link) && (is_crossed(link) ||
                            std::ranges::any_of(limits_->limits_of(link), [&](int limit) { return room(limit) < 0; }));
}

LinkId BuiltLinks::draw_at_fault(Random& random) const {
  const int drawn = random.below(faults()) - static_cast<int>(broken_.items().size());
  if (drawn >= 0) return crossed_.items()[drawn];
  const int place = random.pick(broken_.items());
  const Limit& limit = limits_->listed()[place];
  int skipped = random.below(limit.most - room(place));
  return *std::ranges::find_if(limit.links, [&](LinkId link) { return is_built(link) && skipped-- == 0; });
}

std::vector<Limit> BuiltLinks::broken_limits() const {
  std::vector<Limit> found;
  found.reserve(faults());
  for (const int limit : broken_.items()) found.push_back(limits_->listed()[limit]);
  for (const LinkId link : crossed_.items()) {
    for_each_crossing(link, [&](LinkId other) {
      if (link < other) found.push_back(Limit::of_crossing(link, other));
    });
  }
  std::ranges::sort(found, {}, &Limit::derivation);
  return found;
}

}  // namespace ndcl
