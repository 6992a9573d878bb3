"""Reads cubes with astropy's WCS, and grids the same rows with cygrid."""
import json
import sys
import warnings

import astropy.units as u
import cygrid
import numpy as np
from astropy.coordinates import EarthLocation, get_body
from astropy.io import fits
from astropy.time import Time
from astropy.wcs import WCS


def locate_peak(cube):
    """Where astropy puts the centroid of the brightest channel, and that channel."""
    with fits.open(cube) as hdus:
        data, wcs = np.nan_to_num(hdus[0].data[0]), WCS(hdus[0].header)
    channel = int(np.argmax(data.sum(axis=(1, 2))))
    y, x = np.indices(data.shape[1:])
    centroid = [np.average(axis, weights=data[channel] ** 3) for axis in (x, y)]
    position = wcs.celestial.pixel_to_world(*centroid).icrs
    spectral = wcs.spectral.pixel_to_world(channel)
    return {"raDeg": position.ra.deg, "decDeg": position.dec.deg, "hz": spectral.to_value(u.Hz)}


def compare_with_cygrid(cube, rows, hwhm_deg, radius_deg):
    table, header = fits.getdata(rows, 1), fits.getheader(cube)
    flat = WCS(header).celestial.to_header()
    flat.update(NAXIS=3, **{f"NAXIS{axis}": header[f"NAXIS{axis}"] for axis in (1, 2, 3)})
    spectra = table["DATA"].astype("f8")
    weights = (table["EXPOSURE"] * np.abs(table["CDELT1"]) / table["TSYS"] ** 2)[:, None] * np.isfinite(spectra)
    sigma_deg = hwhm_deg / np.sqrt(2 * np.log(2))
    gridder = cygrid.WcsGrid(flat, dtype=np.float64)
    gridder.set_kernel("gauss1d", (sigma_deg,), radius_deg, sigma_deg / 2)
    gridder.grid(table["CRVAL2"].astype("f8"), table["CRVAL3"].astype("f8"), np.nan_to_num(spectra), weights=weights.astype("f8"))
    theirs, their_weights = gridder.get_datacube(), gridder.get_weights()
    ours, our_weights = fits.getdata(cube)[0], fits.getdata(cube + ".weight")[0]
    used = np.isfinite(ours)
    return {
        "usedFraction": used.mean(),
        "valueError": np.abs(ours - theirs)[used].max() / np.abs(theirs[used]).max(),
        "weightError": np.abs(our_weights - their_weights).max() / their_weights.max(),
    }


def track(body, site, mjds):
    place = get_body(body, Time(mjds, format="mjd"), EarthLocation.from_geodetic(*site)).spherical
    return np.transpose([place.lon.deg, place.lat.deg]).tolist()


warnings.simplefilter("ignore")
tasks = {"locate_peak": locate_peak, "compare_with_cygrid": compare_with_cygrid, "track": track}
print(json.dumps([tasks[name](*args) for name, *args in json.load(sys.stdin)]))
