#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/record.hpp"

namespace ndcl {

/// Whether the text is a common unit, or one divided by another.
bool is_known_unit(std::string_view text);

/// The units that headings and cells state. None is converted, so those that must agree and do not get a warning.
class StatedUnits {
 public:
  void add(Table table, Field field, std::string_view title, std::string_view unit, Place place);
  void warn(const ReadOptions& options) const;

 private:
  enum class Quantity { load, money, time, length };
  struct Stated {
    Quantity quantity;
    std::string unit;
    bool is_divisor;  ///< As the t in EUR/t.
    Table table;
    Field field;
    std::string title;
    Place place;
  };

  static std::string describe(const Stated& first, const Stated& other);

  std::vector<Stated> stated_;
};

}  // namespace ndcl
