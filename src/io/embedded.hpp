#pragma once

#include "io/json_file.hpp"

// Solutions and certificates as parts of other JSON files.
namespace ndcl {

SolutionFile solution_in(const JsonValue& object, const Instance& instance);
Certificate certificate_in(const JsonValue& object);
/// The oldest version of the file that has all the fields that the certificate needs.
int version_for(const Certificate& certificate);

}  // namespace ndcl
