#include "formats/tables/cell_text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <string>

#include "formats/records/node_names.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

/// No marker or label below is longer, so most cells need no folding.
constexpr std::size_t longest_word = 40;

// Any three capitals would take in MIO and KGS too. A longer one comes before its own beginning or end.
constexpr std::array<std::string_view, 40> currency_codes = {
    "US$", "CA$", "AU$", "NZ$", "HK$", "R$",  "A$",  "C$",  "EUR", "USD", "GBP", "CHF", "JPY", "CNY",
    "INR", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "RON", "BRL", "MXN", "ZAR",
    "KRW", "SGD", "HKD", "TRY", "RUB", "kr.", "kr",  "Fr.", "zł",  "Kč",  "Ft",  "Rs."};

bool is_currency_sign(std::string_view text) {
  utf8proc_int32_t letter = 0;
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  return utf8proc_iterate(bytes, std::ssize(text), &letter) == std::ssize(text) &&
         utf8proc_category(letter) == UTF8PROC_CATEGORY_SC;
}

std::string_view currency_at(std::string_view text, bool at_start) {
  const auto end_of = [&](std::size_t size) {
    return at_start ? text.substr(0, size) : text.substr(text.size() - size);
  };
  for (const std::string_view code : currency_codes) {
    if (code.size() < text.size() && end_of(code.size()) == code) return end_of(code.size());
  }
  for (std::size_t size = 1; size <= 3 && size < text.size(); ++size) {
    if (is_currency_sign(end_of(size))) return end_of(size);
  }
  return {};
}

/// Spreadsheets also put narrow spaces between a number and its currency.
std::string_view without_spaces(std::string_view text) {
  text = trimmed(text);
  for (const std::string_view space : {"\u202f", "\u2009"}) {
    if (text.starts_with(space)) text.remove_prefix(space.size());
    if (text.ends_with(space)) text.remove_suffix(space.size());
  }
  return text;
}

bool is_dash(std::string_view text) { return text == "-" || text == "--" || text == "\u2013" || text == "\u2014"; }

}  // namespace

bool is_missing(std::string_view text) {
  if (text.empty() || text.size() > longest_word || std::string_view("Nn#<-\\").find(text[0]) == std::string_view::npos)
    return false;
  return is_among(folded_name(text), " na n/a n.a nan -nan null none #n/a #nv <na> \\n ");
}

bool is_blank(std::string_view text) { return text.empty() || is_dash(text) || is_missing(text); }

bool is_error_text(std::string_view text) {
  return text.starts_with('#') && (text.ends_with('!') || text.ends_with('?') || is_missing(text));
}

bool is_unlimited(std::string_view text) { return is_among(folded_name(text), " inf unlimited ∞ "); }

bool is_total_label(std::string_view text) {
  if (text.empty() || text.size() > longest_word) return false;
  std::string word = folded_name(text);
  if (word.ends_with(':')) word.pop_back();
  return word.starts_with("total") || word.ends_with("total") || word.starts_with("gesamt") ||
         is_among(word, " sum sums all average mean summe totaal somme suma soma razem σ ∑ итого 合计 合計 ");
}

Price::Price(std::string_view text) : number(text) {
  const bool has_minus = text.starts_with('-');
  const std::string_view rest = text.substr(has_minus ? 1 : 0);
  const std::string_view before = currency_at(rest, true);
  currency = before.empty() ? currency_at(text, false) : before;
  if (!before.empty()) {
    number = without_spaces(rest.substr(currency.size()));
    is_negative = has_minus;
  } else if (!currency.empty()) {
    number = without_spaces(text.substr(0, text.size() - currency.size()));
  }
  if (!currency.empty() && is_dash(number)) number = "0";  // The accounting format's zero.
}

}  // namespace ndcl
