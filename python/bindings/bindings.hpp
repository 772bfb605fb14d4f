#pragma once

#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

// The module ndcl._core. It mirrors the C++ API; the package around it speaks Python.
namespace ndcl::python {

namespace py = pybind11;

using WithoutGil = py::call_guard<py::gil_scoped_release>;

void bind_instance(py::module_& module);
void bind_reading(py::module_& module);
void bind_solving(py::module_& module);
void bind_export(py::module_& module);
void bind_what_if(py::module_& module);

}  // namespace ndcl::python
