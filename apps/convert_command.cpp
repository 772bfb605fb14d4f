#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "ndcl/errors.hpp"

namespace ndcl::cli {

void report_written(const OutputArguments& output, const Instance& instance, std::optional<int> optimum) {
  const std::string known = optimum ? std::to_string(*optimum) : "null";
  if (output.json) {
    print(fmt::format("{{\"nodes\": {}, \"arcs\": {}, \"commodities\": {}, \"optimum\": {}}}\n", instance.node_count(),
                      instance.arc_count(), instance.commodity_count(), known));
  } else if (!output.quiet) {
    tell(fmt::format("{}: {} nodes, {} arcs, {} commodities{}\n", *output.file, instance.node_count(),
                     instance.arc_count(), instance.commodity_count(), optimum ? "; the optimum is " + known : ""));
  }
}

int run_convert(const ConvertArguments& arguments) {
  const std::optional<std::string>& target = arguments.output.file;
  if (!target) throw InputError("convert needs -o FILE, or -o FOLDER for tables");
  const bool tables = format_to_write(*target) == InstanceFormat::tables;
  require_outputs(tables ? files_in(target, {"arcs.csv", "commodities.csv", "nodes.csv", "sizes.csv"}) : Files{target},
                  arguments.instance.files());
  const Instance instance = arguments.instance.read();
  WriteOptions options = arguments.output.write_options();
  options.drop_names = arguments.drop_names;
  write_instance_with(*target, instance, options);
  report_written(arguments.output, instance);
  return exit_code::done;
}

}  // namespace ndcl::cli
