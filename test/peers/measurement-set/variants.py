"""Has CASA write sets of many layouts, list their cells, and grid them. Everything is left in the given folder."""
import json
import os
import sys

import numpy as np

request = json.load(sys.stdin)
os.chdir(request["folder"])

from casa_sets import fill, opened, point  # noqa: E402  (its log goes to the folder)
from layouts import write_layouts  # noqa: E402
import casatasks  # noqa: E402
import casatools  # noqa: E402


def write_sets():
    write_layouts()
    fill("simulated.ms")
    point("simulated.ms")
    casatasks.split("tiled.ms", "split.ms", datacolumn="float_data", spw="0:2~9")
    casatasks.mstransform("shared-tiles.ms", "transformed.ms", datacolumn="corrected", spw="0", regridms=True, outframe="LSRK")


def list_cells(name):
    """Every cell of a table that is not a list of strings, with arrays flattened first axis fastest."""
    def plain(table, column, row):
        if not table.iscelldefined(column, row):
            return None
        cell = table.getcell(column, row)
        if isinstance(cell, np.ndarray):
            return {"shape": cell.shape, "values": cell.real.flatten("F").astype(float).tolist()}
        return cell if isinstance(cell, str) else float(cell)

    table = opened(name, False)
    kinds = {column: table.getcoldesc(column)["valueType"] for column in table.colnames()}
    wanted = [column for column, kind in kinds.items() if kind != "record" and (kind != "string" or table.isscalarcol(column))]
    cells = {column: [plain(table, column, row) for row in range(table.nrows())] for column in wanted}
    table.close()
    return cells


def list_directions():
    """Directions in each frame, at ALMA and Nobeyama, with what CASA makes of them in J2000."""
    def in_degrees(direction):
        return {"longitudeDeg": np.degrees(direction["m0"]["value"]), "latitudeDeg": np.degrees(direction["m1"]["value"])}

    me, random = casatools.measures(), np.random.default_rng(1)
    for frame in "J2000 ICRS B1950 GALACTIC APP HADEC AZEL AZELNE AZELSW AZELGEO AZELNEGEO AZELSWGEO".split():
        for position in [[2225142.18, -5440307.37, -2481029.85], [-3871023.46, 3428106.87, 3724039.47]] * 5:
            mjd = random.uniform(55000, 60800)
            me.doframe(me.position("ITRF", *(f"{metres}m" for metres in position)))
            me.doframe(me.epoch("UTC", f"{mjd}d"))
            given = me.direction(frame, f"{random.uniform(0, 360)}deg", f"{random.uniform(10, 85)}deg")
            yield {"frame": frame, "mjd": mjd, "positionM": position, "given": in_degrees(given), "j2000": in_degrees(me.measure(given, "J2000"))}


def grid(index, parameters):
    name = f"cube{index}"
    if "timerange" in parameters:
        # Only the newer of CASA's two tasks takes it.
        casatasks.tsdimaging(outfile=name, **parameters)
        os.rename(f"{name}.image", name)
    else:
        # With its cache, CASA 6.7 aborts on some selections.
        casatasks.sdimaging(outfile=name, enablecache=False, **parameters)
    for ending in ("", ".weight"):
        casatasks.exportfits(f"{name}{ending}", f"{name}.fits{ending}", history=False)


write_sets()
for index, parameters in enumerate(request["cubes"]):
    grid(index, parameters)
with open("listing.json", "w") as listing:
    json.dump({"cells": {name: list_cells(name) for name in request["tables"]}, "directions": list(list_directions())}, listing)
print(json.dumps("done"))
