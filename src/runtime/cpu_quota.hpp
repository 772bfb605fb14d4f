#pragma once

#include <filesystem>
#include <optional>

namespace ndcl {

/// How many processors' worth of time the process's control groups allow it, rounded up; none if they set no limit.
/// This is what a container's CPU limit sets. /proc and /sys are sought under `root`.
std::optional<int> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace ndcl
