"""Dresses the engine's numbers as specutils' objects, and undresses them. The engine works out frames and channels."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
from astropy import units as u
from astropy.coordinates import HCRS, CartesianDifferential, UnitSphericalRepresentation, get_body_barycentric
from astropy.time import Time
from specutils import SpectralAxis, Spectrum

from ._errors import UserError
from ._values import Container, Record, with_blanks

_UNITS = {"Ta": u.K, "Ta*": u.K, "Tmb": u.K, "Counts": u.ct, "": u.one}
_CONVENTIONS = {"RADIO": "radio", "OPTICAL": "optical", "TRUE": "relativistic"}
# Far enough for no parallax to show.
_SOURCE_DISTANCE = 1 * u.Mpc
_EARTH_RADIUS = 6400 * u.km


def _unit_of(units: str) -> Any:
    return _UNITS[units] if units in _UNITS else u.Unit(units, parse_strict="silent")


# These take astropy longer than all the rest, and the bands of a scan share them.
@lru_cache(maxsize=16)
def _observer_and_target(longitude_deg: float, latitude_deg: float, recession_mps: float, mjd: float) -> dict[str, Any]:
    """Both move with the frame. Were the target to move by itself, `Spectrum.velocity` would add its speed."""
    direction = UnitSphericalRepresentation(longitude_deg * u.deg, latitude_deg * u.deg).to_cartesian()
    velocity = CartesianDifferential(direction.xyz * (-recession_mps * u.m / u.s))
    # The engine too lets UTC stand in for TDB, and astropy then needs no table of leap seconds.
    time = Time(mjd, format="mjd", scale="tdb")
    frame = HCRS(obstime=time, representation_type="cartesian", differential_type="cartesian")
    # astropy's geocentric frame is singular at the Earth's centre.
    place = get_body_barycentric("earth", time) - get_body_barycentric("sun", time) + direction * _EARTH_RADIUS
    return {
        "observer": frame.realize_frame(place.with_differentials(velocity)),
        "target": frame.realize_frame((direction * _SOURCE_DISTANCE).with_differentials(velocity)),
    }


def to_specutils(reply: Record) -> Any:
    header = Record(reply.container)
    samples = header.pop("data")
    history = header.pop("history")
    rest_hz = header.line_rest_frequency
    axis = SpectralAxis(
        reply.frequenciesHz << u.Hz,
        doppler_rest=rest_hz * u.Hz if rest_hz > 0 else None,
        doppler_convention=_CONVENTIONS[reply.veldef],
        **(_observer_and_target(*reply.observer, header.mjd) if reply.observer else {}),
    )
    return Spectrum(
        flux=samples << _unit_of(header.units),
        spectral_axis=axis,
        mask=np.isnan(samples),
        meta={"header": header, "frame": reply.frame, "history": history},
    )


def from_specutils(spectrum: Any) -> dict[str, Any]:
    """The fields of the engine's GivenSpectrum, from a Spectrum or a Quantity."""
    if not isinstance(spectrum, Spectrum):
        return _samples_and_unit(spectrum, "")
    meta = spectrum.meta or {}
    header = meta.get("header") if isinstance(meta.get("header"), Record) else None
    given = _samples_and_unit(spectrum.flux, header.units if header else "")
    if spectrum.mask is not None:
        given["samples"] = np.where(spectrum.mask, np.float32("nan"), given["samples"])
    if header:
        given.update(header=Container(header, history=meta.get("history", [])), frame=meta.get("frame"))
    return given if spectrum.spectral_axis.unit == u.pix else {**given, **_axis_fields(spectrum.spectral_axis)}


def _samples_and_unit(flux: Any, fetched_units: str) -> dict[str, Any]:
    """Samples are converted to the unit that they were fetched in, or else to K or Jy, where they can be."""
    samples = flux.filled(np.nan * flux.unit) if hasattr(flux, "unmasked") else flux
    for name in (fetched_units or "K", "K", "Jy", "Counts"):
        if samples.unit.is_equivalent(_unit_of(name)):
            return {"samples": with_blanks(samples.to_value(_unit_of(name))), "unit": name}
    return {"samples": samples.value, "unit": str(samples.unit)}


def _axis_fields(axis: Any) -> dict[str, Any]:
    try:
        fields = {"frequenciesHz": np.asarray(axis.to_value(u.Hz), dtype=float)}
    except (ValueError, u.UnitsError):
        raise UserError(
            f"The spectral axis is in {axis.unit}, and cannot be turned into frequencies.",
            "Give the Spectrum its rest_value and velocity_convention.",
        ) from None
    if axis.doppler_rest is not None:
        fields["restHz"] = axis.doppler_rest.to_value(u.Hz, u.spectral())
    if axis.observer is not None and isinstance(axis.target, HCRS):
        towards_source = axis.target.cartesian.xyz / axis.target.cartesian.norm()
        velocity = axis.observer.transform_to(HCRS(obstime=axis.target.obstime)).velocity.d_xyz
        fields["recessionMps"] = -(velocity @ towards_source).to_value(u.m / u.s)
    return fields
