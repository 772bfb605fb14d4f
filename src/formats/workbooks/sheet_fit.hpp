#pragma once

#include <array>
#include <string_view>

#include "formats/records/schema.hpp"
#include "io/source.hpp"

namespace ndcl {

inline constexpr std::array all_tables = {Table::arcs,  Table::commodities, Table::nodes,
                                          Table::sizes, Table::changes,     Table::groups};

template <class Value>
struct ByTable {
  Value& operator[](Table table) { return values[static_cast<std::size_t>(table)]; }
  const Value& operator[](Table table) const { return values[static_cast<std::size_t>(table)]; }
  std::array<Value, all_tables.size()> values{};
};

/// What speaks for a sheet being a table, from the least to the most.
enum class SheetFit {
  none,
  name_alone,  ///< None of the headings fits.
  other_ends,  ///< It has the two ends, with the other headings of commodities where arcs are wanted.
  shape,       ///< It has the two ends and nothing else that tells, or it is a matrix.
  headings,    ///< They are those of this table and no other.
  name,        ///< And some of the headings fit.
};

/// From a sheet's name and its first rows.
ByTable<SheetFit> fit_of_sheet(std::string_view name, const Source& top, const ReadOptions& options);

}  // namespace ndcl
