"""One request and its reply, with the printing, progress, questions and interruptions in between."""

from __future__ import annotations

import os
import queue
import signal
import sys
import threading
import warnings
from typing import Any

from ._errors import GbtError, GbtWarning, SessionEnded, UserError
from ._process import EngineProcess, Event
from ._progress import ProgressBar
from ._values import Encoder, decode

# An interrupt that arrives before its command has begun is lost, so it is sent again.
_INTERRUPT_INTERVAL_SECONDS = 0.5


class Connection:
    def __init__(self, *, quiet: bool) -> None:
        self.process = EngineProcess()
        self.quiet = quiet
        self._lock = threading.Lock()
        self._request_id = 0
        self._folder = os.getcwd()
        self._is_busy = False
        self._end: str | None = None

    def request(self, request: str, /, **arguments: object) -> Any:
        encoder = Encoder()
        encoded = encoder.encode(arguments)
        if not self.process.is_ours:
            raise SessionEnded("This session belongs to the process that opened it. Open a new gbt.Session() here.")
        with self._lock:
            self._stop_command()
            if self._end:
                raise SessionEnded(self._end)
            self._request_id += 1
            try:
                self._is_busy = True
                fields = {"id": self._request_id, "request": request, "arguments": encoded, **self._changed_folder()}
                self.process.send(fields, encoder.bytes)
                reply = self._await_reply()
            except BaseException:
                self._stop_command()
                raise
        return _outcome(reply)

    def close(self) -> None:
        if self._is_busy and self.process.is_ours:
            self.process.interrupt()
        self._end = self._end or "This session is closed. Open a new gbt.Session()."
        self._is_busy = False
        self.process.close()

    def _changed_folder(self) -> dict[str, str]:
        """A relative name means the same file to Python and to gbt."""
        if os.getcwd() == self._folder:
            return {}
        self._folder = os.getcwd()
        return {"folder": self._folder}

    def _await_reply(self) -> Event:
        with ProgressBar() as bar:
            while True:
                event = self.process.events.get()
                if event.kind == "progress":
                    if not self.quiet:
                        bar.update(event.fields["label"], event.fields["done"], event.fields["total"])
                    continue
                bar.close()
                if event.kind == "question":
                    self.process.answer(event.fields["number"], _ask(event.fields["prompt"]))
                elif self._is_final(event):
                    if event.kind == "ended":
                        raise SessionEnded(self._end)
                    return event

    def _is_final(self, event: Event) -> bool:
        """Shows printed text, and tells whether the latest request is over."""
        if event.kind == "stderr" or (event.kind == "stdout" and not self.quiet):
            stream = getattr(sys, event.kind)
            stream.write(event.fields["text"])
        elif event.kind == "ended":
            self._end = self._end or _describe_death(event.fields["status"])
            self._is_busy = False
        elif event.kind == "reply" and event.fields["id"] == self._request_id:
            self._is_busy = False
        return not self._is_busy

    def _stop_command(self) -> None:
        """Interrupts a request that its caller has left, and waits until the engine is ready for another."""
        while self._is_busy:
            self.process.interrupt()
            # The caller may have taken the request's own reply with it, so another is asked for.
            self._request_id += 1
            self.process.send({"id": self._request_id, "request": "nothing"})
            try:
                while not self._is_final(self.process.events.get(timeout=_INTERRUPT_INTERVAL_SECONDS)):
                    pass
            except queue.Empty:
                pass


def _ask(prompt: str) -> str | None:
    try:
        return input(prompt)
    except (EOFError, OSError, NotImplementedError):
        # Nobody is there, as in a notebook that is run as a batch.
        return None


def _describe_death(status: int) -> str:
    how = f"was ended by {signal.Signals(-status).name}" if status < 0 else f"exited with status {status}"
    return f"The gbt process {how}, and its workspace is lost. Open a new gbt.Session()."


def _outcome(reply: Event) -> Any:
    for message in reply.fields["warnings"]:
        warnings.warn(message, GbtWarning, stacklevel=_callers_level())
    failure = reply.fields.get("failure")
    if failure is None:
        return decode(reply.fields["value"], reply.data)
    if failure["kind"] == "user":
        raise UserError(failure["problem"], failure["remedy"])
    raise KeyboardInterrupt if failure["kind"] == "interrupted" else GbtError(failure["problem"])


def _callers_level() -> int:
    """The stack level of the first frame outside this package, for a warning to point at."""
    level = 1
    while os.path.dirname(sys._getframe(level).f_code.co_filename) == os.path.dirname(__file__):
        level += 1
    return level
