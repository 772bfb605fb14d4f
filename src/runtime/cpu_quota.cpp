#include "runtime/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>
#include <limits>
#include <sstream>
#include <string>
#include <vector>

namespace ndcl {
namespace {

namespace fs = std::filesystem;

constexpr double no_quota = std::numeric_limits<int>::max();

bool lists_cpu(const std::string& comma_list) { return ("," + comma_list + ",").find(",cpu,") != std::string::npos; }

/// The process's group: in version 2's one hierarchy, or in that of version 1 that has the cpu controller.
std::optional<fs::path> own_group(const fs::path& root, bool version_2) {
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string id, controllers, group;
       std::getline(lines, id, ':') && std::getline(lines, controllers, ':') && std::getline(lines, group);) {
    if (version_2 ? controllers.empty() : lists_cpu(controllers)) return group;
  }
  return std::nullopt;
}

/// A group without a limit has "max" or -1 for its time.
double quota_of(const fs::path& group, bool version_2) {
  double time = 0;
  double period = 0;
  if (version_2) {
    std::ifstream(group / "cpu.max") >> time >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> time;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? time / period : no_quota;
}

}  // namespace

std::optional<int> cpu_quota(const fs::path& root) {
  double least = no_quota;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // id parent device top-group mount-point options... - type source super-options
    std::istringstream words(line);
    const std::vector<std::string> fields{std::istream_iterator<std::string>(words), {}};
    if (fields.size() < 10) continue;
    const std::string& type = fields[fields.size() - 3];
    const bool version_2 = type == "cgroup2";
    if (!version_2 && !(type == "cgroup" && lists_cpu(fields.back()))) continue;
    const std::optional<fs::path> group = own_group(root, version_2);
    if (!group) continue;
    // Every group on the way down limits those below it.
    fs::path folder = root / fs::path(fields[4]).relative_path();
    least = std::min(least, quota_of(folder, version_2));
    for (const fs::path& part : group->lexically_relative(fields[3])) {
      if (part == "..") break;
      least = std::min(least, quota_of(folder /= part, version_2));
    }
  }
  return least < no_quota ? std::optional(static_cast<int>(std::ceil(least))) : std::nullopt;
}

}  // namespace ndcl
