"""A Player in pyzmq with the real one's traps. It prints its address, and exits on a request that it cannot read."""
import json
import sys
import traceback
from datetime import datetime, timedelta, timezone

import zmq

WRAPS_EXCEPTIONS = sys.argv[1] == "wrapped"
ARM_DELAY = timedelta(seconds=int(sys.argv[2]))


class Valon:
    def get_frequency(self, synth):
        """Frequency in MHz."""
        return 1500.0 + synth


class Bank:
    def __init__(self):
        self._mode = None
        self._status = {"DROPAVG": float("nan"), "DROPTOT": float("inf")}

    def set_mode(self, mode, bandwidth=None, force=False):
        """
        Load a mode.
        """
        self._mode = mode
        self._bandwidth = bandwidth
        return True, "New mode %s set!" % mode

    def get_mode(self):
        return self._mode

    def types(self):
        """Python 2 divides an integer as one, so the type that a number arrives with matters."""
        values = dict(self._status, bandwidth=self._bandwidth)
        return {key: repr(value) for key, value in values.items()}

    def set_param(self, **pairs):
        for key, value in pairs.items():
            self._status[key] = value
            return True

    def get_param(self, name=None):
        return self.param_values[name]

    def get_status(self, keys=None):
        return self._status

    def prepare(self):
        if self._mode is None:
            raise Exception("Cannot prepare until a mode is selected")

    def earliest_start(self):
        t = datetime.now(timezone.utc).replace(microsecond=0) + ARM_DELAY + timedelta(seconds=3)
        return True, (t.year, t.month, t.day, t.hour, t.minute, t.second, t.microsecond)

    def start(self, starttime=None):
        t = datetime(*starttime, tzinfo=timezone.utc)
        if t < datetime.now(timezone.utc) + ARM_DELAY:
            raise Exception("Not enough time to arm ROACH.")
        return True, "Successfully started roach for starttime=%s" % t.replace(tzinfo=None)


OBJECTS = {"bank": Bank(), "bank.valon": Valon()}


def answer(name, proc, args, kwargs):
    try:
        methods = {key: getattr(OBJECTS[name], key) for key in dir(OBJECTS[name]) if not key.startswith("_")}
        if proc == "list_methods":
            return [[key, method.__doc__] for key, method in methods.items()]
        return methods[proc](*args, **kwargs)
    except Exception as error:
        triple = [type(error).__name__, str(error), traceback.format_tb(error.__traceback__)]
        return {"EXCEPTION": triple} if WRAPS_EXCEPTIONS else triple


socket = zmq.Context().socket(zmq.REP)
print("tcp://127.0.0.1:%d" % socket.bind_to_random_port("tcp://127.0.0.1"), flush=True)
while True:
    socket.send_string(json.dumps(answer(**json.loads(socket.recv()))))
