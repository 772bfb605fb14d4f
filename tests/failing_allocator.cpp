// With the command's own objects, this makes a program whose run can be made to fail. After SIGUSR1, the next
// allocation finds no memory. After SIGUSR2, it throws what a failed invariant would.
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <new>

#include "ndcl/errors.hpp"

namespace {

std::atomic<int> request = 0;

void take_request(int signal) { request = signal; }

[[maybe_unused]] const bool listens =
    std::signal(SIGUSR1, take_request) != SIG_ERR && std::signal(SIGUSR2, take_request) != SIG_ERR;

void* allocate(std::size_t size) { return std::malloc(size > 0 ? size : 1); }

}  // namespace

void* operator new(std::size_t size) {
  const int signal = request.exchange(0);
  if (signal == SIGUSR2) throw ndcl::InternalError("as requested");
  void* const memory = signal == 0 ? allocate(size) : nullptr;
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

// A caller of this one would do without, and the request would be used up.
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept { return allocate(size); }

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
