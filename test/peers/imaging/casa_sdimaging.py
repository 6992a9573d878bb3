"""Grids the rows of an SDFITS file with CASA's own task, through a MeasurementSet, and compares with our cubes."""
import json
import os
import sys

import casadata
import numpy as np
from astropy.io import fits
from casaconfig import config

request = json.load(sys.stdin)
os.chdir(request["folder"])
config.measurespath = casadata.datapath
config.datapath = [casadata.datapath]
config.measures_auto_update = config.data_auto_update = False
config.logfile = os.path.abspath("casa.log")

import casatasks  # noqa: E402  (only once it is told to stay offline)
from casatools import image, measures, simulator, table  # noqa: E402


def put_columns(name, **columns):
    rows = table()
    rows.open(name, nomodify=False)
    for column, values in columns.items():
        rows.putcol(column, values(rows.getcol(column)))
    rows.close()


def write_measurement_set(name, rows):
    me, sim = measures(), simulator()
    sim.open(name)
    site = me.observatory("GBT")
    sim.setconfig("GBT", x=[0.0], y=[0.0], z=[0.0], dishdiameter=[100.0], mount=["alt-az"], antname=["GBT"], coordsystem="local", referencelocation=site)
    sim.setspwindow("band", "1420MHz", "1kHz", "1kHz", "TOPO", rows["DATA"].shape[1], "XX YY")
    sim.setfeed("perfect X Y")
    sim.setfield("FIELD", me.direction("J2000", "10deg", "0deg"))
    sim.setauto(1.0)
    sim.settimes("1s", True, me.epoch("UTC", "2020/02/10/00:00:00"))
    sim.observe("FIELD", "band", "0s", f"{len(rows)}s", state_obs_mode="OBSERVE_TARGET#ON_SOURCE", add_observation=True)
    sim.close()
    spectra, weights = rows["DATA"].T.astype("f8"), rows["EXPOSURE"] * rows["FREQRES"] / rows["TSYS"] ** 2
    both = lambda values: lambda old: np.broadcast_to(values, old.shape).astype(old.dtype)  # noqa: E731
    data = both(np.nan_to_num(spectra))
    put_columns(name, DATA=data, CORRECTED_DATA=data, FLAG=both(np.isnan(spectra)), FLAG_ROW=both(False), WEIGHT=both(weights), SIGMA=both(weights**-0.5))
    put_columns(f"{name}/POINTING", DIRECTION=both(np.radians([[rows["CRVAL2"]], [rows["CRVAL3"]]])))


def planes(name):
    cube = image()
    cube.open(name)
    return np.squeeze(cube.getchunk()).T


def compare(index, cube, parameters):
    task = getattr(casatasks, "sdimaging", None) or casatasks.tsdimaging
    task(infiles=["rows.ms"], outfile=f"casa{index}", outframe="topo", stokes="XX", interpolation="nearest", **parameters)
    theirs = planes(f"casa{index}" if os.path.exists(f"casa{index}") else f"casa{index}.image")
    ours, our_weights, their_weights = fits.getdata(cube)[0], fits.getdata(cube + ".weight")[0], planes(f"casa{index}.weight")
    used = our_weights > 0.5 * np.median(our_weights[our_weights > 0])
    return {
        "usedFraction": used.mean(),
        "valueError": float(np.abs(ours - theirs)[used].max() / np.abs(theirs[used]).max()),
        "weightError": float(np.abs(our_weights / our_weights.mean() - their_weights / their_weights.mean())[used].max()),
    }


write_measurement_set("rows.ms", fits.getdata(request["rows"], 1))
print(json.dumps([compare(index, *case) for index, case in enumerate(request["cases"])]))
