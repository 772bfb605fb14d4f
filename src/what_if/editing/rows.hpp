#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "formats/records/node_names.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"
#include "what_if/editing/edited_rows.hpp"

// The nodes, arcs, commodities and sizes that a change names. `kind` is the word for one of them.
namespace ndcl {

/// The first row that `matches` by its id, or -1. `Rows` is a vector or EditedRows, here and below.
template <class Rows, class Matches>
int first_row(const Rows& rows, const Matches& matches) {
  for (int index = 0; index < std::ssize(rows); ++index) {
    if (matches(rows[index].id)) return index;
  }
  return -1;
}

/// -1 if there is none.
template <class Rows>
int find_row(const Rows& rows, const std::string& id) {
  if (const int index = first_row(rows, [&](const std::string& own) { return own == id; }); index >= 0) return index;
  return first_row(rows, [name = canonical_name(id)](const std::string& own) { return canonical_name(own) == name; });
}

template <class Row>
std::string nearest_name(std::string_view name, const EditedRows<Row>& rows) {
  return nearest_name(name, rows.all());
}

template <class Rows>
int named_row(const Rows& rows, const std::string& id, const char* kind, const std::string& owner = "the instance") {
  if (const int index = find_row(rows, id); index >= 0) return index;
  throw InputError(fmt::format("{} has no {} {}{}", owner, kind, excerpt(id),
                               std::ssize(rows) == 0 ? "" : "; the nearest id is " + excerpt(nearest_name(id, rows))));
}

inline std::vector<int> all_rows(std::size_t count) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// `id` may be "*".
template <class Rows>
std::vector<int> target_rows(const Rows& rows, const std::string& id, const char* kind) {
  return id == "*" ? all_rows(rows.size()) : std::vector{named_row(rows, id, kind)};
}

/// `field` is where the change gives the id.
template <class Rows>
std::string new_id(const Rows& rows, const std::string& wanted, const char* kind, const char* field = "target") {
  std::string id = wanted.empty() ? std::to_string(rows.size() + 1) : wanted;
  if (id != "*" && first_row(rows, [&](const std::string& own) { return own == id; }) < 0) return id;
  throw InputError(fmt::format("{} is taken; give the new {} an id of its own as the {}", excerpt(id), kind, field));
}

}  // namespace ndcl
