"""Writes an image for each kind of spectral axis with WCSLIB's frequencies, and reads gbt's images with specutils."""
import json
import sys

import astropy.units as u
import numpy as np
from astropy.io import fits
from astropy.wcs import WCS
from specutils import Spectrum

CHANNELS = 201
REST_HZ = 1.42e9


def write(file, ctype, value, step, unit):
    # Each sample is its own pixel number, which resampling carries along.
    hdu = fits.PrimaryHDU(np.arange(CHANNELS, dtype="f4"))
    hdu.header.update(CTYPE1=ctype, CRVAL1=value, CDELT1=step, CRPIX1=40.5, CUNIT1=unit)
    hdu.header.update(RESTFRQ=REST_HZ, SPECSYS="LSRK")
    hdu.writeto(file)
    wcs = WCS(hdu.header)
    world = wcs.wcs_pix2world(np.arange(CHANNELS), 0)[0]
    # The same type with plain steps of 1 turns those values into frequencies.
    hertz = []
    for each in world:
        point = WCS(fits.Header(dict(CTYPE1=ctype[:4], CRVAL1=each, CRPIX1=1.0, RESTFRQ=REST_HZ)))
        point.wcs.set()
        if ctype[:4] != "FREQ":
            point.wcs.sptr("FREQ-???")
        hertz.append(point.wcs.crval[0])
    return hertz


def read(file):
    spectrum = Spectrum.read(file)
    axis = spectrum.spectral_axis
    unit = u.Hz if axis.unit.is_equivalent(u.Hz) else u.km / u.s
    return dict(x=axis.quantity.to_value(unit).tolist(), y=spectrum.flux.value.tolist(), unit=str(spectrum.flux.unit))


job = json.load(sys.stdin)
print(json.dumps(dict(hertz=[write(*axis) for axis in job["axes"]], spectra=[read(file) for file in job["written"]])))
