#include "mip/writers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

template <>
struct fmt::formatter<ndcl::Name> : fmt::formatter<std::string_view> {
  static auto format(const ndcl::Name& name, fmt::format_context& context) {
    const std::string_view stem = name.word != nullptr ? name.word : std::string_view(&name.letter, 1);
    auto out = fmt::format_to(context.out(), "{}_{}", stem, name.first + 1);
    if (name.second >= 0) out = fmt::format_to(out, "_{}", name.second + 1);
    return name.third < 0 ? out : fmt::format_to(out, "_{}", name.third + 1);
  }
};

namespace ndcl {
namespace {

constexpr std::size_t buffer_size = 1 << 20;
constexpr int terms_per_line = 4;  // A term has at most 48 characters, and a line must stay under 255.
constexpr std::int64_t transposed_at_once = 2'000'000;

class Printer {
 public:
  explicit Printer(Draft& file) : file_(file) {}

  template <class... Values>
  void operator()(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(fmt::appender(buffer_), format, std::forward<Values>(values)...);
    if (buffer_.size() > buffer_size) flush();
  }

  void flush() {
    file_.append({buffer_.data(), buffer_.size()});
    buffer_.clear();
  }

 private:
  Draft& file_;
  fmt::memory_buffer buffer_;
};

// MPS goes by columns. The rows are visited once for each window of columns, which bounds the memory.
void print_columns(const Program& program, Printer& print) {
  std::vector<int> heights(program.column_count());
  program.for_each_row([&](const Constraint& row) {
    for (const Term& term : row.terms) ++heights[term.column];
  });
  std::vector<std::pair<Name, double>> entries;
  std::vector<std::int64_t> next;
  for (int begin = 0, end = 0; begin < program.column_count(); begin = end) {
    next.assign(1, 0);
    while (end < program.column_count() && next.back() < transposed_at_once)
      next.push_back(next.back() + heights[end++]);
    entries.resize(next.back());
    program.for_each_row([&](const Constraint& row) {
      for (const Term& term : row.terms) {
        if (term.column >= begin && term.column < end)
          entries[next[term.column - begin]++] = {row.name, term.coefficient};
      }
    });
    auto entry = entries.begin();
    for (int index = begin; index < end; ++index) {
      const Column column = program.column(index);
      print(" {} cost {}\n", column.name, column.cost);
      for (int left = heights[index]; left > 0; --left, ++entry) {
        print(" {} {} {}\n", column.name, entry->first, entry->second);
      }
    }
  }
}

void print_term(Printer& print, int place, double coefficient, Name name) {
  if (place > 0 && place % terms_per_line == 0) print("\n ");
  print(" {} {} {}", coefficient < 0 ? '-' : '+', std::abs(coefficient), name);
}

}  // namespace

std::string column_names(const Program& program) {
  fmt::memory_buffer names;
  for (int index = 0; index < program.column_count(); ++index)
    fmt::format_to(fmt::appender(names), "{}\n", program.column(index).name);
  return fmt::to_string(names);
}

void write_mps(const Program& program, Draft& file) {
  Printer print(file);
  print("NAME ndcl FREE\nROWS\n N cost\n");  // CBC reads free MPS only with that word.
  program.for_each_row([&](const Constraint& row) { print(" {} {}\n", "ELG"[static_cast<int>(row.sense)], row.name); });
  print("COLUMNS\n MARKER 'MARKER' 'INTORG'\n");
  print_columns(program, print);
  print(" MARKER 'MARKER' 'INTEND'\nRHS\n");
  program.for_each_row([&](const Constraint& row) {
    if (row.right_side != 0) print(" rhs {} {}\n", row.name, row.right_side);
  });
  print("BOUNDS\n");
  for (int index = 0; index < program.column_count(); ++index) {
    const Column column = program.column(index);
    if (column.least > 0 && column.least < column.most) print(" LO range {} {}\n", column.name, column.least);
    if (column.most == unlimited_units) {
      print(" PL range {}\n", column.name);
    } else {
      print(" {} range {} {}\n", column.least == column.most ? "FX" : "UP", column.name, column.most);
    }
  }
  print("ENDATA\n");
  print.flush();
}

void write_lp(const Program& program, Draft& file) {
  constexpr std::array relations = {"=", "<=", ">="};
  Printer print(file);
  print("Minimize\n cost:");
  for (int index = 0; index < program.column_count(); ++index) {
    const Column column = program.column(index);
    print_term(print, index, column.cost, column.name);
  }
  print("\nSubject To\n");
  program.for_each_row([&](const Constraint& row) {
    print(" {}:", row.name);
    int place = 0;
    for (const Term& term : row.terms) print_term(print, place++, term.coefficient, program.column(term.column).name);
    if (row.terms.empty()) print_term(print, 0, 0, program.column(0).name);
    print(" {} {}\n", relations.at(static_cast<std::size_t>(row.sense)), row.right_side);
  });
  print("Bounds\n");
  for (int index = 0; index < program.column_count(); ++index) {
    const Column column = program.column(index);
    if (column.most == unlimited_units) {
      print(" {} >= {}\n", column.name, column.least);
    } else {
      print(" {} <= {} <= {}\n", column.least, column.name, column.most);
    }
  }
  print("General\n");
  for (int index = 0; index < program.column_count(); ++index) print(" {}\n", program.column(index).name);
  print("End\n");
  print.flush();
}

// HiGHS, SCIP and CBC take a variable that is left out as 0; Gurobi and CPLEX take it as open.
void write_start_file(const Program& program, Solver solver, Draft& file) {
  Printer print(file);
  const double cost = program.summary().start_cost.value();
  if (solver == Solver::highs || solver == Solver::scip) print("=obj= {}\n", cost);
  if (solver == Solver::cbc) print("Feasible - objective value {}\n", cost);
  if (solver == Solver::cplex) {
    print("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<CPLEXSolution version=\"1.2\">\n");
    print(" <header problemName=\"ndcl\" solutionName=\"start\"/>\n <variables>\n");
  }
  for (int index = 0; index < program.column_count(); ++index) {
    const Name name = program.column(index).name;
    const std::int64_t value = program.start(index);
    if (solver == Solver::cplex) {
      print("  <variable name=\"{}\" index=\"{}\" value=\"{}\"/>\n", name, index, value);
    } else if (value != 0 || index == 0 || solver == Solver::gurobi) {
      if (solver == Solver::cbc) print("{} ", index);
      print("{} {}\n", name, value);
    }
  }
  if (solver == Solver::cplex) print(" </variables>\n</CPLEXSolution>\n");
  print.flush();
}

}  // namespace ndcl
