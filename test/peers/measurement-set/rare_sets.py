"""Has CASA write a set with a one-channel window, and copies of it with rare POINTING and FIELD tables."""
import json
import os
import shutil
import sys

import numpy as np

os.chdir(json.load(sys.stdin)["folder"])

from casa_sets import ON, fill, opened, point, rewrite, simulate  # noqa: E402  (its log goes to the folder)
import casatools  # noqa: E402


def subtable_of_copy(name, subtable):
    shutil.copytree("plain.ms", name)
    return opened(f"{name}/{subtable}")


def mix_frames(name, galactic_code, listed_codes):
    """Every other pointing becomes Galactic, and a column of codes says which."""
    me = casatools.measures()
    table = subtable_of_copy(name, "POINTING")
    directions = table.getcol("DIRECTION")
    codes = np.zeros(table.nrows(), int)
    for row in range(0, table.nrows(), 2):
        galactic = me.measure(me.direction("J2000", *(f"{angle}rad" for angle in directions[:, 0, row])), "GALACTIC")
        directions[:, 0, row] = galactic["m0"]["value"], galactic["m1"]["value"]
        codes[row] = galactic_code
    table.addcols({"FRAME": table.getcoldesc("NUM_POLY")})
    table.putcol("FRAME", codes)
    table.putcol("DIRECTION", directions)
    table.putcolkeyword("DIRECTION", "MEASINFO", {"type": "direction", "VarRefCol": "FRAME", **listed_codes})
    table.close()


simulate("simulated.ms", 1, [(12, "XX YY"), (1, "XX YY")], [("A", 0, 10, ON), ("A", 1, 10, ON)])
rewrite("simulated.ms", "plain.ms", [])
fill("plain.ms")
point("plain.ms")

mix_frames("usual-codes.ms", 8, {})
mix_frames("listed-codes.ms", 3, {"TabRefTypes": ["J2000", "GALACTIC"], "TabRefCodes": np.array([0, 3], np.uint32)})

pointing = subtable_of_copy("unpointed.ms", "POINTING")
pointing.removerows(list(range(pointing.nrows())))
pointing.close()

field = subtable_of_copy("comet.ms", "FIELD")
if "EPHEMERIS_ID" not in field.colnames():
    field.addcols({"EPHEMERIS_ID": field.getcoldesc("SOURCE_ID")})
field.putcell("EPHEMERIS_ID", 0, 0)
field.close()
print(json.dumps("done"))
