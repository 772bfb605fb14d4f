#include "commands.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"

namespace ndcl::cli {

std::optional<Design> read_start(const std::string& file, const Instance& instance) {
  SolutionFile start = read_solution(file, instance);
  if (!start.solution.design) {
    warn(file + ": holds no design to start from");
  } else if (const CheckReport report = check(instance, *start.solution.design); !report.valid()) {
    warn(file +
         ": the start needs repair: " + (start.unknown_ids.empty() ? report.violations : start.unknown_ids).front());
  }
  return std::move(start.solution.design);
}

Certificate read_valid_certificate(const std::string& file, const Instance& instance) {
  Certificate certificate = read_certificate(file);
  const CertificateReport proof = check_certificate(instance, certificate);
  if (proof.refusal) throw InputError(file, 0, "the certificate is refused: " + *proof.refusal);
  return certificate;
}

}  // namespace ndcl::cli
