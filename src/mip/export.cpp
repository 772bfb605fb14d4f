#include "ndcl/export.hpp"

#include <limits>

#include "io/gzip.hpp"
#include "mip/model_size.hpp"
#include "mip/writers.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/solve.hpp"

namespace ndcl {

void validate(const Instance& instance, const ExportOptions& options) {
  validate(Options{.threads = options.threads});
  if (!(options.core.value_or(1) >= 1)) throw InputError("the size of the core must be 1 or more");
  if (options.max_nonzeros < 1 || options.max_nonzeros > std::numeric_limits<int>::max()) {
    throw InputError("the limit on nonzeros must be from 1 to 2147483647");
  }
  if (instance.arcs().empty() && !instance.has_optional_demand())
    throw InputError("the instance has no arcs, so a model would have no variables");
  if (!options.reduce && !options.core) return require_size(Network(instance), options);
  if (instance.has_limits()) require_size_of_copies(Network(instance), options);
}

MipModel::MipModel(const Instance& instance, const Solution& solution, const ExportOptions& options)
    : interrupt_(options.interrupt) {
  validate(instance, options);
  program_ = std::make_shared<const Program>(instance, solution, options);
}

ModelSummary MipModel::summary() const { return program_->summary(); }

std::vector<std::string> MipModel::warnings() const { return program_->warnings(); }

std::string MipModel::variable_names() const { return column_names(*program_); }

void MipModel::write(const std::filesystem::path& file) const {
  HandOver{file}.validate();
  Draft draft(file, interrupt_);
  (without_gzip(file).extension() == ".lp" ? write_lp : write_mps)(*program_, draft);
  draft.publish();
}

void MipModel::write_start(const std::filesystem::path& file, Solver solver) const {
  if (!summary().start_cost) throw InputError("there is no design to write as a start");
  Draft draft(file, interrupt_);
  write_start_file(*program_, solver, draft);
  draft.publish();
}

}  // namespace ndcl
