#include "commands.hpp"
#include "console.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/split.hpp"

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
  std::error_code ignored;
  const bool as_dow = !format_named(*output.file) && !is_workbook_name(*output.file) && !output.file->ends_with('/') &&
                      !std::filesystem::is_directory(*output.file, ignored);
  if (as_dow || format_to_write(*output.file) != InstanceFormat::tables)
    require_outputs({output.file}, {arguments.triples});
  const Instance instance = arguments.split ? split(generate(arguments), *arguments.split) : generate(arguments);
  if (as_dow) {
    write_file(*output.file, to_dow(instance));
  } else {
    write_instance(*output.file, instance, true);
  }
  const bool planted = arguments.family == "matching" && !arguments.triples && !arguments.split;
  report_written(output, instance, planted ? std::optional(6 * arguments.size) : std::nullopt);
  return exit_code::done;
}

}  // namespace ndcl::cli
