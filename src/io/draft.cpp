#include "io/draft.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <deque>
#include <system_error>
#include <utility>

#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"

namespace ndcl {

namespace fs = std::filesystem;

namespace {

/// Returns the error, or 0.
int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {  // An inherited descriptor may be non-blocking.
      pollfd ready{descriptor, POLLOUT, 0};
      ::poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

/// Makes one open file a copy of another, after making sure of the room for it. Returns the error, or 0.
int copy_content(int from, int to) {
  const off_t size = ::lseek(from, 0, SEEK_END);
  if (::fallocate(to, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && (errno == ENOSPC || errno == EDQUOT)) return errno;
  std::array<char, 1 << 16> block{};
  for (off_t at = 0; at < size;) {
    const ssize_t count = ::pread(from, block.data(), block.size(), at);
    if (count <= 0) return count < 0 ? errno : EIO;
    if (const int error = write_all(to, {block.data(), static_cast<std::size_t>(count)}); error != 0) return error;
    at += count;
  }
  return ::ftruncate(to, size) == 0 && ::fsync(to) == 0 ? 0 : errno;
}

}  // namespace

Draft::Draft(const fs::path& file, const std::atomic<bool>* interrupt)
    : file_(file), target_(file), interrupt_(interrupt) {
  if (file.empty()) fail(ENOENT);
  if (target_.error != 0) fail(target_.error);
  if ((target_.old && S_ISDIR(target_.old->st_mode)) || !file.has_filename()) fail(EISDIR);
  if (is_gzip_name(file)) packer_.emplace([this](std::string_view bytes) { write(bytes); });
  if (target_.descriptor < 0 && target_.old && S_ISFIFO(target_.old->st_mode)) {
    // Opening a named pipe waits for its reader, and closing it again would end the reader's input.
    if (::access(file.c_str(), W_OK) != 0) fail(errno);
    return;
  }
  if (target_.is_stream) {
    open_stream();
    return;
  }
  if (target_.old) {
    // Unlike access(), this sees that a file is append-only. A running program cannot be opened, but can be replaced.
    const int trial = ::open(file.c_str(), O_WRONLY | O_CLOEXEC);
    if (trial >= 0) ::close(trial);
    if (trial < 0 && errno != ETXTBSY) fail(errno);
  }
  is_file_ = true;
  descriptor_ = ::open((target_.path.parent_path() / ".").c_str(), O_RDWR | O_TMPFILE | O_CLOEXEC, mode());
  if (descriptor_ < 0) descriptor_ = open_named();  // Not every file system has files without a name.
}

mode_t Draft::mode() const { return target_.old ? 0600 : 0666; }

int Draft::take_name(const std::function<int(const char*)>& create) {
  static std::atomic<int> drafts = 0;
  while (true) {
    fs::path name = target_.path.parent_path() / fmt::format(".ndcl-{}-{}.tmp", ::getpid(), ++drafts);
    const int result = create(name.c_str());
    if (result >= 0) draft_ = std::move(name);
    if (result >= 0 || errno != EEXIST) return result;
  }
}

int Draft::open_named() {
  const int named =
      take_name([&](const char* name) { return ::open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode()); });
  if (named < 0) fail(errno);
  return named;
}

// The link needs /proc. Without that, the content is copied.
void Draft::give_name() {
  const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
  const auto link = [&](const char* name) {
    return ::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
  };
  if (take_name(link) == 0) return;
  const int unnamed = std::exchange(descriptor_, open_named());
  const int error = copy_content(unnamed, descriptor_);
  ::close(unnamed);
  if (error != 0) fail(error);
}

Draft::~Draft() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

// A copy of a descriptor shares its offset, so what is written here and what is printed there follow each other.
void Draft::open_stream() {
  if (target_.descriptor >= 0 && (::fcntl(target_.descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) fail(EBADF);
  descriptor_ = target_.descriptor >= 0 ? ::fcntl(target_.descriptor, F_DUPFD_CLOEXEC, 0)
                                        : ::open(file_.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
  if (descriptor_ < 0) fail(errno);
}

void Draft::write(std::string_view bytes) {
  if (descriptor_ < 0) open_stream();
  if (const int error = write_all(descriptor_, bytes); error != 0) fail(error);
}

void Draft::append(std::string_view content) {
  if (interrupt_ != nullptr && interrupt_->load()) fail(ECANCELED);
  if (packer_) return packer_->append(content);
  write(content);
}

void Draft::publish() {
  if (packer_) packer_->finish();
  if (!is_file_) return;
  if (::fsync(descriptor_) != 0) fail(errno);
  if (draft_.empty()) give_name();
  inherit_access(descriptor_, target_);
  if (::rename(draft_.c_str(), target_.path.c_str()) == 0) return draft_.clear();
  // Another user's file in a sticky folder, or one that is mounted into a container, can be written but not replaced.
  if (!target_.old || (errno != EPERM && errno != EACCES && errno != EBUSY && errno != EXDEV)) fail(errno);
  overwrite();
}

void Draft::overwrite() {
  const int old = ::open(target_.path.c_str(), O_WRONLY | O_NOFOLLOW | O_CLOEXEC);
  if (old < 0) fail(errno);
  const int error = copy_content(descriptor_, old);
  ::close(old);
  if (error == 0) return;
  throw OutputError(fmt::format("{}: cannot be written, and may be damaged: {}; its new content is in {}",
                                file_.string(), std::generic_category().message(error),
                                std::exchange(draft_, {}).string()));
}

void Draft::fail(int error) const {
  throw OutputError(fmt::format("{}: cannot be written: {}", file_.string(), std::generic_category().message(error)));
}

void write_file(const fs::path& file, std::string_view content) {
  Draft draft(file);
  draft.append(content);
  draft.publish();
}

void write_folder(const fs::path& folder, const std::vector<std::pair<std::string, std::string>>& files) {
  std::error_code ignored;  // The first draft reports it.
  fs::create_directory(OutputTarget(folder.has_filename() ? folder : folder.parent_path()).path, ignored);
  std::deque<Draft> drafts;
  for (const auto& [name, content] : files) drafts.emplace_back(folder / name).append(content);
  for (Draft& draft : drafts) draft.publish();
}

void require_writable(const fs::path& file) { const Draft trial(file); }

}  // namespace ndcl
