#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <numeric>
#include <vector>

// The engine's only door to TBB. Work is cut into blocks by its size, never by the number of threads,
// and each block fills its own slot, so no result depends on how many threads there are.
namespace ndcl {

/// Runs the job with this many threads at its disposal; 0 for all available.
void with_threads(int threads, const std::function<void()>& job);

/// Stands in for the threads and the clock, so that a benchmark can project a run onto more cores than it has.
class Simulator {
 public:
  virtual ~Simulator() = default;
  [[nodiscard]] virtual int workers() const = 0;
  /// On the calling thread, one after another.
  virtual void run_tasks(int count, const std::function<void(int)>& task) = 0;
  /// The simulated time that has passed since the start.
  [[nodiscard]] virtual double seconds() const = 0;
};

/// Null but in that benchmark, which sets it before any run.
inline Simulator* simulator = nullptr;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)
inline bool is_simulated() { return simulator != nullptr; }

int thread_count();
int thread_index();

/// Calls task(0) to task(count - 1), in parallel.
void run_tasks(int count, const std::function<void(int)>& task);

/// The same, but if tasks throw, it is the exception of the first of them that comes out.
inline void run_tasks_in_order(int count, const std::function<void(int)>& task) {
  std::vector<std::exception_ptr> failures(count);
  run_tasks(count, [&](int index) {
    try {
      task(index);
    } catch (...) {
      failures[index] = std::current_exception();
    }
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

/// Calls body(begin, end) on `blocks` equal parts of 0..count.
template <class Body>
void for_blocks(int count, int blocks, const Body& body) {
  const auto task = [&](int block) {
    const auto edge = [&](std::int64_t at) { return static_cast<int>(at * count / blocks); };
    body(edge(block), edge(block + 1), block);
  };
  run_tasks(blocks, std::cref(task));
}

/// The number of blocks for `count` items that take about `nanoseconds` together.
inline int block_count(int count, double nanoseconds) {
  constexpr double least_block = 12'000;
  constexpr int most_blocks = 256;
  return std::max(1, std::min(count, static_cast<int>(std::min<double>(most_blocks, nanoseconds / least_block))));
}

/// Adds up body(begin, end) over the blocks, in a fixed order.
template <class Body>
double sum_blocks(int count, int blocks, std::vector<double>& parts, const Body& body) {
  parts.resize(blocks);
  for_blocks(count, blocks, [&](int begin, int end, int block) { parts[block] = body(begin, end); });
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

/// Scratch space for each thread, made on first use. It must not be held across a parallel call.
template <class Scratch>
class PerThread {
 public:
  PerThread() : slots_(thread_count()) {}
  /// A copy starts empty.
  PerThread(const PerThread& other) : slots_(other.slots_.size()) {}
  PerThread& operator=(const PerThread&) = delete;
  ~PerThread() = default;

  template <class... Arguments>
  Scratch& local(const Arguments&... arguments) {
    std::unique_ptr<Padded>& slot = slots_[thread_index()];
    if (!slot) slot = std::make_unique<Padded>(arguments...);
    return slot->scratch;
  }

 private:
  struct alignas(128) Padded {
    template <class... Arguments>
    explicit Padded(const Arguments&... arguments) : scratch(arguments...) {}
    Scratch scratch;
  };

  std::vector<std::unique_ptr<Padded>> slots_;
};

}  // namespace ndcl
