"""Runs a command beside the stock tuberd. It listens on every interface, so this belongs in a new network namespace."""
import fcntl
import socket
import struct
import subprocess
import sys
import time
from pathlib import Path

GET_FLAGS, SET_FLAGS, UP = 0x8913, 0x8914, 1
PORT, *COMMAND = sys.argv[1:]

with socket.socket() as control:
    for _, name in socket.if_nameindex():
        answer = fcntl.ioctl(control, GET_FLAGS, struct.pack("16sH14x", name.encode(), 0))
        assert not struct.unpack("16sH14x", answer)[1] & UP, "this is not a new network namespace"
    fcntl.ioctl(control, SET_FLAGS, struct.pack("16sH14x", b"lo", UP))

registry = Path(__file__).with_name("tuberd_registry.py")
server = subprocess.Popen([Path(sys.executable).with_name("tuberd"), "-r", registry, "-p", PORT], stdout=sys.stderr)
try:
    while server.poll() is None and socket.socket().connect_ex(("127.0.0.1", int(PORT))) != 0:
        time.sleep(0.05)
    sys.exit(subprocess.run(COMMAND).returncode)
finally:
    server.kill()
