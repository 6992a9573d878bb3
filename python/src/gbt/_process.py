"""The child gbt process and its pipes.

Threads do all reading and writing. KeyboardInterrupt reaches only the main thread, so it never cuts a message in two.
"""

from __future__ import annotations

import codecs
import contextlib
import json
import os
import queue
import selectors
import signal
import struct
import subprocess
import threading
from typing import Any, NamedTuple

from ._launch import engine_command

# The lengths of a message's JSON and of the bytes that follow it.
_PREFIX = struct.Struct("<IQ")
_EXIT_WAIT_SECONDS = 5


class Event(NamedTuple):
    """A message from the engine, or text that it printed, or the news that it has ended."""

    kind: str
    fields: dict[str, Any]
    data: bytearray


class EngineProcess:
    def __init__(self) -> None:
        self.events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._owner_id = os.getpid()
        command = engine_command()
        child_input, requests = os.pipe()
        replies, child_output = os.pipe()
        child_stdin, self._answers = os.pipe()
        # The engine cannot be interrupted in a read that blocks.
        os.set_blocking(child_stdin, False)
        try:
            # In a session of its own, the terminal's Ctrl-C reaches the engine only when `interrupt` passes it on.
            self._child = subprocess.Popen(
                [*command, "--python-bridge", str(child_input), str(child_output)],
                stdin=child_stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=(child_input, child_output),
                start_new_session=True,
            )
        finally:
            for descriptor in (child_input, child_output, child_stdin):
                os.close(descriptor)
        threading.Thread(target=self._write, args=(requests,), name="gbt writer", daemon=True).start()
        threading.Thread(target=self._read, args=(replies,), name="gbt reader", daemon=True).start()

    @property
    def pid(self) -> int:
        return self._child.pid

    @property
    def is_ours(self) -> bool:
        """False in a forked copy of Python, which has neither the threads nor the right to end the engine."""
        return os.getpid() == self._owner_id

    def send(self, fields: dict[str, Any], data: bytes | bytearray = b"") -> None:
        text = json.dumps(fields).encode()
        self._outbox.put(_PREFIX.pack(len(text), len(data)) + text + data)

    def answer(self, question_number: int, answer: str | None) -> None:
        with contextlib.suppress(BrokenPipeError):
            os.write(self._answers, f"{json.dumps([question_number, answer])}\n".encode())

    def interrupt(self) -> None:
        """Signals the engine and any program that it has spawned, as a terminal would."""
        if self._child.poll() is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGINT)

    def close(self) -> None:
        """Closing the pipe is not enough, because a forked Python may hold it open too."""
        if not self.is_ours:
            return
        self.send({"request": "close"})
        self._outbox.put(None)
        os.close(self._answers)
        try:
            self._child.wait(_EXIT_WAIT_SECONDS)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()

    def _write(self, descriptor: int) -> None:
        with contextlib.suppress(BrokenPipeError), open(descriptor, "wb") as pipe:
            while (message := self._outbox.get()) is not None:
                pipe.write(message)
                pipe.flush()

    def _read(self, descriptor: int) -> None:
        assert self._child.stdout
        assert self._child.stderr
        with (
            open(descriptor, "rb", buffering=0) as replies,
            self._child.stdout as stdout,
            self._child.stderr as stderr,
            selectors.DefaultSelector() as selector,
        ):
            selector.register(replies, selectors.EVENT_READ)
            for name, stream in (("stdout", stdout), ("stderr", stderr)):
                selector.register(
                    stream, selectors.EVENT_READ, (name, codecs.getincrementaldecoder("utf-8")("replace"))
                )
            with contextlib.suppress(EOFError):
                while True:
                    self._read_ready(selector, replies)
        self.events.put(Event("ended", {"status": self._child.wait()}, bytearray()))

    def _read_ready(self, selector: selectors.BaseSelector, replies: Any) -> None:
        """What the engine printed before a message is passed on before it."""
        selector.select()
        has_message = any(key.data is None for key, _ in selector.select(0))
        while printing := [key for key, _ in selector.select(0) if key.data is not None]:
            for key in printing:
                name, decoder = key.data
                if chunk := os.read(key.fd, 2**16):
                    self.events.put(Event(name, {"text": decoder.decode(chunk)}, bytearray()))
                else:
                    selector.unregister(key.fileobj)
        if has_message:
            text_length, data_length = _PREFIX.unpack(_read_exactly(replies, _PREFIX.size))
            fields = json.loads(_read_exactly(replies, text_length))
            self.events.put(Event(fields["event"], fields, _read_exactly(replies, data_length)))


def _read_exactly(pipe: Any, length: int) -> bytearray:
    data = bytearray(length)
    unfilled = memoryview(data)
    while unfilled:
        count = pipe.readinto(unfilled)
        if not count:
            raise EOFError
        unfilled = unfilled[count:]
    return data
