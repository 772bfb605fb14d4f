#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "ndcl/what_if.hpp"

namespace ndcl::cli {

/// The base and the finished scenarios of a what-if run, one file each, in a folder beside its output.
/// Files are named by digests of the study and the scenario, so a changed run takes nothing that is stale.
class Checkpoint {
 public:
  /// Without an output file, it keeps nothing. `settings` is all else that the results depend on.
  Checkpoint(const std::optional<std::string>& output, const Instance& instance, const std::string& settings);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  /// Removes the folder if nothing is kept in it.
  ~Checkpoint();

  [[nodiscard]] std::optional<WhatIf> base() const;
  [[nodiscard]] std::optional<Solution> find(const WhatIf& study, const Scenario& scenario) const;
  void keep(const WhatIf& study) const;
  void keep(const Scenario& scenario, const Solution& solution) const;
  /// Removes the files of this study, and the folder if it holds no others.
  void clear() const;

  [[nodiscard]] bool exists() const { return !folder_.empty(); }

 private:
  [[nodiscard]] std::filesystem::path file(const Scenario* scenario) const;

  const Instance& instance_;
  std::filesystem::path folder_;
  std::string study_;
};

}  // namespace ndcl::cli
