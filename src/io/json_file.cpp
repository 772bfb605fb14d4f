#include "io/json_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>

#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

using Json = nlohmann::json;
using Event = Json::parse_event_t;

/// Appends the keys and indices that lead from `from` to `value`; false if it is not in there.
bool find_path(const Json& from, const Json& value, std::vector<std::string>& path) {
  if (&from == &value) return true;
  if (!from.is_structured()) return false;
  for (const auto& item : from.items()) {
    path.push_back(item.key());
    if (find_path(item.value(), value, path)) return true;
    path.pop_back();
  }
  return false;
}

/// The parsed tree keeps no positions, so an error parses the text again up to the value at `path`.
std::size_t offset_of(const std::string& text, const std::vector<std::string>& path) {
  std::istringstream stream(text);
  std::vector<std::string> here;
  std::vector<int> next_index;  // -1 inside an object
  std::streamoff offset = 0;
  const Json discarded = Json::parse(stream, [&](int depth, Event event, Json& parsed) {
    if (event == Event::object_end || event == Event::array_end) return true;
    here.resize(depth);
    next_index.resize(depth);
    if (event == Event::key) {
      here.back() = parsed.get<std::string>();
      return true;
    }
    if (depth > 0 && next_index.back() >= 0) here.back() = std::to_string(next_index.back()++);
    if (here == path) offset = std::streamoff{stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in)} - 1;
    next_index.push_back(event == Event::array_start ? 0 : -1);
    return true;
  });
  return static_cast<std::size_t>(std::max<std::streamoff>(offset, 0));
}

/// The offset at which brackets first nest too deeply, or npos.
std::size_t too_deep_at(const std::string& text) {
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '\\') ++at;
    if (letter == '"') quoted = !quoted;
    if (quoted) continue;
    if ((letter == '[' || letter == '{') && ++depth > deepest_nesting) return at;
    if (letter == ']' || letter == '}') --depth;
  }
  return std::string::npos;
}

}  // namespace

std::string describe_syntax_error(const Json::exception& error) {
  const std::string_view message = error.what();
  const std::size_t detail = message.find(" - ");
  return "is not valid JSON: " +
         printable(message.substr(detail == std::string::npos ? message.find(' ') + 1 : detail + 3, 120));
}

bool looks_like_json(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos && (text[first] == '{' || text[first] == '[');
}

JsonFile::JsonFile(Source source) : source_(std::move(source)) {
  if (const std::size_t at = too_deep_at(source_.text); at != std::string::npos) {
    source_.fail(at, fmt::format("is nested more than {} deep", deepest_nesting));
  }
  std::istringstream stream(source_.text);
  try {
    root_ = Json::parse(stream);
  } catch (const Json::exception& error) {
    const std::streamoff offset = stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    source_.fail(std::max<std::streamoff>(offset - 1, 0), describe_syntax_error(error));
  }
}

void JsonFile::require(std::string_view format, int newest_version) const {
  const JsonValue stated = root().at("format");
  if (stated.text() != format) stated.fail(fmt::format("the format is {}, not '{}'", excerpt(stated.text()), format));
  const JsonValue version = root().at("version");
  if (version.integer() < 1 || version.integer() > newest_version) {
    version.fail(fmt::format("this ndcl reads versions up to {}, not {}", newest_version, version.integer()));
  }
}

void JsonFile::fail(const Json& value, const std::string& cause) const {
  std::vector<std::string> path;
  find_path(root_, value, path);
  std::string place;
  for (const std::string& step : path) place += "/" + step;
  source_.fail(offset_of(source_.text, path), place.empty() ? cause : place + ": " + cause);
}

void JsonValue::fail(const std::string& cause) const { file_->fail(*value_, cause); }

void JsonValue::expected(std::string_view what) const {
  fail(fmt::format("expected {}, but found {}", what,
                   value_->is_structured() ? fmt::format("an {}", value_->type_name()) : excerpt(value_->dump())));
}

std::optional<JsonValue> JsonValue::find(const char* key) const {
  if (!value_->is_object()) expected("an object");
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return JsonValue(*file_, *found);
}

JsonValue JsonValue::at(const char* key) const {
  if (const std::optional<JsonValue> found = find(key)) return *found;
  fail(fmt::format("\"{}\" is missing", key));
}

std::vector<JsonValue> JsonValue::items() const {
  if (!value_->is_array()) expected("a list");
  std::vector<JsonValue> values;
  values.reserve(value_->size());
  for (const Json& item : *value_) values.emplace_back(*file_, item);
  return values;
}

std::vector<JsonValue> JsonValue::items(std::size_t count) const {
  if (!value_->is_array() || value_->size() != count) expected(fmt::format("a list of {} values", count));
  return items();
}

double JsonValue::number() const {
  if (!value_->is_number()) expected("a number");
  return value_->get<double>();
}

std::optional<double> JsonValue::optional_number(const char* key) const {
  const std::optional<JsonValue> found = find(key);
  return found ? std::optional(found->number()) : std::nullopt;
}

std::int64_t JsonValue::integer() const {
  if (!value_->is_number() || number() != std::floor(number()) || std::abs(number()) > 9e18) expected("a whole number");
  return value_->get<std::int64_t>();
}

int JsonValue::index() const {
  if (integer() < -1 || integer() > std::numeric_limits<int>::max()) fail("is not an index");
  return static_cast<int>(integer());
}

std::vector<std::string> JsonValue::keys() const {
  if (!value_->is_object()) expected("an object");
  std::vector<std::string> names;
  for (const auto& item : value_->items()) names.push_back(item.key());
  return names;
}

bool JsonValue::boolean() const {
  if (!value_->is_boolean()) expected("true or false");
  return value_->get<bool>();
}

std::string JsonValue::text() const {
  if (value_->is_number_integer()) return value_->dump();
  if (!value_->is_string()) expected("a string");
  return value_->get<std::string>();
}

std::string json_string(std::string_view text) {
  const auto plain = [](char letter) { return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\'; };
  if (std::all_of(text.begin(), text.end(), plain)) return std::string(1, '"').append(text) += '"';
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_number(std::optional<double> value) {
  return value && std::isfinite(*value) ? fmt::format("{}", *value) : "null";
}

}  // namespace ndcl
