#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/gzip.hpp"
#include "io/output_target.hpp"

namespace ndcl {

/// A file being written: a draft beside the target, or the target itself if that is a stream.
/// The target changes only in publish(). Until then a draft has no name, so none is left if the process is killed.
/// Everything throws OutputError.
class Draft {
 public:
  /// Once `interrupt` is set, the next append() fails.
  explicit Draft(const std::filesystem::path& file, const std::atomic<bool>* interrupt = nullptr);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  void append(std::string_view content);
  void publish();

 private:
  [[nodiscard]] mode_t mode() const;
  /// Tries `create` on new names beside the target, until one is not taken. Returns its result.
  int take_name(const std::function<int(const char*)>& create);
  /// Returns the descriptor of a new draft that has a name.
  int open_named();
  void give_name();
  void open_stream();
  void write(std::string_view bytes);
  void overwrite();
  [[noreturn]] void fail(int error) const;

  std::filesystem::path file_;
  OutputTarget target_;
  std::filesystem::path draft_;  ///< Empty while it has no name.
  const std::atomic<bool>* interrupt_;
  int descriptor_ = -1;
  bool is_file_ = false;
  std::optional<GzipPacker> packer_;
};

/// Files by name and content. None is replaced before all are written. The folder is made if its parent exists.
void write_folder(const std::filesystem::path& folder, const std::vector<std::pair<std::string, std::string>>& files);

}  // namespace ndcl
