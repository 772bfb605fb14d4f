#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace ndcl {

/// The base of every exception that the library throws on purpose.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file, an instance or an option that cannot be used.
class InputError : public Error {
 public:
  explicit InputError(const std::string& cause) : Error(cause) {}

  /// The message reads "file:line: cause". Line 0 stands for the file as a whole.
  InputError(const std::string& file, std::size_t line, const std::string& cause)
      : Error(file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause) {}
};

/// Bad data in one row of an instance or a scenario. A reader turns the row into a line of its file.
class InvalidRow : public InputError {
 public:
  enum class Table { nodes, arcs, commodities, changes, sizes, groups };

  InvalidRow(Table table, std::size_t row, const std::string& cause) : InputError(cause), table_(table), row_(row) {}

  [[nodiscard]] Table table() const { return table_; }
  [[nodiscard]] std::size_t row() const { return row_; }

 private:
  Table table_;
  std::size_t row_;
};

/// A file that cannot be written.
class OutputError : public Error {
 public:
  using Error::Error;
};

/// A bug: one of the engine's own results failed its check.
class InternalError : public Error {
 public:
  using Error::Error;
};

}  // namespace ndcl
