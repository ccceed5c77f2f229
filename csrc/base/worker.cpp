#include "base/worker.hpp"

#include "base/flint.hpp"

#include <pthread.h>

#include <cfenv>
#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>
#include <utility>

namespace weilcore {
namespace {

constexpr std::chrono::milliseconds longest_wait{50};

struct Thread {
    std::function<void()> job;
    std::promise<void> ended;
    std::condition_variable called;
    std::thread handle;
    bool dismissed = false;
};

// Threads move between the lists by splicing, which cannot fail.
struct Threads {
    std::mutex mutex;
    std::list<Thread> busy, waiting;

    void serve(std::list<Thread>::iterator self) {
        std::unique_lock lock(mutex);
        while (self->job) {
            lock.unlock();
            std::fesetenv(FE_DFL_ENV); // the SIMD loops must round to nearest
            std::exchange(self->job, nullptr)();
            flint_cleanup();
            std::promise<void> ended = std::move(self->ended);
            lock.lock();
            waiting.splice(waiting.begin(), busy, self);
            ended.set_value();
            self->called.wait_for(lock, longest_wait, [&] { return self->job || self->dismissed; });
        }
        if (self->dismissed) return;
        self->handle.detach();
        waiting.erase(self);
    }

    // Returns with the mutex held, and no thread waiting.
    void dismiss_all() {
        for (mutex.lock(); !waiting.empty(); mutex.lock()) {
            std::list<Thread> leaving;
            leaving.splice(leaving.begin(), waiting);
            for (Thread& each : leaving) {
                each.dismissed = true;
                each.called.notify_one();
            }
            mutex.unlock();
            for (Thread& each : leaving) each.handle.join();
        }
    }
};

// It is never destroyed, as a thread may still use it while the process exits.
Threads& threads = *new Threads;

[[maybe_unused]] const int fork_handlers = pthread_atfork(
    [] { threads.dismiss_all(); }, [] { threads.mutex.unlock(); }, [] { threads.mutex.unlock(); });

} // namespace

Worker::Worker(std::function<void()> job) {
    std::promise<void> ended;
    ended_ = ended.get_future();
    std::lock_guard lock(threads.mutex);
    if (threads.waiting.empty()) {
        std::list<Thread> fresh(1);
        fresh.front().handle = std::thread([self = fresh.begin()] { threads.serve(self); });
        threads.waiting.splice(threads.waiting.begin(), fresh);
    }
    Thread& thread = threads.waiting.front();
    threads.busy.splice(threads.busy.begin(), threads.waiting, threads.waiting.begin());
    thread.job = std::move(job);
    thread.ended = std::move(ended);
    thread.called.notify_one();
}

} // namespace weilcore
