// The module weilcore._kernel. src/weilcore/_kernel.pyi gives the types that Python sees.
#include "python/bridge.hpp"

#include "special/zeta_zeros.hpp"

namespace py = pybind11;

namespace weilcore {
namespace {

void bind_base(py::module_& module) {
    py::class_<Run>(module, "Run").def(py::init<int, py::function>());
    module.attr("FLINT_VERSION") = WEILCORE_FLINT_VERSION;
    module.def("round_trip", [](const Vector& balls) { return balls; });
}

void bind_special(py::module_& module) {
    module.def("zeta_ordinates", interruptible(zeta_ordinates));
}

} // namespace
} // namespace weilcore

PYBIND11_MODULE(_kernel, module) {
    weilcore::bind_base(module);
    weilcore::bind_special(module);
}
