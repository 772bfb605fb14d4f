#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/workbooks/sheet_fit.hpp"
#include "formats/workbooks/workbook.hpp"

namespace ndcl {

/// Settles which sheet of a workbook holds which table.
class WorkbookTables {
 public:
  WorkbookTables(Workbook workbook, const ReadOptions& options);

  /// The user's own choice, which comes before find().
  void assign(Table table, const std::string& sheet);
  /// Finds the sheets of the wanted tables that have none yet. It is an error if two fit one table equally well, or if
  /// none fits a required one.
  void find(const std::vector<Table>& wanted, const std::vector<Table>& required);
  /// Names the sheets of scenarios that are not read, or else all the other sheets.
  void warn_of_skipped_sheets(bool of_scenarios) const;

  [[nodiscard]] bool has(Table table) const { return chosen_[table].has_value(); }
  [[nodiscard]] const std::string& sheet_name(Table table) const { return name_at(*chosen_[table]); }
  Source read(Table table) { return workbook_.read(*chosen_[table], options_); }

 private:
  [[nodiscard]] const std::string& name_at(std::size_t sheet) const { return workbook_.sheets()[sheet].name; }
  [[nodiscard]] bool is_taken(std::size_t sheet) const;
  [[nodiscard]] std::string listed(const std::vector<std::size_t>& sheets) const;
  [[nodiscard]] std::string all_listed() const;
  [[noreturn]] void fail(const std::string& cause) const;
  void warn(const std::string& cause) const;
  void take_if_fit(Table table, SheetFit fit);

  Workbook workbook_;
  const ReadOptions& options_;
  std::vector<ByTable<SheetFit>> fits_;
  std::vector<std::size_t> filled_;  ///< The sheets that hold any cell.
  ByTable<std::optional<std::size_t>> chosen_;
};

}  // namespace ndcl
