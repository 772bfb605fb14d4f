#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/io.hpp"

namespace ndcl {

struct WrittenCell {
  enum class Kind : std::uint8_t { blank, text, whole, real, unlimited };

  Kind kind;
  std::string_view spelling;  ///< As CSV has it, before quoting.
};

/// A table of typed cells, to be rendered as CSV, as a sheet or as properties. Cells are added row by row.
class WrittenTable {
 public:
  /// The name must outlive it.
  WrittenTable(std::string_view name, const std::vector<std::string_view>& headings)
      : name_(name), headings_(headings.begin(), headings.end()) {}

  /// Only before the first cell.
  void add_headings(const std::vector<std::string_view>& headings);

  WrittenTable& blank(std::size_t count = 1);
  WrittenTable& text(std::string_view value);
  WrittenTable& whole(std::optional<std::int64_t> value);
  /// A number of units, which may be unlimited.
  WrittenTable& units(std::int64_t value);
  /// With all its digits.
  WrittenTable& real(std::optional<double> value);
  /// A sum or a product, to the 15 digits that its round-off leaves true.
  WrittenTable& computed(std::optional<double> value);
  /// A number that is spelled already; blank if the text is empty.
  WrittenTable& spelled(std::string_view number);

  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& headings() const { return headings_; }
  [[nodiscard]] std::size_t columns() const { return headings_.size(); }
  /// Without the header.
  [[nodiscard]] std::size_t rows() const { return kinds_.size() / columns(); }
  [[nodiscard]] WrittenCell cell(std::size_t row, std::size_t column) const;
  [[nodiscard]] bool is_ascii() const;

 private:
  WrittenTable& add(WrittenCell::Kind kind, std::string_view spelling);

  std::string_view name_;
  std::vector<std::string> headings_;
  // One string for all cells keeps a table of millions of rows near the size of its file.
  std::string spellings_;
  std::vector<std::size_t> ends_;
  std::vector<WrittenCell::Kind> kinds_;
};

inline constexpr std::string_view csv_byte_order_mark = "\xEF\xBB\xBF";

std::string table_csv(const WrittenTable& table, bool bom = false);
/// Each as NAME.csv. None is replaced before all are written.
void write_csv_folder(const std::filesystem::path& folder, std::span<const WrittenTable> tables,
                      const WriteOptions& options);
/// Calls the options' `on_unmarked_text` if these tables, as CSV, give cause.
void report_unmarked_text(std::span<const WrittenTable> tables, const WriteOptions& options);

}  // namespace ndcl
