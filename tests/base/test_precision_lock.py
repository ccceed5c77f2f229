"""Wherever Ctrl-C lands, the precision is put back and the lock is free."""

import random
import signal
import threading

import pytest
from flint import ctx

from weilcore._base.precision import released, working_precision


def enter_and_leave():
    with working_precision(100), working_precision(200), released():
        pass


def another_thread_can_work():
    thread = threading.Thread(target=enter_and_leave, daemon=True)
    thread.start()
    thread.join(60)
    return not thread.is_alive()


def test_an_interrupt_at_any_moment():
    rng, before = random.Random(0), ctx.prec
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for _ in range(2000):
            try:
                signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 1e-4))
                while True:
                    enter_and_leave()
            except KeyboardInterrupt:
                # The traceback is still alive here, as it stays at an interactive prompt.
                assert ctx.prec == before
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert another_thread_can_work()


def test_blocks_nest_and_a_bad_precision_takes_nothing():
    before = ctx.prec
    with working_precision(100):
        with working_precision(200):
            with released():
                assert ctx.prec == before and another_thread_can_work()
            assert ctx.prec == 200
        assert ctx.prec == 100
    with pytest.raises(ValueError), working_precision(1):
        pass
    assert ctx.prec == before and another_thread_can_work()
