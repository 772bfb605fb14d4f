#include "formats/tables/table_sources.hpp"

#include <algorithm>
#include <utility>

#include "formats/instance_format.hpp"
#include "formats/readers.hpp"

namespace ndcl {

TableSources::TableSources(const InstanceFiles& files, std::optional<Workbook> network, const ReadOptions& options)
    : options_(options) {
  if (network) {
    books_.push_back({files.network.file, {std::move(*network), options}});
    if (!options.connect) add(Table::arcs, files.network);
    if (options.connect && !files.nodes) add(Table::nodes, files.network);
  }
  for (const auto& [table, named] : {std::pair{Table::commodities, &files.commodities},
                                     {Table::nodes, &files.nodes},
                                     {Table::sizes, &files.sizes},
                                     {Table::groups, &files.groups}}) {
    if (*named) {
      add(table, **named);
    } else if (network && book_of_[table] == nullptr) {
      book_of_[table] = &books_.front();
      book_of_[table]->wanted.push_back(table);
    }
  }
  for (Book& book : books_) {
    book.tables.find(book.wanted, book.required);
    book.tables.warn_of_skipped_sheets(false);
  }
}

void TableSources::add(Table table, const TableFile& named) {
  auto book = std::ranges::find_if(books_, [&](const Book& open) {
    std::error_code ignored;
    return open.file == named.file || std::filesystem::equivalent(open.file, named.file, ignored);
  });
  if (book == books_.end()) {
    RawFile raw = named.read();
    if (!raw.is_container()) {
      sources_[table] = text_of(std::move(raw));
      return;
    }
    book = books_.insert(book, {named.file, {Workbook(std::move(raw)), options_}});
  }
  book_of_[table] = &*book;
  book->wanted.push_back(table);
  book->required.push_back(table);
  if (named.sheet) book->tables.assign(table, *named.sheet);
}

const Source* TableSources::load(Table table) {
  std::optional<Source>& source = sources_[table];
  if (source) decode_legacy(*source, options_);
  if (source && is_geojson(source->text)) {
    GeojsonTables features = read_geojson(*source, options_);
    // Commodities may be drawn as lines, from their origins to their destinations.
    std::optional<Source>& wanted = table == Table::nodes || !features.lines ? features.points : features.lines;
    if (!wanted) throw InputError(source->name, 0, fmt::format("has no features that could be {}", name_of(table)));
    source = std::move(wanted);
  }
  if (Book* book = book_of_[table]; book != nullptr && book->tables.has(table)) source = book->tables.read(table);
  return source ? &*source : nullptr;
}

}  // namespace ndcl
