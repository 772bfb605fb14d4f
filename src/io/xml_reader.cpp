#include "io/xml_reader.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <new>

#include "io/json_file.hpp"

namespace ndcl {
namespace {

// Expat copies what it is given, and counts it in an int.
constexpr std::size_t most_xml_bytes_at_once = std::size_t{4} << 20;

std::string_view local_name(const char* name) {
  const char* end = name;
  for (; *end != '\0'; ++end) {
    if (*end == ':') name = end + 1;
  }
  return {name, end};
}

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (name.front() == pair[0][0] && name == pair[0]) return pair[1];
  }
  return {};
}

std::string_view XmlAttributes::prefixed(std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (name != pair[0] && name == local_name(pair[0])) return pair[1];
  }
  return {};
}

bool XmlAttributes::is_true(std::string_view name) const {
  const std::string_view value = (*this)[name];
  return value == "1" || value == "true";
}

/// An exception must not pass through Expat, which is C.
template <class Event>
void XmlReader::handle(void* self, const Event& event) {
  XmlReader& reader = *static_cast<XmlReader*>(self);
  if (reader.stopped_) return;
  reader.bytes_since_event_ = 0;
  try {
    event(reader);
  } catch (...) {
    reader.error_ = std::current_exception();
    reader.stop();
  }
}

XmlReader::XmlReader(const Rules& rules)
    : parser_(XML_ParserCreate(rules.follows_declared_encoding ? nullptr : "UTF-8"), XML_ParserFree),
      most_token_bytes_(rules.most_token_bytes) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** pairs) {
    handle(self, [&](XmlReader& reader) {
      if (reader.depth_ == deepest_nesting) reader.fail(fmt::format("is nested more than {} deep", deepest_nesting));
      reader.open(local_name(name), XmlAttributes(pairs));
      ++reader.depth_;
    });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
    handle(self, [&](XmlReader& reader) {
      --reader.depth_;
      reader.close(local_name(name));
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
    handle(self, [&](XmlReader& reader) { reader.collect(std::string_view(text, size)); });
  });
  XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int declares) {
    handle(self, [&](XmlReader& reader) {
      if (declares != 0) reader.fail("declares entities or elements of its own, which are not read");
    });
  });
}

void XmlReader::parse(std::string_view chunk, bool is_last) {
  if (stopped_) return;
  bytes_since_event_ += chunk.size();
  const XML_Status status = XML_Parse(parser_.get(), chunk.data(), static_cast<int>(chunk.size()), is_last ? 1 : 0);
  if (error_) std::rethrow_exception(error_);
  if (stopped_) return;
  if (status != XML_STATUS_OK)
    fail(fmt::format("is not valid XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  if (bytes_since_event_ > most_token_bytes_)
    fail(fmt::format("holds an XML tag or comment of more than {} bytes", most_token_bytes_));
}

void XmlReader::feed(std::string_view chunk) {
  for (std::size_t at = 0; at < chunk.size(); at += most_xml_bytes_at_once)
    parse(chunk.substr(at, most_xml_bytes_at_once), false);
}

void XmlReader::finish(std::string_view chunk) {
  feed(chunk);
  parse("", true);
}

std::size_t XmlReader::offset() const { return std::max<XML_Index>(0, XML_GetCurrentByteIndex(parser_.get())); }

void XmlReader::stop() {
  stopped_ = true;
  XML_StopParser(parser_.get(), XML_FALSE);
}

}  // namespace ndcl
