#pragma once

#include "io/json_file.hpp"

// Solutions and certificates as parts of other JSON files.
namespace ndcl {

SolutionFile solution_in(const JsonValue& object, const Instance& instance);
Certificate certificate_in(const JsonValue& object);

}  // namespace ndcl
