

#include "commands.hpp"
#include "ndcl/appraisal.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/split.hpp"

namespace ndcl::cli {

Files files_of_solutions(const Files& solutions, Files others) {
  for (const std::optional<std::string>& solution : solutions) {
    if (!solution) continue;
    for (const std::filesystem::path& file : solution_files(*solution)) others.emplace_back(file.string());
  }
  return others;
}

std::optional<Design> read_start(const std::string& file, const Instance& instance,
                                 const InstanceArguments& arguments) {
  SolutionFile start = arguments.read_solution(file, instance);
  if (start.solution.design) start.solution.design = in_split_copies(instance, std::move(*start.solution.design));
  if (!start.solution.design) {
    warn(file + ": holds no design to start from");
  } else if (const CheckReport report = check(instance, *start.solution.design); !report.valid()) {
    warn(file +
         ": the start needs repair: " + (start.unknown_ids.empty() ? report.violations : start.unknown_ids).front());
    if (const auto hint = split_hint(instance, *start.solution.design)) warn(file + ": " + *hint);
  }
  if (start.solution.design && !start.unknown_ids.empty())
    return known_part(instance, std::move(*start.solution.design));
  return std::move(start.solution.design);
}

Certificate read_valid_certificate(const std::string& file, const Instance& instance) {
  Certificate certificate = read_certificate(file);
  const CertificateReport proof = check_certificate(instance, certificate);
  if (proof.refusal) throw InputError(file, 0, "the certificate is refused: " + *proof.refusal);
  return certificate;
}

}  // namespace ndcl::cli
