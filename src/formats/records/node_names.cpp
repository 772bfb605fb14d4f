#include "formats/records/node_names.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <numeric>
#include <utility>

#include "formats/tables/written_number.hpp"

namespace ndcl {
namespace {

constexpr std::size_t compared_letters = 64;

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char letter) { return static_cast<unsigned char>(letter) < 0x80; });
}

std::string normalised(std::string_view text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  const std::ptrdiff_t size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text),
                                           &mapped, static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | options));
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  return size < 0 ? std::string(text) : std::string(mapped, mapped + size);
}

}  // namespace

bool is_among(std::string_view word, std::string_view words) {
  return !word.empty() && words.find(std::string(" ").append(word) + " ") != std::string_view::npos;
}

std::size_t name_distance(std::string_view one, std::string_view other) {
  one = one.substr(0, compared_letters);
  other = other.substr(0, compared_letters);
  std::vector<std::size_t> edits(other.size() + 1);
  std::iota(edits.begin(), edits.end(), 0);
  for (const char letter : one) {
    std::size_t diagonal = edits[0]++;
    for (std::size_t at = 1; at < edits.size(); ++at) {
      const std::size_t replaced = std::exchange(diagonal, edits[at]) + (letter == other[at - 1] ? 0 : 1);
      edits[at] = std::min({replaced, edits[at] + 1, edits[at - 1] + 1});
    }
  }
  return edits.back();
}

std::string canonical_name(std::string_view name) {
  if (!is_ascii(name)) return normalised(name, 0);
  const std::size_t point = name.find_first_not_of("0123456789");
  const bool whole = point > 0 && point != std::string_view::npos && name.substr(point) == ".0";
  return std::string(whole ? name.substr(0, point) : name);
}

std::string folded_name(std::string_view name) {
  std::string folded =
      is_ascii(name) ? std::string(name)
                     : normalised(name, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK | UTF8PROC_IGNORE);
  std::erase(folded, ' ');
  if (folded.ends_with('.')) folded.pop_back();
  for (char& letter : folded) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return folded;
}

std::string lookalike_key(std::string_view name) {
  std::string key = folded_name(name);
  // Digits alone may be more than a double holds.
  if (!key.empty() && key.find_first_not_of("0123456789") == std::string::npos)
    return key.erase(0, std::min(key.find_first_not_of('0'), key.size() - 1));
  if (key.find_first_not_of("0123456789+-.,e") != std::string::npos) return key;
  const WrittenNumber written(key);
  const std::optional<double> number = written.by_point ? written.by_point : written.by_comma;
  if (!number) return key;
  return *number == std::floor(*number) ? fmt::format("{:.0f}", *number) : fmt::to_string(*number);
}

// Two pairs can give the same id only if their names hold hyphens themselves.
std::string PairIds::of(std::string_view one, std::string_view other) {
  std::string plain = fmt::format("{}-{}", one, other);
  if (std::ranges::count(plain, '-') == 1) return plain;
  std::string id = plain;
  for (int number = 2; !taken_.insert(id).second; ++number) id = fmt::format("{} ({})", plain, number);
  return id;
}

}  // namespace ndcl
