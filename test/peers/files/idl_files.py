"""Reads what gbt's IDL routines wrote with scipy and astropy, and writes a FITS file for them to read."""
import json
import sys
from pathlib import Path

import numpy as np
import scipy.io
from astropy.io import fits
from astropy.wcs import WCS

folder = Path(json.load(sys.stdin))


def saved(name):
    v = scipy.io.readsav(folder / name)
    s = v["s"]
    return [int(v["b"]), int(v["i"]), int(v["u"]), int(v["q"]), v["f"].tolist(), v["bytes"].tolist(),
            s["more"][1]["x"].tolist(), s["p"][1].tolist(), v["t"][1].decode()]


def total(value):
    """The sum of the numbers in a variable, or None if it holds something else."""
    array = np.asarray(value)
    return float(array.real.astype(float).sum()) if array.dtype.kind in "iufc" else None


samples = {}
for file in sorted((Path(scipy.io.__file__).parent / "tests" / "data").glob("*.sav")):
    samples[str(file)] = {name: total(value) for name, value in scipy.io.readsav(file).items()}

table = fits.BinTableHDU.from_columns([
    fits.Column("DATE-OBS", "4A", array=["ab", "cdef"]),
    fits.Column("U", "J", bzero=2**31, array=np.array([1, 4000000000], dtype="u4")),
    fits.Column("M", "6E", dim="(3,2)", array=np.arange(12).reshape(2, 2, 3)),
    fits.Column("V", "QD()", array=[[1.5], [2.5, 3.5]]),
    fits.Column("S", "I", array=[2, 4]),
], name="MIXED")
table.header["TSCAL5"] = 0.5
table.header["TZERO5"] = 100
text = fits.TableHDU.from_columns([fits.Column("X", "F10.3", array=[1.25, -2.5])])
fits.HDUList([fits.PrimaryHDU(), table, text]).writeto(folder / "astropy.fits")

positions = {}
for code, turn in [("TAN", 20), ("SIN", -70), ("CAR", 20), ("SFL", 20), ("GLS", 0)]:
    header = fits.Header(dict(CTYPE1=f"GLON-{code}", CTYPE2=f"GLAT-{code}", CRVAL1=0.5, CRVAL2=-30.0, CRPIX1=10.0,
                              CRPIX2=5.0, CDELT1=-0.5, CDELT2=0.25, CROTA2=turn))
    fits.writeto(folder / f"{code}.fits", np.zeros((10, 20)), header)
    positions[code] = [float(angle) for angle in WCS(header).all_pix2world(19, 8, 0)]

with fits.open(folder / "t.fits") as t, fits.open(folder / "more.fits", checksum=True) as more:
    print(json.dumps({
        "saved": [saved("plain.sav"), saved("packed.sav")],
        "positions": positions,
        "samples": samples,
        "table": [t[1].data["M"][1].tolist(), t[1].data["U"].tolist(), t[1].data["OK"].tolist(), t[3].data["D"].tolist()],
        "more": [more[0].data.tolist(), more[0].verify_checksum(), more[0].header["NOTE"],
                 [cell.tolist() for cell in more[1].data["P"]]],
    }))
