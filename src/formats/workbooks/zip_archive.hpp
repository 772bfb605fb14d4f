#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "io/source.hpp"

struct zip;

namespace ndcl {

/// A zip archive in memory, whose entries are unpacked within the limits. Their names may have any letter case.
class ZipArchive {
 public:
  /// Refuses an archive whose stated sizes exceed the limits.
  explicit ZipArchive(RawFile file);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;
  ~ZipArchive();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool holds(std::string_view entry) const;
  /// Hands over the entry in chunks, until `take` returns false. Only an entry that is read to its end is checked
  /// against its checksum.
  void read(std::string_view entry, const std::function<bool(std::string_view)>& take);

 private:
  struct Bytes;

  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_as_damaged(std::string_view detail) const;
  [[noreturn]] void fail_as_overpacked() const;
  void list_entries(std::size_t stored_bytes);
  void unpack(std::string_view entry, const std::function<bool(std::string_view)>& take, bool may_look_ahead);

  std::string name_;
  std::unique_ptr<Bytes> bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::int64_t> entries_;  ///< By their plain names; -1 for a name that several have.
};

/// An entry's name as it is compared: in lower case, with forward slashes, and without one in front.
std::string plain_entry_name(std::string_view name);

}  // namespace ndcl
