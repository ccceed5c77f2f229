// The bindings of csrc/structured, and of the vectors that it works on.
#include "python/bridge.hpp"

#include "base/vectors.hpp"
#include "structured/inverse.hpp"
#include "structured/secular.hpp"
#include "structured/solves.hpp"

namespace py = pybind11;

namespace weilcore {

template <>
constexpr bool is_shared<Loewner> = true;
template <>
constexpr bool is_shared<Factors> = true;
template <>
constexpr bool is_shared<Secular> = true;

namespace {

void bind_vectors(py::module_& module) {
    module.def("elementwise", interruptible(elementwise));
    module.def("add_multiple", interruptible(add_multiple));
    module.def("dot", interruptible(dot));
    module.def("midpoints", midpoints);
    module.def("widened", widened);
    module.def("approx_random", approx_random);
    module.def("log2_sizes", log2_sizes);
}

// The negatives, the error, the trace, and the three generators if they were kept.
std::optional<std::tuple<slong, Ball, Ball, std::vector<Vector>>>
inversion(ThreadPool& pool, const Loewner& matrix, const Ball& shift, const InversionPlan& plan) {
    std::optional<Inversion> found = invert(pool, matrix, shift, plan);
    if (!found) return std::nullopt;
    std::vector<Vector> generators;
    if (auto& inverse = found->approx_inverse)
        for (Vector* each : {&inverse->g, &inverse->h, &inverse->d})
            generators.push_back(std::move(*each));
    return std::tuple(found->negatives, exact_ball(found->error), found->trace,
                      std::move(generators));
}

// About log2 of the largest g, h and d, or 0 for one that vanishes.
std::tuple<slong, slong, slong> generator_sizes(const Loewner& matrix) {
    const Extent extent = extent_of(matrix);
    const auto size = [](const Mag& x) { return fmpz_get_si(MAG_EXPREF(x)); };
    return {size(extent.g), size(extent.h), size(extent.d)};
}

// For tests.
std::pair<Vector, Vector> both_cauchy_sums(ThreadPool& pool, const Nodes& targets,
                                           const Nodes& sources, const Vector& left,
                                           const Vector& right, int powers, slong prec) {
    const CauchySums sums = cauchy_sums(pool, targets, sources, {{&left, &right}}, powers, prec)[0];
    return {sums.once, sums.twice};
}

} // namespace

void bind_structured(py::module_& module) {
    bind_vectors(module);
    py::class_<Nodes>(module, "Nodes")
        .def(py::init<slong, slong, slong, bool>())
        .def("balls", &Nodes::balls);
    py::class_<Loewner, std::shared_ptr<Loewner>>(module, "Loewner")
        .def(py::init<Nodes, Vector, Vector, Vector>())
        .def_readonly("g", &Loewner::g)
        .def_readonly("h", &Loewner::h)
        .def_readonly("d", &Loewner::d)
        .def("log2_sizes", generator_sizes)
        .def("norm_and_uncertainty", norm_and_uncertainty);
    py::class_<Factors, std::shared_ptr<Factors>>(module, "Factors")
        .def_readonly("pivots", &Factors::pivots)
        .def_property_readonly("negatives", &Factors::negatives)
        .def_property_readonly("error", [](const Factors& each) { return exact_ball(each.error); });
    py::class_<Secular, std::shared_ptr<Secular>>(module, "Secular")
        .def(py::init<Nodes, Vector, Vector, Ball>());
    py::class_<IterationPlan>(module, "IterationPlan").def(py::init<slong, slong, slong, slong>());
    py::class_<InversionPlan>(module, "InversionPlan")
        .def(py::init<slong, slong, slong, slong, slong>());
    module.def("cauchy_sums", interruptible(both_cauchy_sums));
    module.def("cauchy_transform_bytes", cauchy_transform_bytes);
    module.def("multiply", interruptible(multiply));
    module.def("factor", interruptible(factor));
    module.def("invert", interruptible(inversion));
    module.def("approx_solve", interruptible(approx_solve));
    module.def("approx_eigenpair_by_factors", interruptible(approx_eigenpair_by_factors));
    module.def("approx_eigenpair_by_inverse", interruptible(approx_eigenpair_by_inverse));
    module.def("secular_functional", interruptible(secular_functional));
    module.def("secular_values", interruptible(secular_values));
    module.def("reciprocal_squares", interruptible(reciprocal_squares));
    module.def("approx_next_roots", interruptible(approx_next_roots));
    module.def("approx_refined_roots", interruptible(approx_refined_roots));
}

} // namespace weilcore
