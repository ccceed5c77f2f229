// The threads of one kernel call, with its vector path, its cancellation flag and its progress.
// No thread outlives the call, so a process may fork afterwards.
#pragma once

#include "base/flint.hpp"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace weilcore {

struct VectorPath;

struct Cancelled : std::exception {};

// What a running call shares with the thread that waits for it.
struct Status {
    std::atomic<bool> cancelled{false};
    std::atomic<double> fraction_done{0};
};

class Team {
public:
    Team(int threads, const VectorPath& path, Status& status)
        : size_(threads), path_(path), status_(status) {}
    Team(const Team&) = delete;
    ~Team();

    // A team of one thread, for loops inside the body of a loop.
    Team alone() const { return Team(1, path_, status_); }

    int size() const { return size_; }
    const VectorPath& path() const { return path_; }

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
    void hire(slong helpers);
    void help();
    void work(Loop& loop);

    const int size_;
    const VectorPath& path_;
    Status& status_;
    std::vector<std::thread> helpers_;
    std::mutex mutex_;
    std::condition_variable changed_;
    Loop* loop_ = nullptr;        // open to helpers while not null
    std::atomic<ulong> round_{0}; // counts the loops opened
    std::atomic<int> busy_{0};    // helpers inside the loop
    bool closing_ = false;
};

} // namespace weilcore
