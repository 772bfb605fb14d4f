#include "formats/workbooks/workbook_writer.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <clocale>
#include <fstream>
#include <iterator>
#include <memory>
#include <mutex>
#include <system_error>

#include "formats/records/node_names.hpp"
#include "formats/workbooks/workbook_package.hpp"
#include "formats/workbooks/workbook_string.hpp"
#include "io/gzip.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

/// The library prints its numbers by the C locale, which a program may have given a decimal comma.
class DecimalPointLocale {
 public:
  DecimalPointLocale() = default;
  DecimalPointLocale(const DecimalPointLocale&) = delete;
  DecimalPointLocale& operator=(const DecimalPointLocale&) = delete;
  ~DecimalPointLocale() {
    ::uselocale(before_);
    ::freelocale(plain_);
  }

 private:
  locale_t plain_ = ::newlocale(LC_ALL_MASK, "C", nullptr);
  locale_t before_ = ::uselocale(plain_);
};

/// The library writes only to a name, and seeks in it. This file has one, and is gone however the process ends.
class NamedMemoryFile {
 public:
  NamedMemoryFile() = default;
  NamedMemoryFile(const NamedMemoryFile&) = delete;
  NamedMemoryFile& operator=(const NamedMemoryFile&) = delete;
  ~NamedMemoryFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
  }

  [[nodiscard]] std::string name() const { return fmt::format("/proc/self/fd/{}", descriptor_); }
  [[nodiscard]] bool is_usable() const { return descriptor_ >= 0 && ::access(name().c_str(), W_OK) == 0; }
  [[nodiscard]] std::string content() const {
    std::ifstream stream(name(), std::ios::binary);
    return {std::istreambuf_iterator<char>(stream), {}};
  }

 private:
  int descriptor_ = ::memfd_create("workbook", MFD_CLOEXEC);
};

/// Whether the 16 digits that the library writes give the number back.
bool survives_16_digits(std::string_view spelling, double value) {
  constexpr int written_digits = 16;
  return spelling.size() < written_digits || parse_number(fmt::format("{:.{}g}", value, written_digits)) == value;
}

double column_width(const WrittenTable& table, std::size_t column) {
  constexpr std::size_t widest = 50;  // In characters. A long list must not push the next columns off the screen.
  constexpr std::size_t margin = 2;   // Bold letters and capitals are wider than the digits that widths are counted in.
  std::size_t longest = table.headings()[column].size();
  for (std::size_t row = 0; row < table.rows() && longest < widest; ++row)
    longest = std::max(longest, utf16_length(table.cell(row, column).spelling));
  return static_cast<double>(std::min(longest + margin, widest));
}

class WorkbookAssembly {
 public:
  explicit WorkbookAssembly(std::string file) : file_(std::move(file)) {
    // The library would report these two failures on standard error.
    if (!archive_.is_usable()) fail(std::generic_category().message(errno));
    FILE* trial = lxw_tmpfile(nullptr);
    if (trial == nullptr) fail("no temporary file can be made; set TMPDIR to a folder that takes one");
    std::fclose(trial);

    book_.reset(allocated(workbook_new(archive_.name().c_str())));
    lxw_doc_properties properties{};
    properties.created = 315'532'800;  // 1980, as in the archive's own dates: one input gives the same bytes each time.
    require(workbook_set_properties(book_.get(), &properties));
    heading_ = allocated(workbook_add_format(book_.get()));
    format_set_bold(heading_);
    text_ = allocated(workbook_add_format(book_.get()));
    format_set_num_format(text_, "@");  // The cell stays text when it is edited.
  }

  void add_sheet(const WrittenTable& table) {
    if (table.rows() >= LXW_ROW_MAX) {
      refuse(fmt::format("a sheet holds {} rows, and '{}' has {} with its header", LXW_ROW_MAX, table.name(),
                         table.rows() + 1));
    }
    lxw_worksheet* sheet = allocated(workbook_add_worksheet(book_.get(), std::string(table.name()).c_str()));
    long_numbers_.emplace_back();
    worksheet_freeze_panes(sheet, 1, 0);
    // Excel would flag every id that is all digits.
    require(worksheet_ignore_errors(sheet, LXW_IGNORE_NUMBER_STORED_AS_TEXT, "A1:XFD1048576"));
    for (std::size_t column = 0; column < table.columns(); ++column) {
      require(worksheet_set_column(sheet, column, column, column_width(table, column), nullptr));
      const std::string heading =
          cell_text(table.headings()[column], [&] { return fmt::format("a heading of '{}'", table.name()); });
      require(worksheet_write_string(sheet, 0, column, heading.c_str(), heading_));
    }
    for (std::size_t row = 0; row < table.rows(); ++row) {
      for (std::size_t column = 0; column < table.columns(); ++column) add_cell(sheet, table, row, column);
    }
  }

  std::string finish() {
    require(workbook_close(book_.release()));
    return complete_workbook(archive_.content(), long_numbers_, file_);
  }

 private:
  void add_cell(lxw_worksheet* sheet, const WrittenTable& table, std::size_t row, std::size_t column) {
    const auto [kind, spelling] = table.cell(row, column);
    if (kind == WrittenCell::Kind::blank) return;
    if (kind == WrittenCell::Kind::whole || kind == WrittenCell::Kind::real) {
      const double value = parse_number(spelling).value();
      require(worksheet_write_number(sheet, row + 1, column, value, nullptr));
      if (survives_16_digits(spelling, value)) return;
      std::array<char, LXW_MAX_CELL_NAME_LENGTH> name{};
      lxw_rowcol_to_cell(name.data(), row + 1, column);
      long_numbers_.back().push_back({name.data(), spelling});
      return;
    }
    const auto place = [&] {
      return fmt::format("the '{}' in row {} of '{}'", table.headings()[column], row + 2, table.name());
    };
    lxw_format* format = kind == WrittenCell::Kind::text ? text_ : nullptr;
    require(worksheet_write_string(sheet, row + 1, column, cell_text(spelling, place).c_str(), format));
  }

  /// `place` names the cell for a message.
  template <class Place>
  [[nodiscard]] std::string cell_text(std::string_view spelling, const Place& place) const {
    std::optional<std::string> text = workbook_string(spelling);
    if (!text) refuse(fmt::format("a cell holds Unicode, and {} is not UTF-8", place()));
    constexpr std::size_t most_characters = 32'767;  // Excel's limit, which the library applies to the escaped text.
    if (const std::size_t length = utf16_length(*text); length > most_characters)
      refuse(fmt::format("a cell holds {} characters, and {} has {}", most_characters, place(), length));
    return std::move(*text);
  }

  template <class Object>
  static Object* allocated(Object* object) {
    if (object == nullptr) throw std::bad_alloc();
    return object;
  }

  void require(lxw_error error) const {
    if (error != LXW_NO_ERROR) fail(lxw_strerror(error));
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw OutputError(fmt::format("{}: cannot be written: {}", file_, cause));
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(file_, 0, cause + "; CSV has no such limit");
  }

  std::string file_;
  DecimalPointLocale locale_;
  NamedMemoryFile archive_;
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_{nullptr, lxw_workbook_free};
  lxw_format* heading_ = nullptr;
  lxw_format* text_ = nullptr;
  std::vector<LongNumbers> long_numbers_;
};

std::string workbook_bytes(const std::filesystem::path& file, std::span<const WrittenTable> tables) {
  static std::mutex one_at_a_time;  // The library names its temporary files from static state.
  const std::scoped_lock lock(one_at_a_time);
  WorkbookAssembly assembly(file.string());
  for (const WrittenTable& table : tables) assembly.add_sheet(table);
  return assembly.finish();
}

}  // namespace

bool is_workbook_name(const std::filesystem::path& path) {
  std::error_code ignored;
  return without_gzip(folded_name(path.filename().string())).extension() == ".xlsx" &&
         !std::filesystem::is_directory(path, ignored);
}

void write_workbook(const std::filesystem::path& file, std::span<const WrittenTable> tables) {
  write_file(file, workbook_bytes(file, tables));
}

}  // namespace ndcl
