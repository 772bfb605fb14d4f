#include "runtime/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <optional>

namespace ndcl {

void with_threads(int threads, const std::function<void()>& job) {
  const int available = tbb::info::default_concurrency();
  std::optional<tbb::global_control> allowance;
  if (threads > available) allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads > 0 ? threads : available).execute(job);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

int thread_index() { return std::max(0, tbb::this_task_arena::current_thread_index()); }

void run_tasks(int count, const std::function<void(int)>& task) {
  if (count == 1 || thread_count() == 1) {
    for (int index = 0; index < count; ++index) task(index);
    return;
  }
  // Isolation keeps a thread that waits for a short loop from picking up a long task of an outer one.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(0, count, task); });
}

}  // namespace ndcl
