"""Reads the SDFITS files that gbt wrote with astropy and dysh, and reports what they hold."""
import json
import sys

import numpy as np
from astropy.io import fits


def samples(values):
    return [None if np.isnan(value) else float(value) for value in np.ma.filled(values, np.nan)]


def with_astropy(file):
    with fits.open(file, lazy_load_hdus=False) as hdus:
        hdus.verify("exception")
        rows = [row for table in hdus[1:] for row in table.data]
        return {
            "rows": [{"scan": int(row["SCAN"]), "source": row["OBJECT"], "data": samples(row["DATA"])} for row in rows],
            "columns": hdus[1].columns.names,
            "history": list(hdus[1].header.get("HISTORY", [])),
        }


def describe(spectrum):
    return {
        "data": samples(np.ma.masked_array(spectrum.flux.value, spectrum.mask)),
        "unit": str(spectrum.flux.unit),
        "tsys": float(spectrum.meta["TSYS"]),
        "exposure": float(spectrum.meta["EXPOSURE"]),
        "frequencies": samples(spectrum.spectral_axis.to_value("Hz")),
    }


def with_dysh(file, table, row):
    from dysh.fits.gbtfitsload import GBTFITSLoad

    return describe(GBTFITSLoad(file).getspec(row, bintable=table))


def calibrated_by_dysh(file, scan):
    from dysh.fits.gbtfitsload import GBTFITSLoad

    return describe(GBTFITSLoad(file).getps(scan=scan, ifnum=0, plnum=0, fdnum=0).timeaverage())


def rewritten_by_dysh(file, output):
    from dysh.fits.gbtfitsload import GBTFITSLoad

    GBTFITSLoad(file).write(output)


jobs = json.load(sys.stdin)
print(json.dumps([globals()[name](*args) for name, *args in jobs]))
