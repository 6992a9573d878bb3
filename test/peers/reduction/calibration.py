"""Calibrates real observations with dysh. Reads a list of jobs; prints one result for each."""
import json
import sys

import numpy as np
from dysh.fits import GBTFITSLoad


def samples(spectrum):
    data = np.ma.masked_array(np.asarray(spectrum.data, dtype=float), spectrum.mask).filled(np.nan)
    return [value if np.isfinite(value) else None for value in data.tolist()]


def run(job):
    # Neither side blanks spurs that the flag files do not list.
    data = GBTFITSLoad(job["path"], flag_vegas=False)
    result = getattr(data, job["call"])(flag_vegas=False, **job["options"])
    if job["call"] == "vanecal":
        return {"tsys": float(result)}
    if job["call"] == "calseq":
        return {"tsys": float(result[0]), "gain": float(result[1])}
    mean = result.timeaverage()
    return {"data": samples(mean), "tsys": float(mean.meta["TSYS"]), "exposure": float(mean.meta["EXPOSURE"])}


print("\n" + json.dumps([run(job) for job in json.load(sys.stdin)]))
