// Times one dual iteration and one search move, on one thread and on all, and prints a row of a Markdown table.
#include <fmt/core.h>
#include <sys/resource.h>

#include <array>
#include <limits>

#include "bound/dual_ascent.hpp"
#include "design/annealing.hpp"
#include "design/repair.hpp"
#include "graph/shortest_paths.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"

namespace ndcl {
namespace {

constexpr int iterations = 150;
constexpr double moves = 30'000;
constexpr int repeats = 3;

/// In microseconds. The iterations are the same on any number of threads, and include their share of exact passes.
std::array<double, 2> measure(const Network& network) {
  const Deadline clock;
  const Digraphs graphs(network);
  const Pricer pricer(network, graphs, clock);
  DualAscent dual(network, pricer, {}, clock);
  const double dual_start = clock.seconds();
  while (dual.usable() && dual.iterations() < iterations) dual.advance(iterations - dual.iterations());
  const double dual_time = clock.seconds() - dual_start;
  if (!dual.usable()) throw InputError("the instance is infeasible");

  const DistanceBounds bounds(graphs, network, clock);
  const Guide guide(dual.relaxation().point(), dual.relaxation().rents(), bounds);
  Routing routing(network, {}, overload_price(network));
  Random random(1);
  complete(routing, guide, random, clock);
  const Annealed result =
      anneal(guide, routing.paths(), {0.1, 0.02, thread_count(), 1, Style::elastic}, Allowance::of_steps(clock, moves));
  return {1e6 * dual_time / iterations, 1e6 * result.seconds / static_cast<double>(result.moves)};
}

void print_times(const std::filesystem::path& file) {
  const Instance instance = read_instance(file);
  const Network network(instance);
  constexpr double none = std::numeric_limits<double>::infinity();
  std::array<std::array<double, 2>, 2> best{{{none, none}, {none, none}}};
  for (int run = 0; run < 2 * repeats; ++run) {
    with_threads(1 - run % 2, [&] {
      const std::array<double, 2> times = measure(network);
      for (int kind = 0; kind < 2; ++kind)
        best.at(kind).at(run % 2) = std::min(best.at(kind).at(run % 2), times.at(kind));
    });
  }
  fmt::print("| {} |", file.stem().string());
  for (const auto& [one, all] : best) fmt::print(" {:.1f} | {:.1f} | {:.2f} |", one, all, one / all);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print(" {} |\n", usage.ru_maxrss / 1024);
}

}  // namespace
}  // namespace ndcl

int main(int argc, char** argv) try {
  if (argc < 2) throw ndcl::InputError("usage: ndcl_micro INSTANCE..., smallest first");
  fmt::print(
      "| instance | iteration, µs: 1 thread | all | speed-up | move, µs: 1 thread | all | speed-up | peak MB |\n");
  fmt::print("|---|--:|--:|--:|--:|--:|--:|--:|\n");
  for (int index = 1; index < argc; ++index) ndcl::print_times(argv[index]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
