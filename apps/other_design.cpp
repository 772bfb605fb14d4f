#include "other_design.hpp"

#include <fmt/format.h>

#include "ndcl/appraisal.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/report.hpp"
#include "ndcl/split.hpp"
#include "summary.hpp"

namespace ndcl::cli {

OtherDesign::OtherDesign(const std::optional<std::string>& file, const Instance& instance,
                         const InstanceArguments& arguments)
    : instance_(instance), title_(last_name_of(arguments.path)) {
  if (!file) return;
  name_ = last_name_of(*file);
  SolutionFile stated = arguments.read_solution(*file, instance);
  if (!stated.solution.design) throw InputError(*file, 0, "holds no design to compare with");
  other_ = appraise(instance, in_split_copies(instance, std::move(*stated.solution.design)));
  std::vector<std::string>& violations = other_.broken_rules;
  violations.insert(violations.begin(), stated.unknown_ids.begin(), stated.unknown_ids.end());
  if (!violations.empty())
    warn(fmt::format("{}: is not valid, but is compared as it is: {}", *file, violations.front()));
}

std::string OtherDesign::describe(const Solution& solution) const {
  if (!other_.design || !solution.design) return "";
  const Outcome outcome = compare_designs(instance_, other_, solution, "");
  const std::string share = other_.cost > 0 ? fmt::format(" ({:+.2f}%)", 100 * *outcome.change / *other_.cost) : "";
  const std::string hubs = instance_.has_hubs()
                               ? fmt::format("; hubs: {} opened, {} closed", readable(outcome.opened_hubs.size()),
                                             readable(outcome.closed_hubs.size()))
                               : "";
  return row("against", plain_text(fmt::format("{}: {}cost {}", name_, other_.broken_rules.empty() ? "" : "not valid, ",
                                               describe_cost(other_)))) +
         row("change", with_sign(outcome.change) + share) +
         row("", fmt::format("arcs: {} opened, {} closed, {} resized{}; commodities: {} rerouted",
                             readable(outcome.opened.size()), readable(outcome.closed.size()),
                             readable(outcome.resized.size()), hubs, readable(outcome.rerouted.size())));
}

std::string OtherDesign::report(const Solution& solution, const std::string& name) const {
  if (!other_.design || !solution.design) return to_html(instance_, solution, title_);
  return two_designs_html(instance_, other_, name_, compare_designs(instance_, other_, solution, name), title_);
}

}  // namespace ndcl::cli
