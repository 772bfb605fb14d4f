#pragma once

#include <optional>
#include <string>

#include "ndcl/io.hpp"
#include "outputs.hpp"

namespace ndcl::cli {

/// What `solve` and `check` write of a design for other programs.
struct DesignFiles {
  std::optional<std::string> tables;
  std::optional<std::string> geojson;

  /// The outputs to require, and these.
  [[nodiscard]] Files files(Files others) const;
  /// Throws InputError if no design of the instance, which was read from `path`, could be written.
  void require_suitable(const Instance& instance, const std::string& path) const;
  /// Without a design, it warns of the files that an earlier run has left.
  void deliver(const Instance* instance, const Solution& solution, const WriteOptions& options,
               Delivery& delivery) const;
};

}  // namespace ndcl::cli
