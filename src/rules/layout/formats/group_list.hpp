#pragma once

#include <string>
#include <string_view>

#include "formats/writing/written_table.hpp"
#include "rules/layout/formats/layout_records.hpp"

// Groups as JSON lists them, and as a table with one row for each member.
namespace ndcl {

/// `list` is a part of the source's text, and well-formed JSON. Nothing is added if it throws InputError for its shape.
void read_group_list(const Source& source, std::string_view list, LayoutRecords& records);

/// The members "groups" and "no_crossings" that the instance needs, each after a comma.
std::string layout_json(const Instance& instance);

WrittenTable groups_table(const Instance& instance);

}  // namespace ndcl
