// The threads of one kernel call, with its SIMD backend, its cancellation flag and its progress.
// After Ctrl-C they may run on to their next check.
#pragma once

#include "base/flint.hpp"
#include "base/worker.hpp"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

namespace weilcore {

struct SimdBackend;

struct Cancelled : std::exception {};

// What a running call shares with the thread that waits for it.
struct Status {
    std::atomic<bool> cancelled{false};
    std::atomic<double> fraction_done{0};
};

class ThreadPool {
public:
    ThreadPool(int threads, const SimdBackend& backend, Status& status)
        : size_(threads), backend_(backend), status_(status) {}
    ThreadPool(const ThreadPool&) = delete;
    ~ThreadPool();

    // A pool of one thread, for loops inside the body of a loop.
    ThreadPool alone() const { return ThreadPool(1, backend_, status_); }

    int size() const { return size_; }
    const SimdBackend& backend() const { return backend_; }

    // Throws Cancelled once the caller has given up. Every long loop calls it.
    void check() const {
        if (status_.cancelled.load(std::memory_order_relaxed)) throw Cancelled();
    }

    void report(double fraction_done) { status_.fraction_done = fraction_done; }

    // Calls body(begin, end) on the pieces [0, grain), [grain, 2 grain), ... of [0, count), on
    // any threads and in any order. It checks for cancellation between pieces, and rethrows the
    // first exception. Calls do not nest.
    void for_ranges(slong count, slong grain, const std::function<void(slong, slong)>& body);

    // The same, with body(i) for each index.
    template <class Body>
    void for_each(slong count, slong grain, Body body) {
        for_ranges(count, grain, [&](slong begin, slong end) {
            for (slong i = begin; i < end; i++) body(i);
        });
    }

    // for_each over long tasks, which reports progress as going from `from` to `to`.
    template <class Body>
    void for_each_reporting(slong count, double from, double to, Body body) {
        std::atomic<slong> done{0};
        for_each(count, 1, [&](slong i) {
            body(i);
            report(from + (to - from) * double(++done) / double(count));
        });
    }

private:
    struct Loop;
    void start_helpers(slong helpers);
    void help();
    void work(Loop& loop);

    const int size_;
    const SimdBackend& backend_;
    Status& status_;
    std::vector<Worker> helpers_;
    std::mutex mutex_;
    std::condition_variable changed_;
    Loop* loop_ = nullptr;        // open to helpers while not null
    std::atomic<ulong> round_{0}; // counts the loops opened
    std::atomic<int> busy_{0};    // helpers inside the loop
    bool closing_ = false;
};

} // namespace weilcore
