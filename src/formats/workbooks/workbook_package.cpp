#include "formats/workbooks/workbook_package.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <cstdlib>

#include <deque>
#include <memory>

#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

/// Whether the XML ends by closing the element that follows its declaration.
bool closes_its_root(std::string_view xml) {
  const std::size_t root = xml.find('<', 1);
  if (root == std::string_view::npos) return false;
  const std::string_view name = xml.substr(root + 1, xml.find_first_of(" >", root) - root - 1);
  return trimmed(xml).ends_with(fmt::format("</{}>", name));
}

std::string with_long_numbers(std::string_view sheet, const LongNumbers& numbers) {
  std::string xml;
  for (const auto& [cell, spelling] : numbers) {
    const std::string start = fmt::format(R"(<c r="{}"><v>)", cell);
    const std::size_t at = sheet.find(start);
    if (at == std::string_view::npos) throw InternalError("a written sheet lacks its cell " + cell);
    xml.append(sheet.substr(0, at + start.size())).append(spelling);
    sheet = sheet.substr(sheet.find('<', at + start.size()));
  }
  return xml.append(sheet);
}

/// A source that owns a copy of the bytes. Where the first half of an archive stays as it is, libzip 1.7 frees its
/// buffer even if that was only lent. Null if there is no memory.
zip_source_t* source_with_copy_of(const std::string& bytes) {
  void* copy = std::malloc(bytes.size());
  if (copy == nullptr) return nullptr;
  bytes.copy(static_cast<char*>(copy), bytes.size());
  zip_source_t* source = zip_source_buffer_create(copy, bytes.size(), 1, nullptr);
  if (source == nullptr) std::free(copy);
  return source;
}

/// An archive in memory.
class EditedPackage {
 public:
  EditedPackage(const std::string& bytes, std::string file)
      : file_(std::move(file)), source_(source_with_copy_of(bytes), zip_source_free) {
    require(source_ != nullptr);
    archive_.reset(zip_open_from_source(source_.get(), 0, nullptr));
    require(archive_ != nullptr);
    zip_source_keep(source_.get());  // The archive frees it too.
  }

  [[nodiscard]] zip_int64_t part_count() const { return zip_get_num_entries(archive_.get(), 0); }

  [[nodiscard]] zip_int64_t part_named(const std::string& name) const {
    const zip_int64_t part = zip_name_locate(archive_.get(), name.c_str(), 0);
    require(part >= 0);
    return part;
  }

  [[nodiscard]] std::string read(zip_int64_t part) const {
    zip_stat_t status{};
    require(zip_stat_index(archive_.get(), part, 0, &status) == 0);
    std::string content(status.size, '\0');
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> reader(zip_fopen_index(archive_.get(), part, 0),
                                                                   zip_fclose);
    require(reader != nullptr && zip_fread(reader.get(), content.data(), content.size()) == std::ssize(content));
    return content;
  }

  void replace(zip_int64_t part, std::string content) {
    const std::string& kept = replacements_.emplace_back(std::move(content));
    zip_source_t* source = zip_source_buffer(archive_.get(), kept.data(), kept.size(), 0);
    const bool is_taken = source != nullptr && zip_file_replace(archive_.get(), part, source, 0) == 0;
    if (!is_taken) zip_source_free(source);
    constexpr int level = 6;                     // zlib's default. That of libzip is several times slower.
    constexpr int first_of_1980 = (1 << 5) | 1;  // As DOS packs a date. The other parts have it too.
    require(is_taken && zip_set_file_compression(archive_.get(), part, ZIP_CM_DEFLATE, level) == 0 &&
            zip_file_set_dostime(archive_.get(), part, 0, first_of_1980, 0) == 0);
  }

  /// Closes the archive, and gives its bytes.
  std::string finish() {
    zip_t* archive = archive_.release();
    const bool is_closed = zip_close(archive) == 0;
    if (!is_closed) zip_discard(archive);
    zip_stat_t status{};
    require(is_closed && zip_source_stat(source_.get(), &status) == 0 && zip_source_open(source_.get()) == 0);
    std::string bytes(status.size, '\0');
    require(zip_source_read(source_.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
    return bytes;
  }

 private:
  void require(bool succeeded) const {
    if (!succeeded) throw OutputError(file_ + ": cannot be written: its archive could not be packed");
  }

  std::string file_;
  std::deque<std::string> replacements_;
  std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> source_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
};

}  // namespace

std::string complete_workbook(const std::string& archive, const std::vector<LongNumbers>& by_sheet,
                              const std::string& file) {
  EditedPackage package(archive, file);
  for (zip_int64_t part = 0; part < package.part_count(); ++part) {
    if (!closes_its_root(package.read(part)))
      throw OutputError(file +
                        ": cannot be written: the folder for temporary files (TMPDIR) has no room for its sheets");
  }
  for (std::size_t sheet = 0; sheet < by_sheet.size(); ++sheet) {
    if (by_sheet[sheet].empty()) continue;
    const zip_int64_t part = package.part_named(fmt::format("xl/worksheets/sheet{}.xml", sheet + 1));
    package.replace(part, with_long_numbers(package.read(part), by_sheet[sheet]));
  }
  return package.finish();
}

}  // namespace ndcl
