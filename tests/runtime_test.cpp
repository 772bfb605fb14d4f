#include <filesystem>

#include "runtime/cpu_quota.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"

namespace ndcl::test {
namespace {

TEST_CASE("The CPU quota is the least of the process's control groups, rounded up", "[runtime]") {
  const Folder root;
  const auto put = [&](const std::filesystem::path& name, const std::string& text) {
    std::filesystem::create_directories(root.path / name.parent_path());
    write_file(root.path / name, text);
  };
  CHECK_FALSE(cpu_quota(root.path));

  SECTION("version 2") {
    put("proc/self/cgroup", "0::/pod/job\n");
    put("proc/self/mountinfo", "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw\n");
    put("sys/fs/cgroup/pod/job/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/other/cpu.max", "100000 100000\n");
    CHECK_FALSE(cpu_quota(root.path));
    put("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
    CHECK(cpu_quota(root.path) == 3);
    put("sys/fs/cgroup/pod/job/cpu.max", "20000 100000\n");
    CHECK(cpu_quota(root.path) == 1);
  }
  SECTION("version 1, where a container sees its own group as the top") {
    put("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/a1\n0::/\n");
    put("proc/self/mountinfo",
        "33 32 0:30 /other /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n"
        "34 32 0:31 /docker/a1 /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n");
    put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "50000\n");
    put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    CHECK_FALSE(cpu_quota(root.path));
    put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "100000\n");
    CHECK(cpu_quota(root.path) == 2);
  }
}

}  // namespace
}  // namespace ndcl::test
