// Runs the engine with other tuning constants, and prints the solution file.
#include <fmt/format.h>

#include <charconv>
#include <cstdio>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/run.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"
#include "projection.hpp"

namespace ndcl {
namespace {

constexpr const char* usage =
    "usage: ndcl_tune list, or ndcl_tune solve|bound INSTANCE NAME=VALUE...\n"
    "A name is one that `list` prints, or time_limit, iterations, threads, seed, stats or projected_workers.";

/// By path, such as ".heuristics.dive.cost_noise".
using Fields = std::map<std::string, std::variant<double*, int*>>;

void list(const std::string& path, double& field, Fields& all) { all[path] = &field; }
void list(const std::string& path, int& field, Fields& all) { all[path] = &field; }
void list(const std::string& path, std::vector<Move>& moves, Fields& all) {
  for (Move& move : moves) {
    list(fmt::format("{}.{}.weight", path, move.name), move.weight, all);
    list(fmt::format("{}.{}.pessimism", path, move.name), move.pessimism, all);
  }
}

using namespace heuristics;
#include "field_lists.inc"

void assign(std::string_view setting, const Fields& fields) {
  const std::size_t sign = setting.find('=');
  const auto field = fields.find(fmt::format(".{}", setting.substr(0, sign)));
  if (sign == std::string_view::npos || field == fields.end())
    throw InputError(fmt::format("'{}' sets no known name\n{}", setting, usage));
  const char* const end = setting.data() + setting.size();
  const auto read = [&](auto* value) { return std::from_chars(setting.data() + sign + 1, end, *value); };
  const std::from_chars_result result = std::visit(read, field->second);
  if (result.ec != std::errc() || result.ptr != end)
    throw InputError(fmt::format("'{}' does not give a number of that name's kind", setting));
}

void run(const std::vector<std::string_view>& arguments) {
  Parameters parameters;
  Fields fields;
  list("", parameters, fields);
  if (arguments.size() == 1 && arguments[0] == "list") {
    for (const auto& field : fields)
      std::visit([&](const auto* value) { fmt::print("{}={}\n", field.first.substr(1), *value); }, field.second);
    return;
  }
  if (arguments.size() < 2 || (arguments[0] != "solve" && arguments[0] != "bound")) throw InputError(usage);

  Options options;
  int iterations = 0;
  int seed = 1;
  int statistics = 0;
  int projected_workers = 0;
  fields.insert({{".time_limit", &options.time_limit},
                 {".iterations", &iterations},
                 {".threads", &options.threads},
                 {".seed", &seed},
                 {".stats", &statistics},
                 {".projected_workers", &projected_workers}});
  for (std::size_t at = 2; at < arguments.size(); ++at) assign(arguments[at], fields);
  if (iterations > 0) options.iterations = iterations;
  options.seed = seed;
  options.statistics = statistics != 0;
  const Instance instance = read_instance(arguments[1]);
  std::optional<Projection> projection;
  if (projected_workers > 0) projection.emplace(projected_workers);
  const Solution solution =
      arguments[0] == "solve" ? run_solve(instance, options, parameters) : run_bound(instance, options, parameters);
  if (projection) {
    fmt::print(
        stderr, "Projection for {} workers: {:.1f} s of work on a critical path of {:.2f} s, a speed-up of {:.1f}\n",
        projected_workers, projection->work(), projection->seconds(), projection->work() / projection->seconds());
  }
  fmt::print("{}", to_json(instance, solution));
}

}  // namespace
}  // namespace ndcl

int main(int argc, char** argv) try { ndcl::run({argv + 1, argv + argc}); } catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
