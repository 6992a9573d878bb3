"""astropy's answers for positions, sidereal time, frame velocities and solar-system bodies."""
import json
import sys

import astropy.units as u
from astropy.coordinates import FK4, FK5, AltAz, EarthLocation, SkyCoord, get_body, get_body_barycentric_posvel
from astropy.time import Time

request = json.load(sys.stdin)
site = EarthLocation.from_geodetic(*request["site"])


def degrees(position):
    return [position.spherical.lon.deg, position.spherical.lat.deg]


def describe(ra_deg, dec_deg, mjd):
    time = Time(mjd, format="mjd")
    position = SkyCoord(ra_deg * u.deg, dec_deg * u.deg, frame="fk5")
    velocity = site.get_gcrs_posvel(time)[1]
    total = (get_body_barycentric_posvel("earth", time)[1] + velocity).xyz.to_value("m/s")
    return {
        "GALACTIC": degrees(position.galactic),
        "B1950": degrees(position.transform_to(FK4(equinox="B1950", obstime="B1950"))),
        "J1975": degrees(position.transform_to(FK5(equinox="J1975"))),
        "horizon": degrees(position.transform_to(AltAz(obstime=time, location=site))),
        "recessionMps": -float(total @ position.cartesian.xyz.value),
        "bodies": {name: degrees(get_body(name, time, site)) for name in ("sun", "moon", "mars")},
    }


print(json.dumps([describe(*case) for case in request["cases"]]))
