// The kernel's part of the bounds on the untruncated form.
#include "python/bridge.hpp"

#include "continuum/core.hpp"
#include "continuum/elimination.hpp"
#include "continuum/square.hpp"

namespace py = pybind11;

namespace weilcore {

template <>
constexpr bool is_shared<Rows> = true;

void bind_continuum(py::module_& module) {
    py::class_<Rows, std::shared_ptr<Rows>>(module, "Rows")
        .def("__len__", &Rows::size)
        .def("generators", &Rows::generators);
    py::class_<FarWeights>(module, "FarWeights")
        .def(py::init<std::vector<slong>, Vector, Ball, Ball>());
    module.def("weil_rows", interruptible(weil_rows));
    module.def("schur_rows", interruptible(schur_rows));
    module.def("core_coupling", interruptible(core_coupling));
    module.def("completed_square", interruptible(completed_square));
    module.def("count_negatives", interruptible(count_negatives));
}

} // namespace weilcore
