#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"

namespace ndcl {
namespace {

namespace fs = std::filesystem;

/// A file being written: a draft beside the target, or the target itself if that is a device or a pipe.
class Draft {
 public:
  explicit Draft(const fs::path& file) : file_(file), target_(file) {
    struct stat old {};
    const bool exists = ::stat(file.c_str(), &old) == 0;
    if (file.empty()) fail(ENOENT);
    if (!exists && errno != ENOENT) fail(errno);
    if ((exists && S_ISDIR(old.st_mode)) || !file.has_filename()) fail(EISDIR);
    if (exists && ::access(file.c_str(), W_OK) != 0) fail(errno);
    if (exists && !S_ISREG(old.st_mode)) return;

    std::error_code error;
    while (fs::is_symlink(target_, error)) target_ = target_.parent_path() / fs::read_symlink(target_);
    static std::atomic<int> drafts = 0;
    do {
      draft_ = target_.parent_path() / fmt::format(".ndcl-{}-{}.tmp", ::getpid(), ++drafts);
      descriptor_ = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ < 0) fail(errno);
    if (exists) ::fchmod(descriptor_, old.st_mode & 0777);
  }

  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  ~Draft() {
    if (descriptor_ >= 0) ::close(descriptor_);
    if (!draft_.empty()) ::unlink(draft_.c_str());
  }

  void publish(std::string_view content) {
    if (draft_.empty()) descriptor_ = ::open(file_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail(errno);
    while (!content.empty()) {
      const ssize_t written = ::write(descriptor_, content.data(), content.size());
      if (written < 0 && errno != EINTR) fail(errno);
      if (written > 0) content.remove_prefix(written);
    }
    if (draft_.empty()) return;
    if (::fsync(descriptor_) != 0 || ::rename(draft_.c_str(), target_.c_str()) != 0) fail(errno);
    draft_.clear();
  }

 private:
  [[noreturn]] void fail(int error) const {
    throw OutputError(fmt::format("{}: cannot be written: {}", file_.string(), std::generic_category().message(error)));
  }

  fs::path file_;
  fs::path target_;
  fs::path draft_;
  int descriptor_ = -1;
};

}  // namespace

void write_file(const fs::path& file, std::string_view content) { Draft(file).publish(content); }

void require_writable(const fs::path& file) { const Draft trial(file); }

}  // namespace ndcl
