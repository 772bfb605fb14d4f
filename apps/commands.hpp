#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "console.hpp"
#include "design_files.hpp"
#include "ndcl/export.hpp"
#include "ndcl/generate.hpp"
#include "ndcl/io.hpp"
#include "ndcl/solve.hpp"
#include "outputs.hpp"

namespace ndcl::cli {

namespace exit_code {
inline constexpr int done = 0;
inline constexpr int violation = 1;
inline constexpr int bad_input = 2;
inline constexpr int infeasible = 3;
inline constexpr int unknown = 4;
inline constexpr int internal_error = 70;
}  // namespace exit_code

struct OutputArguments {
  std::optional<std::string> file;
  bool json = false;
  bool quiet = false;
  bool bom = false;

  /// With a note on standard error, once a run, if CSV needs the mark and lacks it.
  [[nodiscard]] WriteOptions write_options() const;
};

struct InstanceArguments {
  std::string path;
  ReadOptions options;

  /// Each is FIELD=SOURCE.
  void choose_columns(const std::vector<std::string>& choices);
  /// With warnings on standard error.
  [[nodiscard]] Instance read(std::function<void(InstanceFormat)> on_format = {}) const;
  /// The files that it reads, and these.
  [[nodiscard]] Files files(Files others = {}) const;
  /// A solution or a design's tables, which are read with the instance's encoding and decimal mark.
  [[nodiscard]] SolutionFile read_solution(const std::string& file, const Instance& instance) const;
  /// The path and the options, for a shell.
  [[nodiscard]] std::string words() const;
};

struct SolveArguments {
  InstanceArguments instance;
  OutputArguments output;
  Options options;
  std::optional<std::string> start;
  std::optional<std::string> cuts;
  std::optional<std::string> certificate;
  DesignFiles design;
  std::optional<std::string> report;
  std::optional<std::string> against;
  double save_seconds = 60;
  bool bound_only = false;
};

struct WhatIfArguments {
  SolveArguments solving;  ///< Its start is the base, and its certificate is read.
  std::optional<std::string> scenarios{};
  std::vector<std::string> sweeps{};
  std::optional<double> base_time_limit{};
  bool outages = false;
  BaseOptions base{};
  std::optional<std::string> tables{};
  bool explain = false;
  bool csv = false;
};

struct ExportArguments {
  SolveArguments solving;  ///< Its output is the model, and its certificate is read.
  ExportOptions options{};
  std::string formulation = "tight";
  std::optional<std::string> solution{};
  std::optional<std::string> solver{};
  std::optional<std::string> start_file{};
  bool core = false;
  double core_size = 8;
};

struct CheckArguments {
  InstanceArguments instance;
  std::optional<std::string> solution;
  std::optional<std::string> certificate;
  DesignFiles design;
  std::optional<std::string> report;
  std::optional<std::string> against;
  OutputArguments output;
};

struct ConvertArguments {
  InstanceArguments instance;
  bool drop_names = false;
  OutputArguments output;
};

struct GenerateArguments {
  std::string family;
  NetworkRecipe recipe;
  std::optional<std::string> triples;
  int size = 20;
  int triples_per_element = 3;
  std::optional<double> split;
  OutputArguments output;
};

/// Each returns the exit code, and throws ndcl::Error on bad input.
int run_solve(SolveArguments arguments);
int run_what_if(WhatIfArguments arguments);
int run_export(ExportArguments arguments);
int run_check(const CheckArguments& arguments);
int run_convert(const ConvertArguments& arguments);
int run_generate(const GenerateArguments& arguments);

/// With a warning if it is absent or needs repair. It holds no id that the instance lacks.
std::optional<Design> read_start(const std::string& file, const Instance& instance, const InstanceArguments& arguments);
/// The files that these solutions are read from, and the others.
Files files_of_solutions(const Files& solutions, Files others = {});
/// The name of a file or a folder, without those above it.
std::string last_name_of(const std::string& path);
/// Throws InputError if it is refused.
Certificate read_valid_certificate(const std::string& file, const Instance& instance);

/// What `convert` and `generate` say of the instance that they have written.
void report_written(const OutputArguments& output, const Instance& instance, std::optional<int> optimum = {});

}  // namespace ndcl::cli
