#include "io/output_target.hpp"

#include <linux/limits.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <string>
#include <system_error>
#include <vector>

#include "ndcl/io.hpp"

namespace ndcl {

namespace fs = std::filesystem;

// A link in /proc/PID/fd reads as the name of the open file, but stands for the descriptor, with its offset and mode.
OutputTarget::OutputTarget(const fs::path& name) : path(name) {
  if (struct stat found{}; ::stat(name.c_str(), &found) == 0) {
    old = found;
    is_stream = !S_ISREG(found.st_mode) && !S_ISDIR(found.st_mode);
  } else if (errno != ENOENT) {
    error = errno;
    return;
  }
  for (std::error_code ignored; fs::is_symlink(path, ignored);) {
    const fs::path folder = fs::canonical(fs::absolute(path, ignored).parent_path(), ignored);
    if (folder.filename() == "fd" && folder.string().starts_with("/proc/")) {
      is_stream = true;
      const std::string number = path.filename().string();
      if (folder.string().starts_with(fs::canonical("/proc/self", ignored).string() + "/"))
        std::from_chars(number.data(), number.data() + number.size(), descriptor);
      return;
    }
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
}

void inherit_access(int descriptor, const OutputTarget& target) {
  if (!target.old) return;
  const struct stat& old = *target.old;
  mode_t mode = old.st_mode & ALLPERMS;
  if (::fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) != 0) mode &= ~S_ISGID;
  // With an access list, the mode's group bits are only its mask: alone, they would give the group too much.
  constexpr const char* access_list = "system.posix_acl_access";
  std::vector<char> list(XATTR_SIZE_MAX);
  if (const ssize_t size = ::getxattr(target.path.c_str(), access_list, list.data(), list.size()); size > 0)
    ::fsetxattr(descriptor, access_list, list.data(), size, 0);
  // A change of owner may end the right to set the mode, and it clears the set-user bits.
  ::fchmod(descriptor, mode & ~S_ISUID);
  if (::fchown(descriptor, old.st_uid, static_cast<gid_t>(-1)) == 0) ::fchmod(descriptor, mode);
}

bool is_stream(const fs::path& file) { return OutputTarget(file).is_stream; }

}  // namespace ndcl
