"""Writes one simulated observation in many layouts. Run as a program in an empty folder, it also packs them into
test/measurement-set/layouts.gz, for the tests that have no CASA."""
import gzip
import json
import os

import numpy as np
from casa_sets import OFF, ON, fill, opened, point, rewrite, simulate

SLOW_COLUMNS = ["TIME", "INTERVAL", "EXPOSURE", "SCAN_NUMBER", "FIELD_ID", "STATE_ID", "FLAG_ROW"]


def tiled(columns, tile, kind="TiledShapeStMan", **specification):
    return kind, columns, {"DEFAULTTILESHAPE": np.array(tile), **specification}


def variant(name, managers, source="simulated.ms", pointing={}, **options):
    rewrite(source, name, managers, **options)
    fill(name)
    point(name, **pointing)


def write_layouts():
    scans = [("ORION", 0, 60, ON), ("ORION", 1, 30, ON), ("SKY", 0, 10, OFF), ("SKY", 0, 50, ON), ("ORION", 2, 10, ON)]
    simulate("simulated.ms", 2, [(12, "XX YY"), (7, "XX"), (5, "XX XY YX YY")], scans)
    small_buckets = ("StandardStMan", ["TIME", "ANTENNA1", "FLAG_ROW", "FLOAT_DATA", "FLAG"], {"BUCKETSIZE": 128})
    variant("standard.ms", [small_buckets], pointing={"offsets": True})
    variant("big-endian.ms", [tiled(["DATA"], [2, 5, 9]), ("IncrementalStMan", SLOW_COLUMNS, {})], data_columns=["DATA"], endian="big", pointing={"step_seconds": 3.0})
    incremental = ("IncrementalStMan", [*SLOW_COLUMNS, "FLOAT_DATA", "FLAG", "WEIGHT"], {"BUCKETSIZE": 1000})
    variant("incremental.ms", [incremental], pointing={"step_seconds": 0.25, "gap": (20.3, 31.6)})
    tiles = [tiled(["FLOAT_DATA"], [1, 5, 7]), tiled(["FLAG"], [2, 3, 5]), tiled(["WEIGHT"], [2, 16]), tiled(["WEIGHT_SPECTRUM"], [2, 4, 3])]
    variant("tiled.ms", [*tiles, ("IncrementalStMan", SLOW_COLUMNS, {"BUCKETSIZE": 1000})], extra=["WEIGHT_SPECTRUM"])
    shared = ["FLAG", "WEIGHT_SPECTRUM", "DATA", "CORRECTED_DATA"]
    variant("shared-tiles.ms", [tiled(shared, [2, 5, 3])], data_columns=["DATA", "CORRECTED_DATA"], extra=["WEIGHT_SPECTRUM"])
    fixed = [tiled([column], [2, 8, 10], "TiledColumnStMan", shapes={column: [2, 12]}) for column in ("FLOAT_DATA", "FLAG")]
    variant("tiled-column.ms", fixed, query="ANTENNA1==ANTENNA2 && DATA_DESC_ID==0", pointing={"frame": "AZELGEO"})

    variant("edited.ms", [("StandardStMan", ["ANTENNA1", "FLAG_ROW", "FLOAT_DATA"], {"BUCKETSIZE": 256}), ("IncrementalStMan", SLOW_COLUMNS[:-1], {"BUCKETSIZE": 1000})])
    table = opened("edited.ms")
    table.removerows([*range(3, 40), *range(100, 250, 3)])
    table.close()
    table = opened("standard.ms", False)
    table.copyrows("edited.ms", 4, -1, 20)
    table.close()


def pack(names, archive):
    """One line of JSON gives each file's path and size, and the files follow. Subtables that gbt never opens are left out."""
    needed = {"", "ANTENNA", "DATA_DESCRIPTION", "FIELD", "OBSERVATION", "POINTING", "POLARIZATION", "SOURCE", "SPECTRAL_WINDOW", "STATE"}
    folders = [os.path.join(name, subtable) for name in names for subtable in sorted(needed)]
    paths = [os.path.join(folder, file) for folder in folders for file in sorted(os.listdir(folder)) if file.startswith("table.")]
    listing = json.dumps([[path, os.path.getsize(path)] for path in paths])
    with open(archive, "wb") as file:
        file.write(gzip.compress(f"{listing}\n".encode() + b"".join(open(path, "rb").read() for path in paths), mtime=0))


if __name__ == "__main__":
    write_layouts()
    packed = [f"{name}.ms" for name in ("standard", "big-endian", "incremental", "tiled", "shared-tiles", "tiled-column")]
    pack(packed, os.path.join(os.path.dirname(__file__), "../../measurement-set/layouts.gz"))
