#include "io/text_file.hpp"

#include <fmt/core.h>
#include <boost/locale/encoding_utf.hpp>

#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <fstream>
#include <system_error>
#include <utility>

#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

std::string from_utf16(std::string_view bytes, bool big_endian) {
  std::u16string units;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    const auto high = static_cast<unsigned char>(bytes[at + (big_endian ? 0 : 1)]);
    const auto low = static_cast<unsigned char>(bytes[at + (big_endian ? 1 : 0)]);
    units.push_back(static_cast<char16_t>(high << 8 | low));
  }
  return boost::locale::conv::utf_to_utf<char>(units, boost::locale::conv::stop);
}

/// The length of the white space at the start of the text: a blank, a no-break space or DOS's end-of-file mark.
std::size_t blank_length(std::string_view text) {
  const char first = text.front();
  if (first == ' ' || first == '\t' || first == '\f' || first == '\x1a') return 1;
  return first == '\xc2' && text.starts_with("\xc2\xa0") ? 2 : 0;
}

}  // namespace

std::string read_text(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) throw InputError(file.string(), 0, "is a folder, not a file");
  std::ifstream stream(file, std::ios::binary);
  std::string text;
  std::array<char, 1 << 16> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) text.append(block.data(), stream.gcount());
  if (!stream.eof()) throw InputError(file.string(), 0, "cannot be read: " + std::generic_category().message(errno));

  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
    try {
      return from_utf16(std::string_view(text).substr(2), text.front() == '\xfe');
    } catch (const boost::locale::conv::conversion_error&) {
      throw InputError(file.string(), 0, "is marked as UTF-16, but is not valid UTF-16");
    }
  }
  if (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  if (text.find('\0') != std::string::npos) {
    throw InputError(file.string(), 0, "holds zero bytes, so it is not plain text; unpack it, or save it as UTF-8");
  }
  return text;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value + 0.0;  // No negative zero.
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t most = 40;
  std::string shown = boost::locale::conv::utf_to_utf<char>(std::string(text.substr(0, most)));
  for (char& letter : shown) {
    if (static_cast<unsigned char>(letter) < ' ') letter = '?';
  }
  return "'" + shown + (text.size() > most ? "...'" : "'");
}

FieldReader::FieldReader(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {}

bool FieldReader::next() {
  fields_.clear();
  while (fields_.empty() && !rest_.empty()) {
    ++line_;
    std::size_t at = 0;
    const auto in_line = [&] { return at < rest_.size() && rest_[at] != '\n' && rest_[at] != '\r'; };
    while (in_line()) {
      const std::size_t begin = at;
      while (in_line() && blank_length(rest_.substr(at)) == 0) ++at;
      if (at > begin) fields_.push_back(rest_.substr(begin, at - begin));
      if (in_line()) at += blank_length(rest_.substr(at));
    }
    rest_.remove_prefix(at);
    if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
  }
  return !fields_.empty();
}

double FieldReader::number(std::size_t field, std::string_view what) const {
  const std::string_view text = fields_[field];
  if (const std::optional<double> value = parse_number(text)) return *value;
  const bool comma = text.find(',') != std::string_view::npos;
  fail(fmt::format("the {} {} is not a number{}", what, excerpt(text),
                   comma ? "; write decimals with a point, and no thousands separators" : ""));
}

int FieldReader::whole_number(std::size_t field, std::string_view what, std::int64_t least, std::int64_t most) const {
  const double value = number(field, what);
  if (value != std::floor(value) || value < static_cast<double>(least) || value > static_cast<double>(most)) {
    fail(fmt::format("the {} {} is not a whole number from {} to {}", what, excerpt(fields_[field]), least, most));
  }
  return static_cast<int>(value);
}

void FieldReader::fail(const std::string& cause) const { throw InputError(name_, line_, cause); }

}  // namespace ndcl
