# cython: language_level=3
"""The process-wide lock on python-flint's global settings.

While a thread holds it, FLINT has our precision, prints in its default way, and starts no threads.
Its threads would call a Python integrand without the GIL, and their number changes the rounding.

This is compiled because Ctrl-C can land between any two lines of Python. Between taking the lock
and noting that, it would leave the next call waiting for ever.
"""

from cpython.pythread cimport PyThread_get_thread_ident
from posix.dlfcn cimport RTLD_LAZY, dlopen, dlsym

import os
import threading

from flint import ctx
from flint.flint_base import flint_context

cdef object lock = threading.Lock()
cdef unsigned long owner = 0  # the thread that holds the lock
cdef tuple found  # the settings that it found on taking it

# Setting ctx.threads ends and starts the threads of FLINT's pool, which is slow, and hangs in a
# forked child. This function of python-flint's own FLINT only caps the calling thread's share.
ctypedef void (*SetWorkers)(int) noexcept nogil
cdef bytes library_path = os.fsencode(flint_context.__file__)
cdef void *library = dlopen(library_path, RTLD_LAZY)
cdef SetWorkers set_workers = NULL
if library:
    set_workers = <SetWorkers>dlsym(library, "flint_reset_num_workers")


cdef tuple settings():
    return ctx.prec, ctx.threads, ctx.pretty, ctx.unicode


cdef apply(tuple wanted):
    ctx.prec, threads, ctx.pretty, ctx.unicode = wanted
    if set_workers:
        set_workers(threads - 1)
    elif ctx.threads != threads:
        ctx.threads = threads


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
    owner, found = PyThread_get_thread_ident(), settings()


cdef give_back():
    global owner
    apply(found)
    owner = 0
    lock.release()


def _renew_lock():
    # A forked child may inherit a lock that belongs to a thread that it does not have.
    global lock, found
    lock = threading.Lock()
    if owner:
        lock.acquire()
        if not held():
            found = (found[0], ctx.threads, *found[2:])  # each thread has its own count
            give_back()


os.register_at_fork(after_in_child=_renew_lock)


cdef class working_precision:
    """Run the block at `prec` bits, alone among our threads. Blocks may nest."""

    cdef object prec
    cdef tuple outer

    def __init__(self, prec):
        self.prec = prec

    def __enter__(self):
        self.outer = settings() if held() else None
        if self.outer is None:
            take()
        try:
            apply((self.prec, 1, True, False))
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *failure):
        if not held():  # Ctrl-C came while `released` waited to take the lock again
            return
        if self.outer is None:
            give_back()
        else:
            apply(self.outer)


cdef class released:
    """Let other threads do ball arithmetic while this one waits, for the kernel or a file."""

    cdef tuple inner

    def __enter__(self):
        self.inner = settings() if held() else None
        if self.inner is not None:
            give_back()

    def __exit__(self, *failure):
        if self.inner is not None:
            take()
            apply(self.inner)
