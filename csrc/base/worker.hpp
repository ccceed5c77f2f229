// A thread that is borrowed for one job.
//
// A new thread often starts on its parent's core, and a millisecond late. That is as long as many
// kernel calls take. So a thread waits a moment for another job before it ends. None waits across
// a fork.
#pragma once

#include <chrono>
#include <functional>
#include <future>

namespace weilcore {

// The job goes on if this is destroyed.
class Worker {
public:
    // The job must not throw. This throws std::system_error if the system has no thread to give.
    explicit Worker(std::function<void()> job);

    // A job has ended once it is destroyed, and its thread's FLINT caches are freed. So no result
    // depends on the jobs before it.
    void wait() const { ended_.wait(); }
    bool ends_within(std::chrono::milliseconds time) const {
        return ended_.wait_for(time) == std::future_status::ready;
    }

private:
    std::future<void> ended_;
};

} // namespace weilcore
