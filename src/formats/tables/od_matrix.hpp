#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/builder.hpp"
#include "formats/tables/csv.hpp"

namespace ndcl {

/// Demand with a row for each origin and a column for each destination, in any order.
struct OdMatrix {
  /// How sure it is that the text is a matrix.
  enum class Evidence {
    numbers,  ///< Names on two sides and numbers between them, which any table of figures has.
    corner,   ///< The corner is empty, or says something like "from/to".
    names     ///< Rows and columns have the same names.
  };

  Evidence evidence;
  CsvReader rest;
  std::size_t offset;
  std::size_t side;                 ///< The column that names the rows.
  std::vector<std::string> titles;  ///< By column; the corner is at `side`.
};

std::optional<OdMatrix> find_matrix(const Source& source);

/// Whether a column is named after one of the network's nodes, or nearly so.
bool names_nodes(const OdMatrix& matrix, const InstanceBuilder& builder);

/// Each cell above 0 becomes the commodity `origin-destination`.
void read_matrix(const Source& source, const OdMatrix& matrix, InstanceBuilder& builder);

}  // namespace ndcl
