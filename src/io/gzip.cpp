#include "io/gzip.hpp"

#include <strings.h>
#include <zlib.h>

#include <array>
#include <new>
#include <utility>

namespace ndcl {

bool is_gzip_name(const std::filesystem::path& file) { return ::strcasecmp(file.extension().c_str(), ".gz") == 0; }

std::filesystem::path without_gzip(const std::filesystem::path& file) {
  return is_gzip_name(file) ? std::filesystem::path(file).replace_extension() : file;
}

GzipPacker::GzipPacker(std::function<void(std::string_view)> sink)
    : sink_(std::move(sink)), stream_(std::make_unique<z_stream>()) {
  constexpr int gzip_window = MAX_WBITS + 16;  // The 16 asks zlib for gzip's header.
  if (deflateInit2(stream_.get(), Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) !=
      Z_OK)
    throw std::bad_alloc();
}

GzipPacker::~GzipPacker() { deflateEnd(stream_.get()); }

void GzipPacker::append(std::string_view text) {
  constexpr std::size_t most = std::size_t{1} << 30;  // zlib counts in 32 bits.
  for (std::size_t at = 0; at < text.size(); at += most) pack(text.substr(at, most), Z_NO_FLUSH);
}

void GzipPacker::finish() { pack({}, Z_FINISH); }

void GzipPacker::pack(std::string_view text, int flush) {
  stream_->next_in = reinterpret_cast<Bytef*>(const_cast<char*>(text.data()));
  stream_->avail_in = static_cast<uInt>(text.size());
  std::array<char, 1 << 16> block{};
  do {
    stream_->next_out = reinterpret_cast<Bytef*>(block.data());
    stream_->avail_out = block.size();
    deflate(stream_.get(), flush);
    sink_({block.data(), block.size() - stream_->avail_out});
  } while (stream_->avail_out == 0);
}

}  // namespace ndcl
