#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "io/source.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/generate.hpp"
#include "runtime/random.hpp"

namespace ndcl {
namespace {

constexpr int most_elements = 1'000'000;

}  // namespace

Instance generate_matching(const std::vector<Triple>& triples) {
  constexpr double limit = 2;
  constexpr double epsilon = 0.5;
  std::array<int, 3> sizes{};
  for (const Triple& triple : triples) {
    for (std::size_t set = 0; set < 3; ++set) {
      if (triple[set] < 1 || triple[set] > most_elements) throw InputError("an element must be from 1 to 1000000");
      sizes[set] = std::max(sizes[set], triple[set]);
    }
  }
  // The nodes are X, Y, Z, W (a copy of X), and the two sinks of the dummy commodities.
  const std::array<int, 5> first{0, sizes[0], sizes[0] + sizes[1], sizes[0] + sizes[1] + sizes[2],
                                 2 * sizes[0] + sizes[1] + sizes[2]};
  std::set<std::pair<int, int>> ends;
  for (const Triple& triple : triples) {
    for (std::size_t set = 0; set < 3; ++set)
      ends.emplace(first[set] + triple[set] - 1, first[set + 1] + triple[(set + 1) % 3] - 1);
  }
  std::vector<Arc> arcs;
  std::vector<int> entering(first[4]);
  for (const auto& [tail, head] : ends) {
    const double cost = tail < first[1] ? 0 : 1;
    arcs.push_back({tail, head, cost, cost, limit});
    ++entering[head];
  }
  for (int node = first[2]; node < first[4]; ++node) {
    arcs.insert(arcs.end(), (entering[node] + 1) / 2, Arc{node, first[4] + (node < first[3] ? 0 : 1), 0, 0, limit});
  }
  std::vector<Commodity> commodities;
  for (int x = 0; x < sizes[0]; ++x) {
    arcs.push_back({x, first[3] + x, 1, 1 + epsilon, limit});
    commodities.push_back({x, first[3] + x});
  }
  // An element that is in no triple has no arcs, so it gets no dummy commodity.
  for (int node = first[1]; node < first[3]; ++node) {
    if (entering[node] > 0) commodities.push_back({node, first[4] + (node < first[2] ? 0 : 1)});
  }
  return {std::vector<Node>(first[4] + 2), std::move(arcs), std::move(commodities)};
}

std::vector<Triple> planted_triples(int size, int triples_per_element, std::uint64_t seed) {
  if (size < 1 || size > most_elements || triples_per_element < 1 ||
      std::int64_t{size} * triples_per_element > 10'000'000) {
    throw InputError("the size must be from 1 to 1000000, with from 1 to 10000000 triples in all");
  }
  Random random(seed);
  std::vector<int> ys(size);
  std::iota(ys.begin(), ys.end(), 1);
  std::vector<int> zs = ys;
  random.shuffle(ys);
  random.shuffle(zs);
  std::vector<Triple> triples;
  for (int x = 1; x <= size; ++x) {
    triples.push_back({x, ys[x - 1], zs[x - 1]});
    for (int decoy = 1; decoy < triples_per_element; ++decoy)
      triples.push_back({x, 1 + random.below(size), 1 + random.below(size)});
  }
  return triples;
}

std::vector<Triple> read_triples(const std::filesystem::path& file) {
  const std::string text = read_source(file).text;
  std::vector<Triple> triples;
  for (FieldReader reader(text, file.string()); reader.next();) {
    if (reader.fields().size() != 3)
      reader.fail(fmt::format("expected a triple 'x y z', but found {} values", reader.fields().size()));
    const auto element = [&](std::size_t field) { return reader.whole_number(field, "element", 1, most_elements); };
    triples.push_back({element(0), element(1), element(2)});
  }
  if (triples.empty()) throw InputError(file.string(), 0, "holds no triples");
  return triples;
}

}  // namespace ndcl
