#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <optional>

namespace ndcl {

/// What the name of an output leads to.
struct OutputTarget {
  explicit OutputTarget(const std::filesystem::path& name);

  std::filesystem::path path;      ///< At the end of its symbolic links.
  std::optional<struct stat> old;  ///< What is there now.
  int error = 0;                   ///< Why that is not known, unless there is simply nothing.
  /// A device, a pipe, or a descriptor such as /dev/stdout, whatever that is open on. It is added to, never replaced.
  bool is_stream = false;
  int descriptor = -1;  ///< If it names one of this process.
};

/// Gives an open file the permissions of the target's old file and, as far as this process may, its owner and group.
void inherit_access(int descriptor, const OutputTarget& target);

}  // namespace ndcl
