#include "formats/workbooks/zip_archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {

/// A source for libzip that counts what is taken from it, since an archive's headers may state any size.
struct ZipArchive::Bytes {
  static zip_int64_t serve(void* self, void* data, zip_uint64_t length, zip_source_cmd_t command) {
    Bytes& bytes = *static_cast<Bytes*>(self);
    switch (command) {
      case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_SEEKABLE;
      case ZIP_SOURCE_OPEN:
        bytes.at = 0;
        return 0;
      case ZIP_SOURCE_READ: {
        const std::size_t count = bytes.all.copy(static_cast<char*>(data), length, bytes.at);
        bytes.at += count;
        bytes.taken += count;
        return static_cast<zip_int64_t>(count);
      }
      case ZIP_SOURCE_SEEK: {
        const zip_int64_t to = zip_source_seek_compute_offset(bytes.at, bytes.all.size(), data, length, &bytes.error);
        if (to < 0) return -1;
        bytes.at = to;
        return 0;
      }
      case ZIP_SOURCE_TELL:
        return static_cast<zip_int64_t>(bytes.at);
      case ZIP_SOURCE_STAT:
        static_cast<zip_stat_t*>(data)->size = bytes.all.size();
        static_cast<zip_stat_t*>(data)->valid |= ZIP_STAT_SIZE;
        return sizeof(zip_stat_t);
      case ZIP_SOURCE_ERROR:
        return zip_error_to_data(&bytes.error, data, length);
      default:
        return 0;
    }
  }

  std::string all;
  std::size_t at = 0;
  std::size_t taken = 0;
  zip_error_t error{};
};

std::string plain_entry_name(std::string_view name) {
  std::string plain(name);
  for (char& letter : plain) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    if (letter == '\\') letter = '/';
  }
  return plain.erase(0, plain.find_first_not_of('/'));
}

ZipArchive::ZipArchive(RawFile file)
    : name_(std::move(file.name)), bytes_(std::make_unique<Bytes>()), archive_(nullptr, zip_discard) {
  bytes_->all = std::move(file.bytes);
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> message(&error, zip_error_fini);
  zip_source_t* source = zip_source_function_create(Bytes::serve, bytes_.get(), &error);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  if (!archive_) {
    zip_source_free(source);
    fail_as_damaged(zip_error_code_zip(&error) == ZIP_ER_NOZIP ? "its end is missing" : zip_error_strerror(&error));
  }
  list_entries(file.stored_bytes);
}

ZipArchive::~ZipArchive() = default;

void ZipArchive::fail(const std::string& cause) const { throw InputError(name_, 0, cause); }

void ZipArchive::fail_as_damaged(std::string_view detail) const {
  fail(fmt::format("is a damaged workbook or zip archive ({}); save or copy it again", detail));
}

void ZipArchive::fail_as_overpacked() const {
  fail(fmt::format("unpacks to over {} times its size; if that is right, save its tables as CSV", most_packing));
}

void ZipArchive::list_entries(std::size_t stored_bytes) {
  std::uint64_t packed = 0;
  std::uint64_t unpacked = 0;
  std::uint64_t excess = 0;  // Entry by entry, so that a picture does not make room for a sheet.
  const zip_int64_t count = zip_get_num_entries(archive_.get(), 0);
  for (zip_int64_t index = 0; index < count; ++index) {
    zip_stat_t entry;
    if (zip_stat_index(archive_.get(), index, ZIP_FL_ENC_RAW, &entry) != 0)
      fail_as_damaged(zip_strerror(archive_.get()));
    if (entry.encryption_method != ZIP_EM_NONE) fail("is an encrypted zip archive; unpack it first");
    if (entry.comp_size > bytes_->all.size() - packed) fail_as_damaged("its entries overlap");
    if (entry.size > limits::file_bytes - unpacked)
      fail(fmt::format("unpacks to more than the limit of {} GiB", limits::file_bytes >> 30));
    packed += entry.comp_size;
    unpacked += entry.size;
    excess += entry.size - std::min<std::uint64_t>(entry.size, most_packing * entry.comp_size);
    const auto [place, is_new] = entries_.emplace(plain_entry_name(entry.name), index);
    if (!is_new) place->second = -1;
  }
  if (excess > always_unpacked || unpacked > most_unpacked(stored_bytes)) fail_as_overpacked();
}

bool ZipArchive::holds(std::string_view entry) const { return entries_.contains(plain_entry_name(entry)); }

void ZipArchive::read(std::string_view entry, const std::function<bool(std::string_view)>& take) {
  unpack(entry, take, true);
}

void ZipArchive::unpack(std::string_view entry, const std::function<bool(std::string_view)>& take,
                        bool may_look_ahead) {
  const auto found = entries_.find(plain_entry_name(entry));
  if (found == entries_.end()) fail_as_damaged(excerpt(entry) + " is missing");
  if (found->second < 0) fail_as_damaged(excerpt(entry) + " is there twice");
  zip_stat_t stated;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), found->second, 0),
                                                               zip_fclose);
  if (!file || zip_stat_index(archive_.get(), found->second, ZIP_FL_ENC_RAW, &stated) != 0)
    fail_as_damaged(zip_strerror(archive_.get()));
  const std::size_t taken_before = bytes_->taken;
  std::array<char, 1 << 16> block{};
  for (std::uint64_t unpacked = 0;;) {
    const zip_int64_t count = zip_fread(file.get(), block.data(), block.size());
    if (count < 0) fail_as_damaged(fmt::format("{}: {}", excerpt(entry), zip_file_strerror(file.get())));
    unpacked += count;
    if (unpacked > stated.size) fail_as_damaged(excerpt(entry) + " unpacks to more than its stated size");
    const std::size_t packed = bytes_->taken - taken_before;
    if (unpacked > most_unpacked(packed)) fail_as_overpacked();
    // Unpacking is far quicker than parsing, so an entry that is headed past the limit is tried without that first.
    if (unpacked > most_packing * packed && std::exchange(may_look_ahead, false))
      unpack(
          entry, [](std::string_view /*chunk*/) { return true; }, false);
    if (count == 0 || !take(std::string_view(block.data(), count))) return;
  }
}

}  // namespace ndcl
