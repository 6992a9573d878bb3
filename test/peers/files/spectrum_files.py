"""Reads gbt's text tables with astropy, and writes ECSV for gbt to read."""
import json
import sys

import astropy.units as u
import numpy as np
from astropy.io import votable
from astropy.table import MaskedColumn, Table


def source_of(table, file, format):
    if format == "votable":
        return votable.parse(file, verify="exception").get_first_table().get_field_by_id_or_name("source").value
    return table.meta["keywords"]["source"]["value"] if format == "ascii.ipac" else table.meta.get("source")


def read(file, format):
    table = Table.read(file, format=format)
    x, y = table.columns.values()
    return {
        "x": x.tolist(),
        "y": [None if np.isnan(value) else float(value) for value in np.ma.filled(y, np.nan)],
        "units": [str(x.unit), str(y.unit)],
        "source": source_of(table, file, format),
    }


job = json.load(sys.stdin)
flux = MaskedColumn([1.5, 0, -2], mask=[False, True, False], unit="Jy")
meta = {"OBJECT": "W43", "RESTFREQ": 1.4e9, "TSYS": 20.5}
Table({"spectral_axis": [1.4, 1.401, 1.402] * u.GHz, "flux": flux, "weight": [1, 1, 1]}, meta=meta).write(job["ecsv"])
print(json.dumps([read(*args) for args in job["written"]]))
