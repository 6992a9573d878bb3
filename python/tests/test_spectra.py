"""Spectra for specutils, and back."""

import numpy as np
import pytest
from astropy import units as u
from spectral_cube import SpectralCube
from specutils import Spectrum

import gbt

MPS = u.m / u.s
CONVENTIONS = {"RADIO": "radio", "OPTICAL": "optical", "TRUE": "relativistic"}
# astropy defines LSD and GAL otherwise, and has no frame for a place on the Earth.
ASTROPY_FRAMES = {"GEO": "gcrs", "HEL": "hcrs", "BAR": "icrs", "LSR": "lsrk"}


def gbt_velocities_mps(s, frame, veldef, buffer=0):
    return s.eval("chantovel(!g.s[b], dindgen(n_elements(getdata(b))), frame=f, veldef=v)", b=buffer, f=frame, v=veldef)


def test_a_spectrum_has_its_unit_header_and_mask(s):
    s.replace(10, 12, blank=True)
    spectrum = s.spectrum()
    np.testing.assert_array_equal(spectrum.flux.to_value(u.K), s.getdata())
    assert spectrum.mask[9:14].tolist() == [False, True, True, True, False]
    assert spectrum.rest_value == s.eval("!g.s[0].line_rest_frequency") * u.Hz
    assert (spectrum.meta["frame"], spectrum.velocity_convention) == ("HEL", "optical")
    assert spectrum.meta["header"]["scan_number"] == 152
    s.gettp(152)
    assert s.spectrum().unit == u.ct
    s.getps(152, units="Jy", tau=0.01, ap_eff=0.7)
    assert s.spectrum().unit == u.Jy


@pytest.mark.parametrize("veldef", CONVENTIONS)
def test_velocities_agree_in_every_frame(s, veldef):
    for frame in ["TOPO", "GEO", "HEL", "BAR", "LSR", "LSD", "GAL"]:
        velocity = s.spectrum(frame=frame, veldef=CONVENTIONS[veldef]).velocity
        np.testing.assert_allclose(velocity.to_value(MPS), gbt_velocities_mps(s, frame, veldef), rtol=0, atol=1e-3)


@pytest.mark.parametrize("start", ["TOPO", "HEL", "LSR"])
def test_astropys_own_change_of_frame_agrees_to_a_metre_per_second(s, start):
    axis = s.spectrum(frame=start, veldef="radio").spectral_axis
    for frame, astropy_frame in ASTROPY_FRAMES.items():
        velocity = axis.with_observer_stationary_relative_to(astropy_frame).to_value(MPS)
        np.testing.assert_allclose(velocity, gbt_velocities_mps(s, frame, "RADIO"), rtol=0, atol=1)


def test_a_spectrum_comes_back_with_its_header(s):
    original = s.eval("!g.s[0]")
    spectrum = s.spectrum(frame="LSR")
    s.gettp(153)
    s.set_spectrum(spectrum.with_flux_unit(u.mK) * 2, buffer=1)
    back = s.eval("!g.s[1]")
    np.testing.assert_allclose(back.pop("data"), 2 * original.pop("data"), rtol=1e-6)
    assert "set_spectrum" in back.pop("history")[-1]
    del original["history"]
    np.testing.assert_equal(dict(back), dict(original))


@pytest.mark.parametrize(
    "change",
    [
        lambda spectrum: spectrum[100:900],
        lambda spectrum: spectrum[100:900].with_spectral_axis_unit(u.km / u.s),
        lambda spectrum: Spectrum(
            flux=spectrum.flux[100:900],
            spectral_axis=spectrum.spectral_axis[100:900].with_observer_stationary_relative_to("icrs"),
            meta=spectrum.meta,
        ),
    ],
    ids=["cut", "in velocity", "in another frame"],
)
def test_channels_keep_their_velocities(s, change):
    s.set_spectrum(change(s.spectrum(frame="LSR")), buffer=1)
    expected = gbt_velocities_mps(s, "LSR", "RADIO")[100:900]
    np.testing.assert_allclose(gbt_velocities_mps(s, "LSR", "RADIO", 1), expected, rtol=0, atol=1e-3)
    np.testing.assert_array_equal(s.getdata(1), s.getdata(0)[100:900])


def test_a_model_takes_the_header_of_buffer_0_and_masks_become_blanks(s):
    axis = s.spectrum(frame="BAR").spectral_axis
    s.set_spectrum(
        Spectrum(flux=np.ones(len(axis)) * u.K, spectral_axis=axis, mask=np.arange(len(axis)) == 1), buffer=2
    )
    np.testing.assert_array_equal(s.getdata(2)[:3], [1, np.nan, 1])
    assert s.eval("[!g.s[2].units, !g.s[2].source]") == s.eval("[!g.s[0].units, !g.s[0].source]")
    s.set_spectrum(np.full(len(axis), 3.0))
    assert s.stats().mean == 3
    s.undo()
    assert s.stats().mean != 3


def test_a_foreign_spectrum_gets_no_borrowed_header(s):
    foreign = Spectrum(flux=[1, 2, 3] * u.mJy, spectral_axis=[100, 101, 102] * u.GHz, rest_value=101 * u.GHz)
    with pytest.warns(gbt.GbtWarning, match="no header"):
        s.set_spectrum(foreign, buffer=1)
    spectrum = s.spectrum(1)
    assert (spectrum.meta["frame"], spectrum.meta["header"].source) == ("UNKNOWN", "")
    assert u.allclose(spectrum.flux, foreign.flux)
    assert u.allclose(spectrum.spectral_axis.quantity, foreign.spectral_axis.quantity)
    assert spectrum.velocity[1] == 0


def test_an_uneven_axis_is_refused(s):
    with pytest.raises(gbt.UserError, match="evenly"):
        s.set_spectrum(Spectrum(flux=[1, 2, 3] * u.K, spectral_axis=[1, 2, 4] * u.GHz))


def test_integrations_are_the_rows_of_one_array(s):
    samples, headers = s.integrations(152, plnum=1, headers=True)
    assert samples.shape == (s.summary()["integrationCount"][0], len(s.getdata()))
    s.getps(152, plnum=1, intnum=1)
    np.testing.assert_allclose(samples[1], s.getdata(), rtol=1e-6)
    assert headers["tsys"][1] == pytest.approx(s.eval("!g.s[0].tsys"))
    s.gettp(152, intnum=0)
    np.testing.assert_allclose(s.integrations(152, "gettp")[0], s.getdata(), rtol=1e-6)


@pytest.mark.filterwarnings("ignore::spectral_cube.utils.StokesWarning")
def test_a_cube_opens_in_spectral_cube(s):
    s.run("""
        const source = { name: "SIM", raDeg: 120, decDeg: 30, velocityKmps: 10, lines: [{ peakK: 5, fwhmKmps: 20 }] }
        const map = { mode: "Map", source, rows: 7, integrations: 7, spacingDeg: 0.045 }
        const procedures = [{ mode: "Off", source }, map]
        writeSimulation("raw.fits", { channelCount: 256, bandwidthHz: -1.5e6, noise: false, procedures })
    """)
    s.filein("raw.fits")
    s.fileout("map.fits")
    s.getmap(range(2, 9), refscan=1)
    s.sdimaging("map.fits", outfile="cube.fits", gridfunction="SF")
    cube = SpectralCube.read("cube.fits").with_spectral_unit(u.km / u.s, velocity_convention="radio")
    velocity, declination, right_ascension = cube.world[np.unravel_index(np.nanargmax(cube.filled_data[:]), cube.shape)]
    assert velocity.value == pytest.approx(10, abs=0.7)  # Half of a channel.
    assert (right_ascension.value, declination.value) == pytest.approx((120, 30), abs=0.03)  # Half of a pixel.
    assert cube.unit == u.K
    assert 8.7 < cube.beam.major.to_value(u.arcmin) < 12
