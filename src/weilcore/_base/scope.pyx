# cython: language_level=3
"""The process-wide lock on python-flint's one global precision.

This is compiled because Ctrl-C can land between any two lines of Python. Between taking the lock
and noting that, it would leave the next call waiting for ever.
"""

from cpython.pythread cimport PyThread_get_thread_ident

import os
import threading

from flint import ctx

cdef object lock = threading.Lock()
cdef unsigned long owner = 0  # the thread that holds the lock
cdef object found  # the precision that it found on taking it


cdef class Sweeper:
    """python-flint leaks a thread's caches when the thread ends, unless the thread frees them."""

    cdef object cleanup
    cdef unsigned long thread

    def __cinit__(self):
        self.cleanup, self.thread = ctx.cleanup, PyThread_get_thread_ident()

    def __del__(self):
        if self.thread == <unsigned long>PyThread_get_thread_ident():
            self.cleanup()


cdef object of_this_thread = threading.local()


cdef inline bint held():
    return owner == <unsigned long>PyThread_get_thread_ident()


cdef take():
    global owner, found
    if not hasattr(of_this_thread, "sweeper"):
        of_this_thread.sweeper = Sweeper()
    lock.acquire()
    owner, found = PyThread_get_thread_ident(), ctx.prec


cdef give_back():
    global owner
    ctx.prec, owner = found, 0
    lock.release()


def _renew_lock():
    # A forked child may inherit a lock that belongs to a thread that it does not have.
    global lock
    lock = threading.Lock()
    if owner:
        lock.acquire()
        if not held():
            give_back()


os.register_at_fork(after_in_child=_renew_lock)


cdef class working_precision:
    """Run the block at `prec` bits, alone among our threads. Blocks may nest."""

    cdef object prec, outer

    def __init__(self, prec):
        self.prec = prec

    def __enter__(self):
        self.outer = ctx.prec if held() else None
        if self.outer is None:
            take()
        try:
            ctx.prec = self.prec
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *failure):
        if not held():  # Ctrl-C came while `released` waited to take the lock again
            return
        if self.outer is None:
            give_back()
        else:
            ctx.prec = self.outer


cdef class released:
    """Let other threads do ball arithmetic while this one waits, for the kernel or a file."""

    cdef object prec

    def __enter__(self):
        self.prec = ctx.prec if held() else None
        if self.prec is not None:
            give_back()

    def __exit__(self, *failure):
        if self.prec is not None:
            take()
            ctx.prec = self.prec
