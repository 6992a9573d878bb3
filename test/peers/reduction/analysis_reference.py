"""Smooths, fits and measures one spectrum with numpy, scipy and astropy."""
import json
import sys

import numpy as np
from astropy.convolution import Box1DKernel, Gaussian1DKernel, convolve
from astropy.modeling import fitting, models
from scipy import interpolate, ndimage, optimize, signal

given = json.load(sys.stdin)
y = np.array(given["y"], dtype=float)
whole = np.array(given["whole"], dtype=float)
x = np.arange(y.size, dtype=float)
good = np.isfinite(y)
FWHM_PER_SIGMA = np.sqrt(8 * np.log(2))


def within(regions):
    return good & np.any([(x >= first) & (x <= last) for first, last in regions], axis=0)


def smoothed(kernel):
    return convolve(y, kernel, boundary="extend", nan_treatment="interpolate")


def gsmooth(newres, length):
    return smoothed(Gaussian1DKernel(np.sqrt(newres**2 - 1) / FWHM_PER_SIGMA, x_size=length))


def series(model):
    use = within(given["regions"])
    return fitting.LinearLSQFitter()(model(5, domain=(0, y.size - 1), window=(-1, 1)), x[use], y[use]).parameters


def gaussians(x, *p):
    return sum(h * np.exp(-0.5 * ((x - c) * FWHM_PER_SIGMA / w) ** 2) for h, c, w in np.reshape(p, (-1, 3)))


def fit(model, use, start):
    best, covariance = optimize.curve_fit(model, x[use], y[use], start, xtol=1e-14, ftol=1e-14)
    return np.concatenate([best, np.sqrt(np.diag(covariance))])


def moments(use):
    centre = np.average(x[use], weights=y[use])
    return [y[use].sum(), centre, np.sqrt(np.average((x[use] - centre) ** 2, weights=y[use]))]


def periodic_resample(count):
    slope = (whole[-1] - whole[0]) / (whole.size - 1)
    return signal.resample(whole - slope * x, count) + slope * np.arange(count) * whole.size / count


fitted = within(given["regions"])
line = within([given["line"]])
transform = np.fft.fft(whole) / whole.size
results = {
    "boxcar": smoothed(Box1DKernel(9)),
    "hanning": smoothed([0.25, 0.5, 0.25]),
    "gsmooth": gsmooth(6, 21),
    "wide gsmooth": gsmooth(60, 205),
    "gconvol": ndimage.correlate1d(whole, given["kernel"], mode="wrap"),
    "mediansub": (whole - ndimage.median_filter(whole, 51))[25:-25],
    "ginterp": np.interp(x, x[good], y[good]),
    "resample": np.interp(np.arange(0, y.size - 1, 0.7), x, whole),
    "regrid by spline": interpolate.CubicSpline(x, whole, bc_type="natural")(np.arange(0, y.size - 1, 0.7)),
    "regrid by Fourier": periodic_resample(4 * y.size)[:-3],
    "gshift": np.fft.ifft(ndimage.fourier_shift(np.fft.fft(whole), 3.4)).real,
    "gfft": np.concatenate([transform.real, transform.imag]),
    "powspec": np.abs(transform) ** 2,
    "baseline": y - np.polynomial.Legendre.fit(x[fitted], y[fitted], 12)(x),
    "polynomial": series(models.Polynomial1D),
    "chebyshev": series(models.Chebyshev1D),
    "legendre": series(models.Legendre1D),
    "stats": [np.mean(y[line]), np.median(y[line]), np.std(y[line], ddof=1), np.min(y[line]), np.max(y[line])],
    "Spectrum.stats": [np.nanmean(y), np.nanmedian(y), np.nanstd(y)],
    "gmoment": moments(line),
    "gauss": fit(gaussians, line, np.ravel(given["guesses"])),
    "bsinusoid": fit(lambda x, a, period, phase, c: a * np.sin(2 * np.pi * x / period + phase) + c, fitted, [0.1, 130, 1, 0])[:3],
}
print(json.dumps({name: [float(v) if np.isfinite(v) else None for v in values] for name, values in results.items()}))
