// The module weilcore._native._kernel. The stub _kernel.pyi beside it gives the types that Python
// sees.
#include "python/bridge.hpp"

#include "dense/certificate.hpp"
#include "dense/cholesky.hpp"
#include "dense/eigensystem.hpp"
#include "dense/product.hpp"
#include "primes/direct/direct.hpp"
#include "primes/moments/evaluation.hpp"
#include "primes/moments/gather.hpp"
#include "primes/moments/truncation.hpp"
#include "special/archimedean.hpp"
#include "special/assembly.hpp"
#include "special/zeta_zeros.hpp"
#include "testing/probes.hpp"

#include <primesieve.hpp>

namespace py = pybind11;

namespace weilcore {

void bind_structured(py::module_& module);
void bind_continuum(py::module_& module);

void bind_lfunctions(py::module_& module); // in lfunctions.cpp

void bind_sublinear(py::module_& module); // in sublinear.cpp

namespace {

void bind_base(py::module_& module) {
    py::class_<Run>(module, "Run").def(py::init<int, std::string, py::function>());
    module.attr("FLINT_VERSION") = WEILCORE_FLINT_VERSION;
    module.def("round_trip", [](const Vector& balls) { return balls; });
}

void bind_vector(py::module_& module) {
    module.def("simd_backends", [] {
        std::vector<std::string> names;
        for (const SimdBackend& backend : simd_backends()) names.push_back(backend.name);
        return names;
    });
    module.def("batch_dot", interruptible(batch_dot));
    module.def("batch_combination", interruptible(batch_combination));
    module.def("batch_quotient", interruptible(batch_quotient));
}

void bind_primes(py::module_& module) {
    py::class_<TreeParameters>(module, "TreeParameters")
        .def(py::init<slong, slong, std::vector<slong>>())
        .def_readonly("octave", &TreeParameters::octave)
        .def_readonly("leaf_level", &TreeParameters::leaf_level)
        .def_readonly("orders", &TreeParameters::orders);
    py::class_<TrigSumParameters>(module, "TrigSumParameters")
        .def(py::init<Ball, slong, Vector, Vector, slong>());
    module.attr("PRIMESIEVE_VERSION") = primesieve::primesieve_version();
    module.def("choose_tree", [](slong bits, double frequency, slong modes, slong uses,
                                 slong octave, bool forced) {
        return choose_tree({bits, frequency, modes, uses}, octave, forced);
    });
    module.def("count_powers", interruptible(count_powers));
    module.def("direct_sums", interruptible(direct_sums));
    module.def("direct_cost", direct_cost);
    module.def("listed_sums", interruptible(listed_sums));
    module.def("gather_moments", interruptible(gather_moments));
    module.def("synthetic_moments", interruptible(synthetic_moments));
    module.def("merge_moments", interruptible(merge_moments));
    module.def("moment_sums", interruptible(moment_sums));
    module.def("truncation_bounds", interruptible(truncation_bounds));
}

void bind_special(py::module_& module) {
    py::class_<Modes>(module, "Modes").def(py::init<slong, slong, bool>());
    py::class_<Assembly>(module, "Assembly")
        .def(py::init<Ball, Ball, Ball, slong, bool, slong, slong>());
    py::class_<GammaFactor>(module, "GammaFactor").def(py::init<Ball, Ball, Ball, Ball>());
    module.def("gamma_terms", interruptible(gamma_terms));
    module.def("assemble_generators", interruptible(assemble_generators));
    module.def("add_vectors", interruptible(add_vectors));
    module.def("settled", settled);
    module.def("zeta_ordinates", interruptible(zeta_ordinates));
}

void bind_dense(py::module_& module) {
    module.def("matrix_product", interruptible(matrix_product));
    module.def("transposed_product", interruptible(transposed_product));
    module.def("orthogonality_defect", interruptible(orthogonality_defect));
    module.def("certified_eigenvalues", interruptible(certified_eigenvalues));
    module.def("approx_eigensystem", interruptible(approx_eigensystem));
    module.def("inverse_cholesky", interruptible(inverse_cholesky));
    module.def("approx_inverse_cholesky", interruptible(approx_inverse_cholesky));
}

} // namespace
} // namespace weilcore

PYBIND11_MODULE(_kernel, module) {
    weilcore::bind_base(module);
    weilcore::bind_vector(module);
    weilcore::bind_primes(module);
    weilcore::bind_sublinear(module);
    weilcore::bind_special(module);
    weilcore::bind_structured(module);
    weilcore::bind_dense(module);
    weilcore::bind_lfunctions(module);
    weilcore::bind_continuum(module);
}
