#include "runtime/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <array>
#include <optional>

#include "runtime/cpu_quota.hpp"

#ifdef NDCL_TSAN
#include <sanitizer/tsan_interface.h>
#endif

namespace ndcl {
namespace {

#ifdef NDCL_TSAN
// The thread sanitizer cannot see how TBB orders things, so it skips this file and is told what TBB promises:
// a task comes after the fork and before the join, and after the last task that had its thread's index.
void parallel_for(int count, const std::function<void(int)>& task) {
  static std::array<char, 1024> slots;
  std::array<char, 2> edges{};
  __tsan_release(&edges[0]);
  tbb::parallel_for(0, count, [&](int index) {
    __tsan_acquire(&edges[0]);
    __tsan_acquire(&slots.at(thread_index()));
    task(index);
    __tsan_release(&slots.at(thread_index()));
    __tsan_release(&edges[1]);
  });
  __tsan_acquire(&edges[1]);
}
#else
void parallel_for(int count, const std::function<void(int)>& task) { tbb::parallel_for(0, count, task); }
#endif

}  // namespace

void with_threads(int threads, const std::function<void()>& job) {
  // oneTBB counts the processors that it may run on, but a container may get only part of their time.
  static const std::optional<int> quota = cpu_quota();
  const int processors = tbb::info::default_concurrency();
  std::optional<tbb::global_control> allowance;
  if (threads > processors) allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads > 0 ? threads : std::min(processors, quota.value_or(processors))).execute(job);
}

int thread_count() { return is_simulated() ? simulator->workers() : tbb::this_task_arena::max_concurrency(); }

int thread_index() { return std::max(0, tbb::this_task_arena::current_thread_index()); }

void run_tasks(int count, const std::function<void(int)>& task) {
  if (is_simulated()) return simulator->run_tasks(count, task);
  if (count <= 1 || thread_count() == 1) {
    for (int index = 0; index < count; ++index) task(index);
    return;
  }
  // Isolation keeps a thread that waits for a short loop from picking up a long task of an outer one.
  tbb::this_task_arena::isolate([&] { parallel_for(count, task); });
}

}  // namespace ndcl
