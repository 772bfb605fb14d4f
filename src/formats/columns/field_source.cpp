#include "formats/columns/field_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "formats/columns/units.hpp"
#include "formats/records/link_fields.hpp"
#include "formats/records/node_names.hpp"
#include "formats/tables/cell_text.hpp"
#include "formats/tables/duration.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

std::string loose_title(std::string_view title) {
  std::string letters = folded_name(title);
  std::erase_if(letters, [](char letter) { return letter == '_' || letter == '\n' || letter == '\r'; });
  return letters;
}

class SourceParser {
 public:
  SourceParser(const ColumnChoice& choice, const std::vector<std::string>& titles, bool is_measured)
      : choice_(choice), is_measured_(is_measured), spellings_{titles} {
    for (const std::string& title : titles) {
      spellings_[1].push_back(loose_title(title));
      spellings_[2].push_back(loose_title(split_unit(title).first));
    }
  }

  [[nodiscard]] FieldSource parse() const {
    const std::string& text = choice_.source;
    if (const std::optional<std::size_t> column = find_column(text)) return {.columns = {*column}, .choice = &choice_};
    if (choice_.field <= Field::to || is_unlimited(text) || (is_time(choice_.field) && parse_duration(text))) {
      if (!may_be_constant(text)) throw InputError(describe_unknown(text));
      return {.text = text, .choice = &choice_};
    }
    Formula formula(
        text, [this](std::string_view part) { return find_operand(part); },
        [this](std::string_view part) { return describe_unknown(part); });
    if (formula.has_distance() && !may_be_distance(choice_.table, choice_.field)) {
      throw InputError(
          "the distance can be part of an arc's fixed_cost, unit_cost, activation_cost, length or time, and of a "
          "commodity's max_time or unserved_cost");
    }
    return FieldSource::computed(std::move(formula), &choice_);
  }

 private:
  /// A misspelt heading must not pass for a text, so only those that are checked later may be one.
  [[nodiscard]] bool may_be_constant(std::string_view text) const {
    const Field field = choice_.field;
    if (field == Field::direction) return direction_named(text).has_value();
    if (field == Field::one_size || field == Field::directed) return truth_named(text).has_value();
    return field > Field::to || field == Field::arc || (choice_.table == Table::commodities && field != Field::id);
  }

  [[nodiscard]] std::string describe_unknown(std::string_view text) const {
    const bool has_comma = choice_.field > Field::to && text.find(',') != std::string_view::npos;
    return fmt::format("the {} have no column {}{}", name_of(choice_.table), excerpt(text),
                       has_comma ? ", and a number in a formula has a decimal point" : "");
  }

  /// The heading as it is spelt comes first, then in any case and spacing, and then without its unit.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view text) const {
    const std::size_t leniencies = text.empty() ? 0 : parse_number(text) ? 1 : spellings_.size();
    for (std::size_t leniency = 0; leniency < leniencies; ++leniency) {
      const std::vector<std::string>& titles = spellings_.at(leniency);
      const std::string wanted = leniency == 0 ? std::string(text) : loose_title(text);
      const auto found = std::ranges::find(titles, wanted);
      if (found == titles.end()) continue;
      if (std::find(found + 1, titles.end(), wanted) != titles.end())
        throw InputError(
            fmt::format("two columns are called {}; give the whole heading, or rename one", excerpt(text)));
      return found - titles.begin();
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Formula::Operand> find_operand(std::string_view text) const {
    using Kind = Formula::Operand::Kind;
    if (const std::optional<std::size_t> column = find_column(text)) return {{Kind::column, 0, *column}};
    if (const std::optional<double> number = parse_number(text); number && std::isfinite(*number))
      return {{Kind::number, *number}};
    const std::string word = folded_name(text);
    if (word == "distance" || (word == "length" && is_measured_)) return {{Kind::distance}};
    return std::nullopt;
  }

  const ColumnChoice& choice_;
  bool is_measured_;
  std::array<std::vector<std::string>, 3> spellings_;  ///< Of the titles, by leniency.
};

}  // namespace

FieldSource FieldSource::computed(Formula formula, const ColumnChoice* choice) {
  return {formula.columns(), std::make_shared<const Formula>(std::move(formula)), {}, choice};
}

FieldSource FieldSource::chosen(const ColumnChoice& choice, const std::vector<std::string>& titles, bool is_measured) {
  return SourceParser(choice, titles, is_measured).parse();
}

std::string FieldSource::name(Table table, Field field) const {
  return choice != nullptr ? choice->option() : fmt::format("the {}", name_of(table, field));
}

}  // namespace ndcl
