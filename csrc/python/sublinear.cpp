// The bindings of csrc/primes/sublinear.
#include "python/bridge.hpp"

#include "primes/sublinear/evaluation.hpp"
#include "primes/sublinear/type_one.hpp"
#include "primes/sublinear/type_two.hpp"

namespace weilcore {

void bind_sublinear(pybind11::module_& module) {
    using namespace sublinear;
    pybind11::class_<Identity>(module, "Identity")
        .def(pybind11::init<ulong, ulong, ulong, ulong, ulong, slong>());
    module.def("type_two", interruptible(type_two));
    module.def("end_terms", interruptible(end_terms));
    module.def("logarithm_terms", interruptible(logarithm_terms));
    module.def("check_records",
               [](const Identity& identity, const Bytes& bytes) { read_records(identity, bytes); });
    module.def("sublinear_sums", interruptible(trig_sums));
    module.def("chebyshev_psi", interruptible(chebyshev_psi));
    module.def("prime_power_count", interruptible(prime_power_count));
}

} // namespace weilcore
