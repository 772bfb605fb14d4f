#include <fmt/core.h>

#include "commands.hpp"
#include "console.hpp"
#include "ndcl/errors.hpp"

namespace ndcl::cli {
namespace {

Instance generate(const GenerateArguments& arguments) {
  if (arguments.triples && arguments.family != "matching") throw InputError("--triples goes with the matching family");
  if (arguments.family == "geometric") return generate_geometric(arguments.recipe);
  if (arguments.family == "grid") return generate_grid(arguments.recipe);
  if (arguments.family == "random") return generate_random(arguments.recipe);
  return generate_matching(arguments.triples
                               ? read_triples(*arguments.triples)
                               : planted_triples(arguments.size, arguments.triples_per_element, arguments.recipe.seed));
}

}  // namespace

int run_generate(const GenerateArguments& arguments) {
  const OutputArguments& output = arguments.output;
  if (!output.file) throw InputError("generate needs -o FILE");
  require_outputs({output.file}, {arguments.triples});
  const Instance instance = generate(arguments);
  write_file(*output.file, to_dow(instance));
  const bool planted = arguments.family == "matching" && !arguments.triples;
  const std::string optimum = planted ? std::to_string(6 * arguments.size) : "null";
  if (output.json) {
    print(fmt::format("{{\"nodes\": {}, \"arcs\": {}, \"commodities\": {}, \"optimum\": {}}}\n", instance.node_count(),
                      instance.arc_count(), instance.commodity_count(), optimum));
  } else if (!output.quiet) {
    tell(fmt::format("{}: {} nodes, {} arcs, {} commodities{}\n", *output.file, instance.node_count(),
                     instance.arc_count(), instance.commodity_count(), planted ? "; the optimum is " + optimum : ""));
  }
  return exit_code::done;
}

}  // namespace ndcl::cli
