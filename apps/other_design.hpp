#pragma once

#include <optional>
#include <string>

#include "commands.hpp"

namespace ndcl::cli {

/// The design of `--against`, such as today's plan, with which `solve` and `check` compare theirs.
class OtherDesign {
 public:
  /// Without a file, there is nothing to compare. A design that is not valid gets a warning, and is compared anyway.
  OtherDesign(const std::optional<std::string>& file, const Instance& instance, const InstanceArguments& arguments);

  /// The rows that end a summary.
  [[nodiscard]] std::string describe(const Solution& solution) const;
  /// The report of the solution, which has this name, and of the other design if there is one.
  [[nodiscard]] std::string report(const Solution& solution, const std::string& name) const;

 private:
  const Instance& instance_;
  std::string title_;
  std::string name_;
  Solution other_;
};

}  // namespace ndcl::cli
