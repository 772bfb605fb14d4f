#pragma once

#include <cstddef>
#include <exception>
#include <limits>
#include <memory>
#include <string>
#include <string_view>

struct XML_ParserStruct;

namespace ndcl {

/// An element's attributes. One that is absent is empty.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}

  [[nodiscard]] std::string_view operator[](std::string_view name) const;
  /// The attribute of this name that has a namespace prefix, whichever it is.
  [[nodiscard]] std::string_view prefixed(std::string_view name) const;
  /// Whether it is "true" or "1".
  [[nodiscard]] bool is_true(std::string_view name) const;

 private:
  const char** pairs_;
};

/// The base of a streaming reader on Expat. Its handlers may throw. Declared entities and deep nesting are refused.
class XmlReader {
 public:
  struct Rules {
    /// False for text that has been turned into UTF-8, whatever it declares.
    bool follows_declared_encoding = false;
    /// Of one tag or comment, which Expat holds whole and scans again with each chunk.
    std::size_t most_token_bytes = std::numeric_limits<std::size_t>::max();
  };

  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;
  virtual ~XmlReader() = default;

  /// Takes the next chunk of the text, of any size.
  void feed(std::string_view chunk);
  /// Takes the last chunk, or the whole text.
  void finish(std::string_view chunk = {});
  [[nodiscard]] bool has_stopped() const { return stopped_; }

 protected:
  explicit XmlReader(const Rules& rules);

  // Names come without their namespace prefix, and text in any number of pieces.
  virtual void open(std::string_view name, const XmlAttributes& attributes) = 0;
  virtual void close(std::string_view /*name*/) {}
  virtual void collect(std::string_view /*text*/) {}
  /// Throws an InputError that names the place.
  [[noreturn]] virtual void fail(const std::string& cause) const = 0;

  /// The byte of the whole text at which the current event, or the error, starts.
  [[nodiscard]] std::size_t offset() const;
  /// The number of elements around the one that opens or closes.
  [[nodiscard]] int depth() const { return depth_; }
  /// For a handler: the rest of the text is neither read nor checked.
  void stop();

 private:
  template <class Event>
  static void handle(void* self, const Event& event);
  void parse(std::string_view chunk, bool is_last);

  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::size_t most_token_bytes_;
  std::size_t bytes_since_event_ = 0;
  std::exception_ptr error_;
  int depth_ = 0;
  bool stopped_ = false;
};

}  // namespace ndcl
