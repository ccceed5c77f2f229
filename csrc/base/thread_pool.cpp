#include "base/thread_pool.hpp"

#include <algorithm>
#include <chrono>
#include <system_error>
#include <thread>

namespace weilcore {
namespace {

// An elimination opens a loop every few hundred microseconds, and waking a sleeping thread costs
// tens of them. So a thread spins for a moment before it sleeps.
template <class Ready>
void spin_briefly(Ready ready) {
    using Clock = std::chrono::steady_clock;
    const auto until = Clock::now() + std::chrono::microseconds(200);
    while (!ready() && Clock::now() < until) std::this_thread::yield();
}

} // namespace

struct ThreadPool::Loop {
    const slong count, grain;
    const std::function<void(slong, slong)>& body;
    std::atomic<slong> next{0};
    std::exception_ptr failure{};
};

ThreadPool::~ThreadPool() {
    {
        std::lock_guard lock(mutex_);
        closing_ = true;
        round_++;
    }
    changed_.notify_all();
    for (const Worker& helper : helpers_) helper.wait();
}

void ThreadPool::start_helpers(slong helpers) {
    try {
        while (slong(helpers_.size()) < helpers) helpers_.emplace_back([this] { help(); });
    } catch (const std::system_error&) {
        // The system has no more threads to give; those that we have do the work.
    }
}

void ThreadPool::work(Loop& loop) {
    try {
        for (slong begin; (begin = loop.next.fetch_add(loop.grain)) < loop.count;) {
            check();
            loop.body(begin, std::min(begin + loop.grain, loop.count));
        }
    } catch (...) {
        loop.next = loop.count;
        std::lock_guard lock(mutex_);
        if (!loop.failure) loop.failure = std::current_exception();
    }
}

void ThreadPool::help() {
    for (ulong seen = 0;;) {
        const auto news = [&] { return round_ != seen; };
        spin_briefly(news);
        std::unique_lock lock(mutex_);
        changed_.wait(lock, news);
        seen = round_;
        if (closing_) break;
        if (Loop* loop = loop_) {
            busy_++;
            lock.unlock();
            work(*loop);
            lock.lock();
            if (--busy_ == 0) changed_.notify_all();
        }
    }
}

void ThreadPool::for_ranges(slong count, slong grain,
                            const std::function<void(slong, slong)>& body) {
    Loop loop{count, std::max<slong>(grain, 1), body};
    const slong helpers = std::min<slong>(size_, (count + loop.grain - 1) / loop.grain) - 1;
    if (helpers > 0) {
        start_helpers(helpers);
        std::lock_guard lock(mutex_);
        loop_ = &loop;
        round_++;
        changed_.notify_all();
    }
    work(loop);
    if (helpers > 0) {
        const auto finished = [&] { return busy_ == 0; };
        spin_briefly(finished);
        std::unique_lock lock(mutex_);
        loop_ = nullptr;
        changed_.wait(lock, finished);
    }
    if (loop.failure) std::rethrow_exception(loop.failure);
}

} // namespace weilcore
