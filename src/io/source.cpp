#include "io/source.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <utf8proc.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <functional>
#include <memory>
#include <numeric>
#include <system_error>
#include <utility>

#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

using namespace std::string_view_literals;

bool starts_container(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6") || bytes.starts_with("\xd0\xcf\x11\xe0");
}

void convert(Source& source, const std::string& encoding) {
  // Python spells it so, and networkx passes that on into GraphML.
  iconv_t opened = iconv_open("UTF-8", encoding == "latin-1" || encoding == "latin_1" ? "latin1" : encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError(source.name, 0, fmt::format("the encoding '{}' is not known; iconv --list names them", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string bytes = std::exchange(source.text, {});
  std::array<char, 1 << 16> block{};
  char* in = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = block.data();
    std::size_t room = block.size();
    const bool failed = iconv(opened, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    source.text.append(block.data(), out);
    if (failed)
      source.fail(source.text.size(),
                  fmt::format("is not valid {}; name its --encoding, or save it as UTF-8", encoding));
  }
}

}  // namespace

std::size_t Source::line_at(std::size_t offset) const {
  std::size_t line = 1;
  bool in_cell = false;
  for (std::size_t at = 0; at < std::min(offset, text.size()); ++at) {
    in_cell = in_cell != (is_sheet && text[at] == '"');
    if (!in_cell) line += text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n') ? 1 : 0;
  }
  return line;
}

std::string Source::where(std::size_t offset) const {
  return name_line ? name_line(line_at(offset)) : fmt::format("{}:{}", name, line_at(offset));
}

void Source::fail(std::size_t offset, const std::string& cause) const { throw InputError(where(offset), 0, cause); }

void Source::warn(const ReadOptions& options, std::size_t offset, const std::string& cause) const {
  if (options.on_warning) options.on_warning(fmt::format("{}: {}", where(offset), cause));
}

bool Source::is_declared_total(std::size_t row_offset, std::size_t column) const {
  return std::any_of(std::ranges::lower_bound(totals, row_offset, {}, &TotalsRow::offset),
                     std::ranges::upper_bound(totals, row_offset, {}, &TotalsRow::offset),
                     [&](const TotalsRow& row) { return row.first_column <= column && column <= row.last_column; });
}

void Source::warn_if_stale(const ReadOptions& options, const std::function<bool(std::size_t)>& is_read) const {
  const auto stale = std::ranges::find_if(stale_columns, [&](const auto& entry) { return is_read(entry.first); });
  if (stale != stale_columns.end() && options.on_warning) options.on_warning(stale->second);
}

std::string unusable_cause(std::string_view cell) {
  const std::string_view rest = cell.substr(unusable_mark.size());
  if (!rest.starts_with('=')) {
    const std::size_t gap = rest.find(' ');
    return fmt::format("cell {} holds the error {}; mend its formula, or type a value", printable(rest.substr(0, gap)),
                       excerpt(rest.substr(gap + 1)));
  }
  return fmt::format(
      "{} has no stored value; open the workbook in a spreadsheet, recalculate it (in LibreOffice with "
      "Ctrl+Shift+F9) and save it",
      rest == "=" ? "a formula" : "the formula " + excerpt(rest));
}

bool RawFile::is_container() const { return starts_container(bytes); }

RawFile read_raw(const std::filesystem::path& file) {
  RawFile raw{file.string(), {}};
  const auto refuse = [&](const std::string& cause) { throw InputError(raw.name, 0, cause); };
  const auto require_size = [&](std::uintmax_t bytes) {
    if (bytes > limits::file_bytes) refuse(fmt::format("is larger than the limit of {} GiB", limits::file_bytes >> 30));
  };
  std::error_code error;
  if (std::filesystem::is_directory(file, error)) refuse("is a folder, not a file");
  if (const std::uintmax_t size = std::filesystem::file_size(file, error); !error) {
    require_size(size);
    raw.bytes.reserve(size);
  }
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(gzopen(file.c_str(), "rbe"), gzclose);
  if (!stream) refuse("cannot be read: " + std::generic_category().message(errno));
  std::array<char, 1 << 16> block{};
  for (int count = 0; (count = gzread(stream.get(), block.data(), block.size())) > 0;) {
    raw.bytes.append(block.data(), count);
    require_size(raw.bytes.size());
    if (gzdirect(stream.get()) != 0) {
      if (!raw.is_container() &&
          std::string_view(block.data(), count).find("\0\0\0\0\0\0\0\0"sv) != std::string_view::npos)
        break;  // No text.
    } else if (const auto packed = gzoffset(stream.get()); packed > 0 && raw.bytes.size() > most_unpacked(packed)) {
      refuse(fmt::format("unpacks to over {} times its size; if that is right, unpack it first", most_packing));
    }
  }
  int code = Z_OK;
  gzerror(stream.get(), &code);
  if (code == Z_ERRNO) refuse("cannot be read: " + std::generic_category().message(errno));
  if (code != Z_OK) refuse("is gzipped, but damaged or cut short");
  const auto stored = gzoffset(stream.get());
  raw.stored_bytes = gzdirect(stream.get()) == 0 && stored > 0 ? stored : raw.bytes.size();
  return raw;
}

Source text_of(RawFile file) {
  Source source{std::move(file.name), std::move(file.bytes)};
  decode_marked(source);
  return source;
}

Source read_source(const std::filesystem::path& file) { return text_of(read_raw(file)); }

void decode_marked(Source& source) {
  const std::string& text = source.text;
  if (starts_container(text))
    throw InputError(source.name, 0, "is a workbook or a zip archive, but a text file is needed here");
  const bool alternates = text.size() >= 4 && (text[0] == 0) != (text[1] == 0) && (text[0] == 0) == (text[2] == 0) &&
                          (text[1] == 0) == (text[3] == 0);
  if (text.starts_with("\xff\xfe\0\0"sv) || text.starts_with("\0\0\xfe\xff"sv)) {
    convert(source, "UTF-32");
  } else if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
    convert(source, "UTF-16");
  } else if (alternates) {
    convert(source, text[0] == 0 ? "UTF-16BE" : "UTF-16LE");
  }
  if (text.starts_with("\xef\xbb\xbf")) source.text.erase(0, 3);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    source.fail(zero, "holds a zero byte, so it is not plain text; save it as UTF-8");
  }
}

void decode_legacy(Source& source, const ReadOptions& options) {
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(source.text.data());
  const std::ptrdiff_t size = std::ssize(source.text);
  std::ptrdiff_t first_bad = -1;
  std::ptrdiff_t balance = 0;  // The letters that are valid UTF-8, less the bytes that are not.
  if (std::reduce(bytes, bytes + size, utf8proc_uint8_t{0}, std::bit_or<utf8proc_uint8_t>()) < 0x80) return;
  for (std::ptrdiff_t at = 0; at < size; ++at) {
    if (bytes[at] < 0x80) continue;
    utf8proc_int32_t letter = 0;
    const std::ptrdiff_t length = utf8proc_iterate(bytes + at, size - at, &letter);
    balance += length > 0 ? 1 : -1;
    if (length > 0) at += length - 1;
    if (length <= 0 && first_bad < 0) first_bad = at;
  }
  if (first_bad < 0) return;
  if (options.encoding) return convert(source, *options.encoding);
  if (balance >= 0)
    source.fail(first_bad, "mixes UTF-8 with another encoding; retype this line, or name its --encoding");
  source.warn(options, first_bad, "is not UTF-8, and is read as Windows-1252; --encoding names another code page");
  convert(source, "WINDOWS-1252");
}

}  // namespace ndcl
