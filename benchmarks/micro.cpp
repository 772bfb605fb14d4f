// Times one dual iteration and one search move, on one thread, their speed-up on all, and its projection for 16
// workers, as a row of a Markdown table.
#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <vector>

#include "bound/relax_and_cut.hpp"
#include "bound/relaxation/readings.hpp"
#include "design/annealing/annealing.hpp"
#include "design/routing/repair.hpp"
#include "engine/parameters.hpp"
#include "graph/shortest_paths.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"
#include "projection.hpp"

namespace ndcl {
namespace {

constexpr int iterations = 150;
constexpr double chain_seconds = 1;
constexpr double chain_seconds_per_piece = 4e-4;
constexpr int projected_workers = 16;
constexpr int repeats = 3;

/// In microseconds: an iteration, a move in one chain, and a move with a chain for each thread. The iterations are the
/// same on any number of threads, and include their share of exact passes.
std::array<double, 3> measure(const Network& network) {
  const Deadline clock;
  const Digraphs graphs(network);
  const Pricer pricer(network, graphs, clock);
  const Parameters parameters;
  RelaxAndCut dual(network, pricer, {}, parameters.bound, clock);
  const double dual_start = clock.seconds();
  while (dual.usable() && dual.iterations() < iterations) dual.advance(iterations - dual.iterations());
  const double dual_time = clock.seconds() - dual_start;
  if (!dual.usable()) throw InputError("the instance is infeasible");

  const SearchNetwork searched(network, graphs, clock);
  const DualState& state = dual.relaxation().state();
  const Guide guide(fractional_point(state, state.design), shadow_prices(state), searched, network.domain,
                    parameters.design.guide);
  Routing routing(searched.network(), {});
  Penalty penalty(searched.network(), parameters.design.penalty);
  Random random(1);
  Repair(routing, penalty, guide, parameters.design.repair, random, clock).complete();
  // The same processor time on any number of threads, so that the chains are of like length.
  const double seconds = std::max(chain_seconds, chain_seconds_per_piece * static_cast<double>(network.coarse_pieces));
  const auto moves_per_second = [&](int workers) {
    const ChainResult result = anneal(guide, routing.pieces(), {0.1, 0.02, workers, 1, PenaltyMode::augmented},
                                      parameters.design, Budget::of_seconds(clock, seconds / workers));
    return static_cast<double>(result.moves) * workers / result.worker_seconds;
  };
  const double together = moves_per_second(thread_count());
  std::vector<double> apart(thread_count(), together);
  if (thread_count() > 1 && !is_simulated())
    run_tasks(thread_count(), [&](int chain) { apart[chain] = moves_per_second(1); });
  return {1e6 * dual_time / iterations, 1e6 / together, 1e6 / std::reduce(apart.begin(), apart.end())};
}

void print_times(const std::filesystem::path& file) {
  const Instance instance = read_instance(file);
  const Network network(instance);
  std::array<double, 3> one{};
  one.fill(std::numeric_limits<double>::infinity());
  std::array<double, 3> all = one;
  for (int run = 0; run < 2 * repeats; ++run) {
    std::array<double, 3>& best = run % 2 == 0 ? one : all;
    with_threads(1 - run % 2, [&] {
      std::ranges::transform(measure(network), best, best.begin(),
                             [](double time, double least) { return std::min(time, least); });
    });
  }
  fmt::print("| {} | {:.0f} | {:.2f} | {:.1f} | {:.2f} | {:.2f} |", file.stem().string(), one[0], one[0] / all[0],
             one[1], one[1] / all[1], one[2] / all[2]);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const Projection projection(projected_workers);
  const std::array<double, 3> projected = measure(network);
  fmt::print(" {} | {:.1f} | {:.1f} |\n", usage.ru_maxrss / 1024, one[0] / projected[0], one[1] / projected[1]);
}

}  // namespace
}  // namespace ndcl

int main(int argc, char** argv) try {
  if (argc < 2) throw ndcl::InputError("usage: ndcl_micro INSTANCE..., smallest first");
  fmt::print(
      "| instance | iteration, µs | speed-up | move, µs | speed-up, one chain | separate chains | peak MB | projected: "
      "iteration | projected: one chain |\n");
  fmt::print("|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  for (int index = 1; index < argc; ++index) ndcl::print_times(argv[index]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
