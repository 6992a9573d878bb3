"""Writes a small file in each SDFITS dialect with astropy, and prints the spectra that each should give."""
import json
import os
import sys

import numpy as np
from astropy import units as u
from astropy.coordinates import EarthLocation
from astropy.io import fits

folder = json.load(sys.stdin)["folder"]
random = np.random.default_rng(1)
written = {}


def samples(*shape):
    return random.normal(size=shape).astype("f4")


def write(name, columns, keywords, spectra, primary=None, extname="SINGLE DISH"):
    """Each column is (name, format, values), perhaps with a dictionary of further settings."""
    table = fits.BinTableHDU.from_columns(
        [fits.Column(name=c[0], format=c[1], array=c[2], **(c[3] if len(c) > 3 else {})) for c in columns], name=extname
    )
    table.header.update(keywords)
    file = os.path.join(folder, name)
    fits.HDUList([fits.PrimaryHDU(header=fits.Header(primary or {})), table]).writeto(file)
    written[name] = [[None if np.isnan(x) else float(x) for x in spectrum] for spectrum in spectra]
    return file


def ragged(arrays):
    column = np.empty(len(arrays), dtype=object)
    column[:] = [array.ravel() for array in arrays]
    return column


site = EarthLocation.from_geodetic(148.2635 * u.deg, -32.9984 * u.deg, 414.8 * u.m)
atnf_keywords = {
    "TELESCOP": "ATPKSMB", "CTYPE1": "FREQ", "CTYPE2": "STOKES", "CRPIX2": 1.0, "CRVAL2": -5.0, "CDELT2": -1.0,
    "CTYPE3": "RA", "CTYPE4": "DEC", "SPECSYS": "LSRK", "RESTFRQ": 1.4204e9, "CRPIX1": 3.0, "CDELT1": -62500.0,
    "OBSGEO-X": site.x.value, "OBSGEO-Y": site.y.value, "OBSGEO-Z": site.z.value,
}
atnf_columns = [
    ("SCAN", "I", [4, 4]), ("CYCLE", "J", [1, 2]), ("DATE-OBS", "10A", ["2005-03-01"] * 2), ("TIME", "D", [3600, 3605]),
    ("BEAM", "I", [7, 7]), ("IF", "I", [1, 2]), ("CRVAL1", "D", [1.39e9, 1.66e9]), ("CRVAL3", "D", [80, 80.5]),
    ("CRVAL4", "D", [-69, -69.5]), ("OBJ-RA", "D", [81, 81]), ("TSYS", "2E", [[30, 31], [32, 33]]),
    ("TAMBIENT", "E", [20, 20]), ("PRESSURE", "E", [98000, 98000]), ("HUMIDITY", "E", [50, 50]),
]
data = samples(2, 1, 1, 2, 6)
flagged = np.zeros(data.shape, "u1")
flagged[1, 0, 0, 1, 2:4] = 1
shape = {"dim": "(6,2,1,1)"}
for name in ("parkes.fits", "parkes.fits.gz"):
    arrays = [("DATA", "12E", data, {**shape, "unit": "Jy"}), ("FLAGGED", "12B", flagged, shape)]
    write(name, atnf_columns + arrays, atnf_keywords, np.where(flagged, np.nan, data).reshape(4, 6))

windows = [samples(2, 6), samples(2, 3)]
for name, descriptor in (("mopra.fits", "PE()"), ("mopra-64.fits", "QE()")):
    arrays = [("DATA", descriptor, ragged(windows)), ("TDIM15", "16A", ["(6,2,1,1)", "(3,2,1,1)"])]
    write(name, atnf_columns + arrays, atnf_keywords, [*windows[0], *windows[1]])

data = samples(1, 3, 2, 1, 1, 5)
write(
    "cima.fits",
    [("DATA", "30E", data, {"dim": "(5,1,1,2,3)"}), ("SCAN_ID", "J", [512300123]), ("RECNUM", "J", [0]),
     ("INPUT_ID", "B", [6]), ("IFVAL", "B", [1]), ("CRVAL5", "D", [100.0]), ("DATE-OBS", "10A", ["2005-05-03"])],
    {"CTYPE1": "FREQ", "CRVAL1": 1.385e9, "CTYPE2": "RA", "CRVAL2": 180.0, "CTYPE3": "DEC", "CRVAL3": 12.0,
     "CTYPE4": "STOKES", "CRVAL4": -5, "CDELT4": -1, "CTYPE5": "TIME", "CDELT5": 1.0},
    data.reshape(6, 5), extname="CIMAFITS",
)

data = [samples(8), samples(4)]
write(
    "bdfits.fits",
    [("DATA", "PE()", ragged(data)), ("LAGS_IN", "J", [6, 4]), ("SCAN_NUMBER", "J", [77, 77]),
     ("PATTERN_NUMBER", "J", [0, 1]), ("INPUT_ID", "J", [2, 2]), ("IFN", "J", [0, 0]),
     ("CRVAL2A", "D", [12, 12], {"unit": "hours"}), ("CRVAL3A", "D", [20, 20]), ("CRVAL2B", "D", [200, 200]),
     ("CRVAL3B", "D", [10, 10])],
    {"CRVAL1": 1.4e9}, [data[0][:6], data[1]], extname="BDFITS",
)

data = samples(2, 5, 4) * 1e12
write(
    "fast.fits",
    [("SCAN", "K", [1, 1]), ("UTOBS", "D", [59000.5, 59000.75]), ("FREQ", "D", [1000.004] * 2),
     ("CHAN_BW", "D", [0.25] * 2), ("NCHAN", "K", [5, 5]), ("DATA", "20E", data, {"dim": "(4,5)"})],
    {}, data.transpose(0, 2, 1).reshape(8, 5),
)

data = samples(2, 4)
write(
    "skynet.cyb.fits",
    [("OBJECT", "16A", ["?", "?"]), ("DATA", "4E", data), ("OBSMODE", "16A", [b"onoff:on\0xy", b"onoff:off\0z"]),
     ("CALSTATE", "I", [1, 0]), ("SWPVALID", "I", [0, 1]), ("IFNUM", "I", [0, 0]), ("PLNUM", "I", [1, 1])],
    {"CTYPE1": "FREQ-OBS"}, data, primary={"OBJECT": "M31", "OBSERVER": "student"},
)

data = samples(1, 4)
write(
    "class.fits",
    [("SPECTRUM", "4E", data), ("CDELT2", "D", [0.01]), ("CDELT3", "D", [0.02]), ("UT", "D", [7200.0]), ("OBSTIME", "E", [30])],
    {"CTYPE1": "FREQ", "CRVAL1": 0.0, "CDELT1": 1e5, "CRPIX1": 2.0, "RESTFREQ": 115.2712e9, "VELO-LSR": 9000.0,
     "CTYPE2": "RA---GLS", "CRVAL2": 83.0, "CRPIX2": 0.0, "CTYPE3": "DEC--GLS", "CRVAL3": 59.98, "CRPIX3": 0.0,
     "DATE-OBS": "2010-01-02T00:00:00.000"},
    data, extname="MATRIX",
)

stored = np.array([[-32768, 0, 100, 32767]], "i2")
file = write("scaled.fits", [("DATA", "4I", stored, {"null": -32768})], {}, [[np.nan, 5, 30, 5 + 32767 / 4]])
for keyword, value in (("TSCAL1", 0.25), ("TZERO1", 5)):
    with open(file, "r+b") as stream:
        end = stream.read().rindex(b"END".ljust(80))
        stream.seek(end)
        stream.write((str(fits.Card(keyword, value)) + "END").encode())
assert fits.getdata(file)["DATA"][0, 2] == 30

data = samples(1, 4)
write("double.fits", [("DATA", "4D", data.astype("f8"))], {}, data)

print(json.dumps(written))
