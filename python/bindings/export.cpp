#include "ndcl/export.hpp"

#include "bindings.hpp"
#include "job.hpp"
#include "model/rewriting.hpp"
#include "ndcl/io.hpp"

namespace ndcl::python {
namespace {

/// An export whose options and files have been tried, so that nothing is refused after a run that could be before.
struct Export {
  Export(const Instance& instance, const std::filesystem::path& model, const std::string& formulation, bool reduce,
         std::optional<double> core, std::int64_t max_nonzeros, const std::optional<std::string>& solver,
         const std::optional<std::filesystem::path>& start)
      : options{parse_formulation(formulation), reduce, core, max_nonzeros},
        files{model, parse_solver(solver.value_or("highs")), start} {
    if (solver && !start) files.start = files.default_start();
    files.validate();
    validate(instance, options);
    require_writable(model);
    if (files.start) require_writable(*files.start);
  }

  auto write(const Instance& instance, const Solution& solution, const Job& job) {
    options.threads = job.options.threads;
    options.interrupt = &job.stop;
    if (!solution.design) files.start.reset();
    const MipModel model(instance, solution, options);
    model.write(files.model);
    if (files.start) model.write_start(*files.start, files.solver);
    const ModelSummary size = model.summary();
    return std::tuple(
        std::tuple(files.model, files.start, files.result(), files.command(), size.variables, size.rows, size.nonzeros,
                   size.linking_rows, size.dropped_pairs, size.closed_arcs, size.forced_arcs),
        model.warnings(), model.variable_names());
  }

  ExportOptions options;
  HandOver files;
};

/// By the number of each arc that the model adds for a hub, or else for a bypass: its node or its commodity.
std::map<int, int> added_arcs(const Instance& instance, const std::string& role) {
  using Role = Rewriting::Part::Role;
  const Rewriting rewriting(instance);
  std::map<int, int> owners;
  for (int arc = instance.arc_count(); arc < rewriting.instance().arc_count(); ++arc) {
    const Rewriting::Part part = *rewriting.arc_part(arc);
    if (part.role == (role == "hub" ? Role::hub : Role::bypass)) owners[arc] = part.owner;
  }
  return owners;
}

}  // namespace

void bind_export(py::module_& module) {
  using Path = std::filesystem::path;
  py::class_<Export>(module, "Export")
      .def(py::init<const Instance&, const Path&, const std::string&, bool, std::optional<double>, std::int64_t,
                    const std::optional<std::string>&, const std::optional<Path>&>())
      .def("needs_multipliers", [](const Export& plan) { return plan.options.needs_multipliers(); })
      .def("write", &Export::write, WithoutGil());
  module.def("added_arcs", &added_arcs);
  module.def("has_certificate", [](const Solution& solution) { return solution.certificate.has_value(); });
  module.def("with_design", [](Solution solution, const Solution& other) {
    solution.design = other.design;
    return solution;
  });
}

}  // namespace ndcl::python
