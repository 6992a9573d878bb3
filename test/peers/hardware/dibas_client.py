"""A Dealer in pyzmq: sends each request to a Player and prints the replies. Text is sent as it is."""
import json
import sys
import time

import zmq

job = json.load(sys.stdin)
socket = zmq.Context().socket(zmq.REQ)
socket.setsockopt(zmq.LINGER, 0)
socket.setsockopt(zmq.RCVTIMEO, 60_000)
socket.connect(job["url"])


def call(proc, *args, name="bank", **kwargs):
    socket.send_json({"name": name, "proc": proc, "args": args, "kwargs": kwargs})
    return socket.recv_json()


def send_frames(*frames):
    socket.send_multipart(frames)
    return socket.recv_json()["EXCEPTION"][0]


seen = {"methods": dict(call("list_methods")), "no mode": call("scan_status")}
seen["malformed"] = [send_frames(b"{"), send_frames(b"\xff\x00"), send_frames(b'{"name": "bank"}'), send_frames(b"a", b"b")]
seen["set_mode"] = call("set_mode", "MODE1", False, False)
seen["nan"] = call("set_param", exposure=float("nan"))["EXCEPTION"][0]
seen["set_param"] = [call("set_param", **{key: value}) for key, value in job["parameters"].items()]
call("clear_switching_states")
for cal in (True, False):
    call("add_switching_state", 0.002, blank=True, cal=cal)
    seen["states"] = call("add_switching_state", 0.498, cal=cal)
call("prepare")
seen["exposure"] = call("get_status", "EXPOSURE")
seen["valon"] = call("get_frequency", 0, name="bank.valon")
seen["start"] = call("start", call("earliest_start")[1])
while call("scan_status")[0]:
    time.sleep(0.05)
seen["end"] = call("get_status", ["SCAN", "SCANREM"])

from astropy.io import fits

with fits.open(job["file"]) as hdus:
    hdus.verify("exception")
    rows = hdus[1].data
    seen["file"] = {"shape": rows["DATA"].shape, "cal": sorted(set(rows["CAL"])), "source": rows["OBJECT"][0]}
print(json.dumps(seen))
