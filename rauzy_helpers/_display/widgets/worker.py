"""Runs a widget's jobs: slow ones show progress, can be stopped, and give way to newer ones."""

import traceback
from collections.abc import Callable
from contextvars import Context
from queue import Queue
from threading import Lock, Thread

from ..._support.progress import listener, watcher

_Job = Callable[[], None]
_spare: list[Queue[_Job]] = []  # the inboxes of the threads that have nothing to do


class Stopped(BaseException):
    """Raised inside a job, at one of its reports of progress. Like an interrupt, it is no error."""


class Worker:
    """One job at a time, in a thread: a kernel must be free to hear Stop or a new request."""

    def __init__(self, show: Callable[[str, float | None], None]) -> None:
        self._show = show  # gets a text and the share that is done; no text when a job ends
        self._lock = Lock()
        self._requests = self._stops = 0
        self._jobs: Queue[_Job] = Queue()
        self._handover, self._has_thread = Lock(), False

    def stop(self) -> None:
        """End the running job at its next report, and drop those that wait."""
        self._stops += 1

    def submit(self, job: Callable[[], None], replaces: bool) -> None:
        """Of the jobs that replace each other, only the newest is carried through."""
        self._requests += replaces
        request, stops = self._requests, self._stops

        def is_stale() -> bool:
            return stops != self._stops or (replaces and request != self._requests)

        def watch() -> None:
            if is_stale():
                raise Stopped

        def report(label: str, done: int, total: int | None) -> None:
            self._show(f"{label}: {done:,}", done / total if total else None)

        def run() -> None:
            watcher.set(watch)
            listener.set(report)
            with self._lock:
                try:
                    watch()
                    job()
                except Stopped:
                    pass
                finally:
                    self._show("", None)

        with self._handover:
            self._jobs.put(run)
            if not self._has_thread:
                _in_a_spare_thread(self._run_jobs)
                self._has_thread = True

    def run_now(self, job: Callable[[], None]) -> None:
        """Replace all other jobs, in the caller's thread, where Interrupt and tqdm work."""
        self.stop()
        with self._lock:
            job()

    def wait(self) -> None:
        self._jobs.join()

    def _run_jobs(self) -> None:
        while True:
            with self._handover:
                if self._jobs.empty():
                    self._has_thread = False
                    return
            try:
                Context().run(self._jobs.get())
            except Exception:
                traceback.print_exc()
            finally:
                self._jobs.task_done()


def _in_a_spare_thread(job: _Job) -> None:
    """All workers share their threads: FLINT never frees the 230 kB that it takes for each one."""
    try:
        inbox = _spare.pop()
    except IndexError:
        inbox = Queue()
        Thread(target=_serve, args=[inbox], daemon=True).start()
    inbox.put(job)


def _serve(inbox: Queue[_Job]) -> None:
    while True:
        inbox.get()()
        _spare.append(inbox)
