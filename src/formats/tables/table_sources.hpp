#pragma once

#include <list>
#include <optional>

#include "formats/instance_files.hpp"
#include "formats/workbooks/workbook_tables.hpp"

namespace ndcl {

/// The tables of an instance, each from its file or its sheet. A workbook that holds several is opened once.
class TableSources {
 public:
  /// `network` is the instance, if that is a workbook. It gives the arcs, unless they are to be made, and each table
  /// that no other file gives.
  TableSources(const InstanceFiles& files, std::optional<Workbook> network, const ReadOptions& options);

  /// In UTF-8, for as long as this object lives. Null if the instance has no such table.
  const Source* load(Table table);

 private:
  struct Book {
    std::filesystem::path file;
    WorkbookTables tables;
    std::vector<Table> wanted{};
    std::vector<Table> required{};
  };

  void add(Table table, const TableFile& named);

  const ReadOptions& options_;
  std::list<Book> books_;
  ByTable<Book*> book_of_;
  ByTable<std::optional<Source>> sources_;
};

}  // namespace ndcl
