#include "ndcl/errors.hpp"
#include "ndcl/solve.hpp"

namespace ndcl {

void validate(const Options& options) {
  if (!(options.time_limit >= 0)) throw InputError("the time limit must be 0 or more seconds");
  if (!(options.gap_percent >= 0 && options.gap_percent <= 100))
    throw InputError("the gap must be from 0 to 100 percent");
  if (options.iterations.value_or(1) < 1) throw InputError("the number of iterations must be 1 or more");
  if (options.threads < 0 || options.threads > 1024)
    throw InputError("the number of threads must be from 1 to 1024, or 0 for all");
}

}  // namespace ndcl
