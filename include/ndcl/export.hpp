#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// The hand-over to exact solvers. read_solution() is the way back.
namespace ndcl {

enum class Formulation { weak, strong, tight };
enum class Solver { highs, scip, cbc, gurobi, cplex };

std::string_view to_string(Formulation formulation);
std::string_view to_string(Solver solver);
/// Both throw InputError.
Formulation parse_formulation(std::string_view name);
Solver parse_solver(std::string_view name);

struct ExportOptions {
  Formulation formulation = Formulation::tight;
  bool reduce = false;  ///< Leave out what no design cheaper than the start can use.
  /// A heuristic restriction, which may lose every optimal design: each commodity keeps its route and its most
  /// promising arcs, about this many for each arc of its shortest path.
  std::optional<double> core{};
  std::int64_t max_nonzeros = 30'000'000;
  int threads = 0;
  const std::atomic<bool>* interrupt = nullptr;  ///< Set it to abandon a file that is being written.

  /// Whether the model is built from a certificate's multipliers.
  [[nodiscard]] bool needs_multipliers() const { return formulation == Formulation::tight || reduce || core; }
};

struct ModelSummary {
  std::int64_t variables = 0;
  std::int64_t rows = 0;
  std::int64_t nonzeros = 0;
  std::int64_t linking_rows = 0;
  std::int64_t knapsack_rows = 0;
  std::int64_t cut_rows = 0;
  // The counts above are of the whole model. The next four are of the instance's own arcs.
  std::int64_t pairs = 0;  ///< Flow variables: one for a commodity and a direction of an arc.
  std::int64_t dropped_pairs = 0;
  std::int64_t closed_arcs = 0;
  std::int64_t forced_arcs = 0;  ///< Must be built.
  std::optional<double> start_cost{};
};

/// Throws InputError if an option is out of range, or if the model is sure to pass `max_nonzeros`.
/// It is quick, and needs no solution.
void validate(const Instance& instance, const ExportOptions& options);

/// The mixed-integer program of an instance, which must outlive it.
class MipModel {
 public:
  /// The solution's design is the start, and its certificate gives the multipliers. Without a certificate `tight` is
  /// `weak`, and without either nothing is reduced. Throws InputError if one is invalid or the model is too large.
  MipModel(const Instance& instance, const Solution& solution, const ExportOptions& options = {});

  [[nodiscard]] ModelSummary summary() const;
  /// One sentence for each way in which a solver's tolerances can let an invalid design through this model.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// In the order of the columns, each with a line break after it.
  [[nodiscard]] std::string variable_names() const;
  /// Streams free MPS or LP, as the name ends, and gzipped if .gz follows.
  void write(const std::filesystem::path& file) const;
  /// Throws InputError if there is no start.
  void write_start(const std::filesystem::path& file, Solver solver) const;

 private:
  std::shared_ptr<const class Program> program_;
  const std::atomic<bool>* interrupt_;
};

/// The files of one hand-over.
struct HandOver {
  std::filesystem::path model{};
  Solver solver = Solver::highs;
  std::optional<std::filesystem::path> start{};

  /// Throws InputError if a name would keep the solver from reading its file.
  void validate() const;
  /// A name beside the model, with the ending that the solver needs.
  [[nodiscard]] std::filesystem::path default_start() const;
  /// Where the command has the solver write its solution.
  [[nodiscard]] std::filesystem::path result() const;
  /// For a POSIX shell.
  [[nodiscard]] std::string command() const;
};

/// The text as one word of a POSIX shell.
std::string shell_word(const std::string& text);

}  // namespace ndcl
