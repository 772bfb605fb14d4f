#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

struct z_stream_s;

namespace ndcl {

/// Whether the name ends in .gz, in any letter case.
bool is_gzip_name(const std::filesystem::path& file);
/// The name without that ending, if it has it.
std::filesystem::path without_gzip(const std::filesystem::path& file);

/// Packs a stream of text as gzip.
class GzipPacker {
 public:
  explicit GzipPacker(std::function<void(std::string_view)> sink);
  GzipPacker(const GzipPacker&) = delete;
  GzipPacker& operator=(const GzipPacker&) = delete;
  ~GzipPacker();

  void append(std::string_view text);
  void finish();

 private:
  void pack(std::string_view text, int flush);

  std::function<void(std::string_view)> sink_;
  std::unique_ptr<z_stream_s> stream_;
};

}  // namespace ndcl
