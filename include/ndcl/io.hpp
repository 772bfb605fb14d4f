#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/certificate.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// Readers throw InputError with the file, the line and the cause. Writers throw OutputError.
namespace ndcl {

struct ReadOptions {
  std::function<void(const std::string&)> on_warning{};
};

Instance read_instance(const std::filesystem::path& file, const ReadOptions& options = {});

/// `name` stands for the file in messages.
Instance parse_dow(std::string_view text, const std::string& name, const ReadOptions& options = {});
/// Throws InputError if the instance has counts or units, which the format cannot hold.
std::string to_dow(const Instance& instance);

struct SolutionFile {
  Solution solution{};                     ///< An id that the instance lacks has the index -1.
  std::vector<std::string> unknown_ids{};  ///< One message for each of those.
  bool from_solver = false;                ///< It held the variables of an exported model.
  std::int64_t cancelled_cycles = 0;       ///< In those variables' flow.
};

/// Reads ndcl's JSON, or what HiGHS, SCIP, CBC, Gurobi or CPLEX wrote for an exported model.
SolutionFile read_solution(const std::filesystem::path& file, const Instance& instance);
std::string to_json(const Instance& instance, const Solution& solution);
/// A solution without a design needs no instance.
std::string to_json(const Solution& solution);

Certificate read_certificate(const std::filesystem::path& file);
std::string to_json(const Certificate& certificate);

/// Replaces the file in one step, so that a failure leaves the old content.
void write_file(const std::filesystem::path& file, std::string_view content);
/// Throws if write_file would fail, and leaves an existing file as it is.
void require_writable(const std::filesystem::path& file);

}  // namespace ndcl
