// How values and calls cross between Python and the kernel. Only this folder includes it.
//
//   Ball, Vector         bytes of serialized limbs
//   Matrix               (bytes, rows, columns)
//   f(ThreadPool&, ...)  f(Run, ...), through `interruptible`
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "base/serialize.hpp"
#include "base/thread_pool.hpp"
#include "simd/backends.hpp"

#include <chrono>
#include <future>
#include <memory>
#include <tuple>

namespace pybind11::detail {

template <>
struct type_caster<weilcore::Bytes> {
    PYBIND11_TYPE_CASTER(weilcore::Bytes, const_name("bytes"));

    bool load(handle source, bool) {
        if (!isinstance<bytes>(source)) return false;
        value.data = reinterpret_borrow<bytes>(source);
        return true;
    }

    static handle cast(const weilcore::Bytes& binary, return_value_policy, handle) {
        return bytes(binary.data).release();
    }
};

template <>
struct type_caster<weilcore::Vector> {
    PYBIND11_TYPE_CASTER(weilcore::Vector, const_name("bytes"));

    bool load(handle source, bool) {
        if (!isinstance<bytes>(source)) return false;
        value = weilcore::deserialize(reinterpret_borrow<bytes>(source));
        return true;
    }

    static handle cast(const weilcore::Vector& balls, return_value_policy, handle) {
        return bytes(weilcore::serialize(balls)).release();
    }
};

template <>
struct type_caster<weilcore::Ball> {
    PYBIND11_TYPE_CASTER(weilcore::Ball, const_name("bytes"));

    bool load(handle source, bool) {
        if (!isinstance<bytes>(source)) return false;
        weilcore::Vector balls = weilcore::deserialize(reinterpret_borrow<bytes>(source));
        weilcore::require(balls.size() == 1, "serialized limbs: expected one ball");
        value = std::move(balls[0]);
        return true;
    }

    static handle cast(const weilcore::Ball& ball, return_value_policy, handle) {
        return bytes(weilcore::serialize(weilcore::Vector{ball})).release();
    }
};

template <>
struct type_caster<weilcore::Matrix> {
    PYBIND11_TYPE_CASTER(weilcore::Matrix, const_name("tuple[bytes, int, int]"));

    bool load(handle source, bool) {
        const auto [serialized, rows, columns] = source.cast<std::tuple<bytes, slong, slong>>();
        value = weilcore::deserialize(serialized, rows, columns);
        return true;
    }

    static handle cast(const weilcore::Matrix& matrix, return_value_policy, handle) {
        return make_tuple(bytes(weilcore::serialize(matrix)), matrix.rows(), matrix.columns())
            .release();
    }
};

} // namespace pybind11::detail

namespace weilcore {

// How Python wants a call to run.
struct Run {
    int threads; // 0 for a call so brief that it runs on Python's own thread
    std::string backend;
    pybind11::function report; // takes the fraction done
};

// Specialised for the classes that Python holds by shared pointer; a call shares them too.
template <class T>
constexpr bool is_shared = false;

template <class T>
using Held = std::conditional_t<is_shared<T>, std::shared_ptr<T>, T>;

template <class T>
T& held_value(T& value) {
    return value;
}

template <class T>
T& held_value(std::shared_ptr<T>& pointer) {
    require(pointer != nullptr, "the kernel was given None");
    return *pointer;
}

// Arb keeps the limbs that a thread frees for that thread to reuse. Python's threads free what
// ours allocate, so their stock would only grow.
inline void return_cached_memory() {
    thread_local struct AtThreadExit {
        ~AtThreadExit() { flint_cleanup(); }
    } guard;
    flint_cleanup();
}

// Runs task(pool) on a thread of its own while this one watches for signals. One call into Arb
// can take seconds, so after Ctrl-C we wait only briefly. The task owns its data, and ends by
// itself at its next check.
template <class Result, class Task>
Result run_watching_signals(const Run& run, Task task) {
    using namespace std::chrono_literals;
    require(run.threads >= 0, "threads must not be negative");
    if (run.threads == 0) {
        Status unwatched;
        ThreadPool pool(1, simd_backend(run.backend), unwatched);
        return task(pool);
    }
    return_cached_memory();

    const auto status = std::make_shared<Status>();
    const auto job = std::make_shared<std::packaged_task<Result()>>(
        [threads = run.threads, backend = &simd_backend(run.backend), status,
         task = std::make_unique<Task>(std::move(task))]() mutable {
            const auto own = std::move(task); // so that its data are freed on this thread
            ThreadPool pool(threads, *backend, *status);
            return (*own)(pool);
        });
    const Worker worker([job] { (*job)(); });
    const auto ends_within = [&](auto time) {
        pybind11::gil_scoped_release released;
        return worker.ends_within(time);
    };

    try {
        while (!ends_within(50ms)) {
            if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
            run.report(status->fraction_done.load());
        }
    } catch (const pybind11::error_already_set&) {
        status->cancelled = true;
        ends_within(300ms);
        throw;
    } catch (...) { // the interpreter is ending this thread
        status->cancelled = true;
        throw;
    }
    return job->get_future().get();
}

template <class Result, class... Arguments>
auto interruptible(Result (*function)(ThreadPool&, Arguments...)) {
    return [function](const Run& run, Held<std::decay_t<Arguments>>... arguments) {
        auto task = [function,
                     held = std::tuple(std::move(arguments)...)](ThreadPool& pool) mutable {
            return std::apply([&](auto&... each) { return function(pool, held_value(each)...); },
                              held);
        };
        return run_watching_signals<Result>(run, std::move(task));
    };
}

} // namespace weilcore
