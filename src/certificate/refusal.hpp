#pragma once

#include <stdexcept>
#include <string>

namespace ndcl::proof {

/// Why a certificate does not hold.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char* otherwise) {
  if (!condition) throw Refusal(otherwise);
}

inline void require_index(int index, int count, const char* kind) {
  if (index < 0 || index >= count)
    throw Refusal(std::string("there is no ") + kind + " with the index " + std::to_string(index));
}

}  // namespace ndcl::proof
