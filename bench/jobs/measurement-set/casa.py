"""CASA's side of the job: `write SET`, `grid PARAMETERS` or `compare OURS THEIRS`."""
import json
import os
import shutil
import sys

sys.path.insert(0, os.path.join(os.path.dirname(__file__), "../../../test/peers/measurement-set"))

import numpy as np  # noqa: E402
from casa_sets import CENTRE_RAD, ON, casatools, opened, point, rewrite, simulate  # noqa: E402

SIDE, CHANNELS, STEP_RAD = 200, 256, np.radians(4.7 / 3600)
EARTH_RAD_PER_SECOND = 7.292115e-5


def offsets_rad(seconds):
    """A raster of one row a second."""
    line, place = np.divmod(np.clip(np.round(seconds), 0, SIDE**2 - 1), SIDE)
    return STEP_RAD * (np.array([place, line]) - (SIDE - 1) / 2)


def horizon_track(start_seconds):
    """Azimuth and elevation along the raster, from the hour angle and declination of its centre at the start."""
    me = casatools.measures()
    site = me.measure(me.observatory("ALMA"), "WGS84")
    me.doframe(site)
    me.doframe(me.epoch("UTC", f"{start_seconds}s"))
    centre = me.measure(me.direction("J2000", *(f"{angle}rad" for angle in CENTRE_RAD)), "HADEC")
    sin, cos = np.sin(site["m1"]["value"]), np.cos(site["m1"]["value"])

    def track(seconds):
        east, north = offsets_rad(seconds)
        hour_angle, declination = centre["m0"]["value"] + EARTH_RAD_PER_SECOND * seconds - east, centre["m1"]["value"] + north
        x, y, z = np.cos(declination) * np.cos(hour_angle), np.cos(declination) * np.sin(hour_angle), np.sin(declination)
        return np.array([np.arctan2(-y, z * cos - x * sin), np.arcsin(z * sin + x * cos)])

    return track


def use_standard_manager(name):
    """Makes a table anew, without rows. CASA takes minutes to fill a long Incremental one column by column."""
    table = opened(name, False)
    description = {key: column for key, column in table.getdesc().items() if not key.startswith("_")}
    table.close()
    for column in description.values():
        column.update(dataManagerType="StandardStMan", dataManagerGroup="StandardStMan")
    shutil.rmtree(name)
    table.create(name, description)
    table.close()


def write(name):
    """A simulated line source with noise, stored as CASA's split stores it, with pointings in azimuth and elevation."""
    template = f"{name}.template"
    shutil.rmtree(template, ignore_errors=True)
    simulate(template, 1, [(CHANNELS, "XX YY")], [("ORION", 0, 1, ON)])
    tiles = {"FLOAT_DATA": [2, CHANNELS, 128], "FLAG": [2, CHANNELS, 128], "WEIGHT": [2, 16384]}
    tiled = [("TiledShapeStMan", [column], {"DEFAULTTILESHAPE": np.array(tile)}) for column, tile in tiles.items()]
    rewrite(template, name, [*tiled, ("IncrementalStMan", ["TIME", "INTERVAL", "SCAN_NUMBER", "FIELD_ID", "STATE_ID"], {})])
    shutil.rmtree(template)

    table, random, rows = opened(name), np.random.default_rng(1), np.arange(SIDE**2)
    first = {column: table.getcell(column, 0) for column in table.colnames() if table.isscalarcol(column)}
    table.addrows(len(rows) - 1)
    for column, value in first.items():
        table.putcol(column, value + rows if column.startswith("TIME") else np.full(len(rows), value))
    table.putcol("SCAN_NUMBER", 1 + rows // SIDE)
    table.putcol("FLAG_ROW", np.zeros(len(rows), bool))
    for column in ("WEIGHT", "SIGMA"):
        table.putcol(column, random.uniform(0.5, 1.5, (2, len(rows))))
    line = np.exp(-(((np.arange(CHANNELS) - 125) / 10) ** 2))
    for chunk in rows.reshape(-1, 1000):
        source = np.exp(-(offsets_rad(chunk) ** 2).sum(0) / (20 * STEP_RAD) ** 2)
        spectra = 5 * line[:, None] * source + random.standard_normal((2, CHANNELS, len(chunk)), np.float32)
        table.putcol("FLOAT_DATA", spectra, chunk[0], len(chunk))
        table.putcol("FLAG", np.zeros(spectra.shape, bool), chunk[0], len(chunk))
    table.close()
    use_standard_manager(f"{name}/POINTING")
    point(name, frame="AZELGEO", track=horizon_track(first["TIME"]))


def grid(parameters):
    import casatasks

    casatasks.sdimaging(**json.loads(parameters))


def compare(ours, theirs):
    """The largest difference where we have a value, over the peak."""
    from astropy.io import fits

    image = casatools.image()
    image.open(theirs)
    expected, found = np.squeeze(image.getchunk()).T, np.squeeze(fits.getdata(ours))
    assert np.isfinite(found).mean() > 0.8
    print(json.dumps(float(np.nanmax(np.abs(found - expected)) / expected.max())))


{"write": write, "grid": grid, "compare": compare}[sys.argv[1]](*sys.argv[2:])
