#include "io/draft.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <deque>
#include <system_error>

#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"

namespace ndcl {

namespace fs = std::filesystem;

Draft::Draft(const fs::path& file, const std::atomic<bool>* interrupt)
    : file_(file), target_(file), interrupt_(interrupt) {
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

Draft::~Draft() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void Draft::append(std::string_view content) {
  if (interrupt_ != nullptr && interrupt_->load()) fail(ECANCELED);
  if (descriptor_ < 0) descriptor_ = ::open(file_.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor_ < 0) fail(errno);
  while (!content.empty()) {
    const ssize_t written = ::write(descriptor_, content.data(), content.size());
    if (written < 0 && errno != EINTR) fail(errno);
    if (written > 0) content.remove_prefix(written);
  }
}

void Draft::publish() {
  if (draft_.empty()) return;
  if (::fsync(descriptor_) != 0 || ::rename(draft_.c_str(), target_.c_str()) != 0) fail(errno);
  draft_.clear();
}

void Draft::fail(int error) const {
  throw OutputError(fmt::format("{}: cannot be written: {}", file_.string(), std::generic_category().message(error)));
}

void write_file(const fs::path& file, std::string_view content) {
  Draft draft(file);
  draft.append(content);
  draft.publish();
}

void write_folder(const fs::path& folder, std::initializer_list<std::pair<const char*, std::string_view>> files) {
  std::error_code ignored;  // The first draft reports it.
  fs::create_directory(folder, ignored);
  std::deque<Draft> drafts;
  for (const auto& [name, content] : files) drafts.emplace_back(folder / name).append(content);
  for (Draft& draft : drafts) draft.publish();
}

void require_writable(const fs::path& file) { const Draft trial(file); }

}  // namespace ndcl
