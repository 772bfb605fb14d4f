#include "design/exchange.hpp"

#include <algorithm>
#include <limits>

namespace ndcl {

Exchange::Exchange(const Routing& routing) : arc_marks_(routing.network().arcs.size()), copy_marks_(routing.copies()) {}

bool Exchange::claim(const SpliceLog& log, const SpliceLog::Trial& trial, std::uint32_t worker_mark) {
  const auto visit_marks = [&](const auto& visit) {
    for (int index = trial.begin; index < trial.end; ++index) {
      const Splice& splice = log.splices[index];
      visit(copy_marks_[splice.copy]);
      for (int at = splice.old_begin; at < splice.end; ++at) visit(arc_marks_[log.arcs[at]]);
    }
  };
  bool contested = false;
  visit_marks([&](std::uint32_t mark) { contested = contested || (mark >= first_mark_ && mark != worker_mark); });
  visit_marks([&](std::uint32_t& mark) { mark = contested ? first_mark_ : worker_mark; });
  return contested;
}

void Exchange::merge(std::span<const SpliceLog* const> logs, int own, Routing& routing) {
  if (first_mark_ > std::numeric_limits<std::uint32_t>::max() / 2) {
    std::ranges::fill(arc_marks_, 0);
    std::ranges::fill(copy_marks_, 0);
    first_mark_ = 1;
  }
  standing_.clear();
  contested_.clear();
  for (int worker = 0; worker < std::ssize(logs); ++worker) {
    for (const SpliceLog::Trial& trial : logs[worker]->trials)
      (claim(*logs[worker], trial, first_mark_ + 1 + worker) ? contested_ : standing_).push_back({worker, &trial});
  }
  first_mark_ += 1 + static_cast<std::uint32_t>(logs.size());

  for (auto logged = contested_.rbegin(); logged != contested_.rend(); ++logged) {
    if (logged->worker == own) routing.repeat(*logs[own], *logged->trial, true);
  }
  for (const auto& [worker, trial] : standing_) {
    if (worker != own)
      routing.repeat(*logs[worker], {trial->begin, trial->end, std::numeric_limits<double>::infinity()}, false);
  }
  for (const auto& [worker, trial] : contested_) routing.repeat(*logs[worker], *trial, false);
}

}  // namespace ndcl
