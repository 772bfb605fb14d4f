#include "formats/workbooks/workbook_index.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <set>
#include <utility>

#include "formats/workbooks/zip_archive.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_sheets = 1000;        // The top of each is held while the tables are looked for.
constexpr std::size_t longest_part_name = 1024;  // Real ones have under 100 bytes, and each relationship holds one.
constexpr std::uint32_t first_custom_format = 164;
constexpr const char* no_workbook =
    "is a zip archive, but not an .xlsx workbook; unpack it, and name its folder or files";

std::string part_label(const WorkbookParts& parts, std::string_view part) {
  return fmt::format("{} ({})", parts.name, printable(part));
}

std::string percent_decoded(std::string_view target) {
  std::string plain;
  for (std::size_t at = 0; at < target.size(); ++at) {
    unsigned char byte = target[at];
    const bool is_escape = byte == '%' && at + 2 < target.size();
    unsigned char escaped = 0;
    if (is_escape && std::from_chars(&target[at + 1], &target[at + 2] + 1, escaped, 16).ptr == &target[at + 2] + 1) {
      byte = escaped;
      at += 2;
    }
    plain += static_cast<char>(byte);
  }
  return plain;
}

/// The parts that one part refers to.
class Relationships : PartReader {
 public:
  struct Target {
    std::string kind;  ///< The last word of its type, which transitional and strict OOXML share.
    std::string part;
  };

  /// An empty owner stands for the package.
  Relationships(const WorkbookParts& parts, const std::filesystem::path& owner)
      : PartReader(part_label(parts, listing_of(owner))), parts_(parts), folder_(owner.parent_path()) {
    if (parts.holds(listing_of(owner))) parts.parse(listing_of(owner), *this);
  }

  [[nodiscard]] const Target* with_id(std::string_view id) const {
    const auto found = targets_.find(id);
    return found == targets_.end() ? nullptr : &found->second;
  }

  /// Those that the archive holds.
  [[nodiscard]] std::set<std::string> parts_of_kind(std::string_view kind) const {
    std::set<std::string> found;
    for (const auto& [id, target] : targets_) {
      if (target.kind == kind && parts_.holds(target.part)) found.insert(target.part);
    }
    return found;
  }

  /// Empty if there is none.
  [[nodiscard]] std::string part_of_kind(std::string_view kind) const {
    const std::set<std::string> found = parts_of_kind(kind);
    return found.empty() ? "" : *found.begin();
  }

 private:
  static std::string listing_of(const std::filesystem::path& owner) {
    return (owner.parent_path() / "_rels" / (owner.filename().string() + ".rels")).string();
  }

  void open(std::string_view name, const XmlAttributes& attributes) override {
    if (name != "Relationship" || attributes["TargetMode"] == "External") return;
    const std::string_view type = attributes["Type"];
    const std::string_view target = attributes["Target"];
    if (folder_.native().size() + target.size() > longest_part_name) fail("is damaged: a part's name is too long");
    const std::filesystem::path base = target.starts_with('/') || target.starts_with('\\') ? "" : folder_;
    std::string part = (base / plain_entry_name(target)).lexically_normal().string();
    if (!parts_.holds(part)) part = plain_entry_name(percent_decoded(part));
    targets_.emplace(attributes["Id"], Target{std::string(type.substr(type.rfind('/') + 1)), std::move(part)});
  }

  const WorkbookParts& parts_;
  std::filesystem::path folder_;
  std::map<std::string, Target, std::less<>> targets_;
};

class SheetListReader : public PartReader {
 public:
  SheetListReader(std::string file, const Relationships& relationships, WorkbookIndex& index)
      : PartReader(std::move(file)), relationships_(relationships), index_(index) {}

 private:
  void open(std::string_view name, const XmlAttributes& attributes) override {
    if (depth() == 0 && name != "workbook") fail("is an Office document, but not a workbook; put its tables into one");
    if (depth() == 1 && name == "workbookPr") index_.context.counts_from_1904 = attributes.is_true("date1904");
    if (depth() == 1 && name == "calcPr") read_calculation(attributes);
    if (depth() == 2 && name == "sheet") add_sheet(attributes);
  }

  /// Every spreadsheet program writes this element, and Apache POI does not. XlsxWriter is known by its calcId.
  void read_calculation(const XmlAttributes& attributes) {
    const bool recalculates = attributes.is_true("fullCalcOnLoad");
    const auto denies = [&](std::string_view name) { return !attributes[name].empty() && !attributes.is_true(name); };
    index_.context.stores_placeholders = recalculates && attributes["calcId"] == "124519";
    index_.context.may_be_stale = recalculates || denies("calcCompleted") || attributes["calcMode"] == "manual";
  }

  void add_sheet(const XmlAttributes& attributes) {
    if (index_.sheets.size() == most_sheets) fail(fmt::format("has more than {} sheets", most_sheets));
    SheetEntry sheet{printable(unescaped_cell_text(attributes["name"].substr(0, longest_part_name))), {}};
    // A module of macros is listed as a sheet without a part.
    if (const std::string_view id = attributes.prefixed("id"); !id.empty()) {
      const Relationships::Target* const target = relationships_.with_id(id);
      if (target == nullptr) fail(fmt::format("is damaged: the sheet {} is missing", excerpt(sheet.name)));
      if (target->kind == "worksheet") sheet.part = target->part;
    }
    if (!sheet.part.empty() && !taken_.insert(sheet.part).second)
      fail(fmt::format("is damaged: the sheet {} overlaps another", excerpt(sheet.name)));
    index_.sheets.push_back(std::move(sheet));
  }

  const Relationships& relationships_;
  WorkbookIndex& index_;
  std::set<std::string> taken_;
};

class SharedStringReader : public PartReader {
 public:
  SharedStringReader(std::string name, CellTexts& strings) : PartReader(std::move(name)), strings_(strings) {}

 private:
  void open(std::string_view name, const XmlAttributes& /*attributes*/) override {
    depth() == 1 ? begin_string() : open_in_string(name);
  }
  void close(std::string_view name) override {
    depth() == 1 && name == "si" ? strings_.add_quoted(string_item()) : close_in_string(name);
  }
  void collect(std::string_view text) override { collect_in_string(text); }

  CellTexts& strings_;
};

class StyleReader : public PartReader {
 public:
  StyleReader(std::string name, CellContext& context) : PartReader(std::move(name)), context_(context) {
    for (std::uint32_t id = 0; id < first_custom_format; ++id) set_format(id, CellFormat::built_in(id));
  }

 private:
  void open(std::string_view name, const XmlAttributes& attributes) override {
    if (depth() == 1) list_ = name;
    // A style may come twice: for one application, and as the fallback for all others.
    if (name == "Choice") in_choice_ = true;
    if (in_choice_) return;
    const std::uint32_t id = parse_index(attributes["numFmtId"]).value_or(0);
    if (list_ == "numFmts" && name == "numFmt") set_format(id, CellFormat(attributes["formatCode"]));
    if (list_ == "cellXfs" && name == "xf") context_.style_formats.push_back(id);
  }

  void close(std::string_view name) override {
    if (name == "Choice") in_choice_ = false;
  }

  void set_format(std::uint32_t id, CellFormat format) {
    context_.formats.erase(id);
    if (!format.is_plain()) context_.formats.emplace(id, std::move(format));
  }

  CellContext& context_;
  std::string list_;
  bool in_choice_ = false;
};

class TablePartReader : public PartReader {
 public:
  TablePartReader(std::string name, std::vector<CellRange>& totals) : PartReader(std::move(name)), totals_(totals) {}

 private:
  void open(std::string_view /*name*/, const XmlAttributes& attributes) override {
    if (const std::optional<CellRange> range = CellRange::named(attributes["ref"]);
        range && parse_index(attributes["totalsRowCount"]) > 0U)
      totals_.push_back({{range->last.row, range->first.column}, range->last});
    stop();
  }

  std::vector<CellRange>& totals_;
};

bool is_open_document_spreadsheet(const WorkbookParts& parts) {
  bool is_one = false;
  if (!parts.holds("mimetype")) return false;
  parts.read("mimetype", [&](std::string_view type) {
    is_one = type.starts_with("application/vnd.oasis.opendocument.spreadsheet");
    return false;
  });
  return is_one;
}

}  // namespace

void WorkbookParts::parse(std::string_view part, XmlReader& reader, bool to_end) const {
  read(part, [&](std::string_view chunk) {
    reader.feed(chunk);
    return to_end || !reader.has_stopped();
  });
  reader.finish();
}

WorkbookIndex read_workbook_index(const WorkbookParts& parts) {
  const auto refuse = [&](const char* cause) { throw InputError(parts.name, 0, cause); };
  if (is_open_document_spreadsheet(parts)) refuse("is an OpenDocument spreadsheet (.ods); save it as .xlsx");
  const std::string main = Relationships(parts, {}).part_of_kind("officeDocument");
  if (main.empty()) refuse(no_workbook);
  if (main.ends_with(".bin")) refuse("is a binary workbook (.xlsb); save it as .xlsx");

  WorkbookIndex index;
  const Relationships relationships(parts, main);
  SheetListReader sheets(parts.name, relationships, index);
  parts.parse(main, sheets);
  if (const std::string part = relationships.part_of_kind("sharedStrings"); !part.empty()) {
    SharedStringReader strings(part_label(parts, part), index.context.strings);
    parts.parse(part, strings);
  }
  if (const std::string part = relationships.part_of_kind("styles"); !part.empty()) {
    StyleReader styles(part_label(parts, part), index.context);
    parts.parse(part, styles);
  }
  return index;
}

std::vector<CellRange> declared_totals(const WorkbookParts& parts, const SheetEntry& sheet) {
  std::vector<CellRange> totals;
  for (const std::string& part : Relationships(parts, sheet.part).parts_of_kind("table")) {
    TablePartReader reader(part_label(parts, part), totals);
    parts.parse(part, reader);
  }
  return totals;
}

}  // namespace ndcl
