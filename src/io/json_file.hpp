#pragma once

#include <nlohmann/json.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/source.hpp"

namespace ndcl {

inline constexpr int deepest_nesting = 32;

class JsonFile;

/// A value in a JsonFile. Each accessor checks the type, and names the file and the line if it is wrong.
class JsonValue {
 public:
  JsonValue(const JsonFile& file, const nlohmann::json& value) : file_(&file), value_(&value) {}

  [[nodiscard]] JsonValue at(const char* key) const;
  /// None if the key is absent or null.
  [[nodiscard]] std::optional<JsonValue> find(const char* key) const;
  [[nodiscard]] std::vector<JsonValue> items() const;
  [[nodiscard]] std::vector<JsonValue> items(std::size_t count) const;
  [[nodiscard]] double number() const;
  [[nodiscard]] std::optional<double> optional_number(const char* key) const;
  [[nodiscard]] std::int64_t integer() const;
  /// An int from -1 on.
  [[nodiscard]] int index() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] bool is_list() const { return value_->is_array(); }
  [[nodiscard]] bool has(const char* key) const { return value_->contains(key); }
  [[nodiscard]] bool is_number() const { return value_->is_number(); }
  [[nodiscard]] bool is_boolean() const { return value_->is_boolean(); }
  [[nodiscard]] std::vector<std::string> keys() const;
  /// A string, or an integer as its digits.
  [[nodiscard]] std::string text() const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  [[noreturn]] void expected(std::string_view what) const;

  const JsonFile* file_;
  const nlohmann::json* value_;
};

/// One of the project's versioned JSON files.
class JsonFile {
 public:
  explicit JsonFile(Source source);
  JsonFile(Source source, std::string_view format, int newest_version) : JsonFile(std::move(source)) {
    require(format, newest_version);
  }

  /// Throws unless the file has this "format" and a "version" from 1 to `newest_version`.
  void require(std::string_view format, int newest_version) const;

  [[nodiscard]] JsonValue root() const { return {*this, root_}; }
  [[noreturn]] void fail(const nlohmann::json& value, const std::string& cause) const;

 private:
  Source source_;
  nlohmann::json root_;
};

bool looks_like_json(std::string_view text);
std::string describe_syntax_error(const nlohmann::json::exception& error);

/// JSON text for a string, or for a number that may be unknown.
std::string json_string(std::string_view text);
std::string json_number(std::optional<double> value);

/// A list of what `write` makes of each item.
template <class Items, class Write>
std::string json_list(const Items& items, const Write& write) {
  std::string text = "[";
  for (const auto& item : items) text.append(text.size() > 1 ? "," : "").append(write(item));
  return text + "]";
}

}  // namespace ndcl
