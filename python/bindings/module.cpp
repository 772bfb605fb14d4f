#include "bindings.hpp"
#include "ndcl/errors.hpp"

namespace ndcl::python {
namespace {

// A message may quote a file name that is not UTF-8.
void raise(const char* name, const std::exception& error) {
  const py::object text = py::bytes(error.what()).attr("decode")("utf-8", "replace");
  PyErr_SetObject(py::module_::import("ndcl.errors").attr(name).ptr(), text.ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const OutputError& error) {
    raise("OutputError", error);
  } catch (const InternalError& error) {
    raise("InternalError", error);
  }
}

}  // namespace
}  // namespace ndcl::python

PYBIND11_MODULE(_core, module) {
  using namespace ndcl::python;
  py::register_exception_translator(translate);
  module.attr("version") = NDCL_VERSION;
  bind_instance(module);
  bind_reading(module);
  bind_solving(module);
  bind_export(module);
  bind_what_if(module);
}
