#pragma once

#include <string_view>

// What people and their programs write in cells, besides values.
namespace ndcl {

/// NA, NaN, #N/A, NULL and the like, which stand for an empty cell.
bool is_missing(std::string_view text);
/// Empty, missing, or a dash.
bool is_blank(std::string_view text);
/// As a spreadsheet shows a formula that has failed: #N/A, #REF! and so on.
bool is_error_text(std::string_view text);
/// As a limit that there is none of.
bool is_unlimited(std::string_view text);
/// The label of a row or a column that sums up the others, such as Total.
bool is_total_label(std::string_view text);

/// A number and the currency around it.
struct Price {
  explicit Price(std::string_view text);

  std::string_view number;    ///< The whole text, if it has no currency.
  std::string_view currency;  ///< A sign or a code.
  bool is_negative = false;   ///< A minus stands before the currency.
};

}  // namespace ndcl
