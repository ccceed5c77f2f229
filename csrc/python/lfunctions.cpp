// The part of the module that only L-functions other than zeta need.
#include "python/bridge.hpp"

#include "dense/all_roots.hpp"
#include "lfunctions/characters.hpp"
#include "lfunctions/coefficients.hpp"
#include "lfunctions/periodic_series.hpp"
#include "lfunctions/point_counting.hpp"
#include "primes/moments/gather.hpp"

namespace weilcore {

void bind_lfunctions(pybind11::module_& module) {
    module.def("character_exponents", interruptible(character_exponents));
    module.def("character_table", interruptible(character_table));
    module.def("primes_between", interruptible(primes_between));
    module.def("euler_coefficients", interruptible(euler_coefficients));
    module.def("periodic_coefficients", interruptible(periodic_coefficients));
    module.def("ramanujan_tau", interruptible(ramanujan_tau));
    module.def("frobenius_traces", interruptible(frobenius_traces));
    module.def("periodic_series", interruptible(periodic_series));
    module.def("gather_class_moments", interruptible(gather_class_moments));
    module.def("choose_class_tree", [](slong bits, double frequency, slong modes, slong uses,
                                       slong classes, slong octave, bool forced) {
        return choose_tree({bits, frequency, modes, uses, classes}, octave, forced);
    });
    module.def("approx_all_roots", interruptible(approx_all_roots));
    module.def("root_squares", interruptible(root_squares));
}

} // namespace weilcore
