"""Starts CASA offline, and writes simulated single-dish MeasurementSets with it."""
import os

import casadata
import numpy as np
from casaconfig import config

config.measurespath = casadata.datapath
config.datapath = [casadata.datapath]
config.measures_auto_update = config.data_auto_update = False
config.logfile = os.path.abspath("casa.log")

import casatools  # noqa: E402  (only once it is told to stay offline)

CENTRE_RAD = np.radians([83.8, -5.4])
ON, OFF = "OBSERVE_TARGET#ON_SOURCE,CALIBRATE_WVR#ON_SOURCE", "OBSERVE_TARGET#OFF_SOURCE"


def opened(name, writable=True):
    table = casatools.table()
    table.open(name, nomodify=not writable)
    return table


def simulate(name, antennas, windows, scans):
    """Autocorrelations of 1 s. A window is (channels, polarizations); a scan is (field, window, seconds, intent)."""
    me, sim = casatools.measures(), casatools.simulator()
    sim.open(name)
    sim.setconfig(
        "ALMA", x=[30.0 * i for i in range(antennas)], y=[0.0] * antennas, z=[0.0] * antennas, dishdiameter=[12.0] * antennas,
        mount=["alt-az"], antname=[f"PM0{i + 1}" for i in range(antennas)], coordsystem="local", referencelocation=me.observatory("ALMA"),
    )
    for i, (channels, polarizations) in enumerate(windows):
        sim.setspwindow(f"band{i}", f"{230 + i}GHz", "1MHz", "1MHz", "TOPO", channels, polarizations)
    sim.setfeed("perfect X Y")
    for field in sorted({scan[0] for scan in scans}):
        sim.setfield(field, me.direction("J2000", "83.8deg", "-5.4deg"))
    sim.setauto(1.0)
    # The simulator adds the 37 s of TAI − UTC, so the rows start at 23:59:00.
    sim.settimes("1s", False, me.epoch("UTC", "2020/02/09/23:58:23"))
    start = 0
    for i, (field, window, seconds, intent) in enumerate(scans):
        sim.observe(field, f"band{window}", f"{start}s", f"{start + seconds}s", state_obs_mode=intent, add_observation=i == 0)
        start += seconds
    sim.close()


def rewrite(source, name, managers, data_columns=("FLOAT_DATA",), extra=(), endian="little", query="ANTENNA1==ANTENNA2"):
    """Copies the description and subtables of a set, and the scalar columns of some rows, into other storage managers.

    `managers` is a list of (type, columns, specification). The columns that it does not name go to a Standard one.
    """
    old = opened(source, False)
    rows = old.query(query)
    description = {key: value for key, value in old.getdesc().items() if not key.startswith("_")}
    template = description["DATA"]
    for column in ("DATA", "MODEL_DATA", "CORRECTED_DATA"):
        description.pop(column, None)
    for column in (*data_columns, *extra):
        is_complex = column in ("DATA", "CORRECTED_DATA")
        keywords = {"UNIT": "K"} if column in data_columns else {}
        description[column] = {**template, "valueType": "complex" if is_complex else "float", "keywords": keywords}
    for column in description.values():
        column.update(dataManagerType="StandardStMan", dataManagerGroup="StandardStMan")
    info = {}
    for i, (kind, columns, specification) in enumerate(managers):
        shapes = specification.pop("shapes", {})
        for column in columns:
            description[column].update(dataManagerType=kind, dataManagerGroup=f"group{i}")
            if column in shapes:
                description[column].update(shape=np.array(shapes[column]), ndim=len(shapes[column]), option=4)
        info[f"*{i + 1}"] = {"TYPE": kind, "NAME": f"group{i}", "SEQNR": i, "SPEC": specification, "COLUMNS": list(columns)}
    new = casatools.table()
    new.create(name, description, nrow=rows.nrows(), endianformat=endian, dminfo=info)
    new.putinfo({"type": "Measurement Set", "subType": "", "readme": ""})
    for keyword, value in old.getkeywords().items():
        if str(value).startswith("Table: "):
            subtable = opened(f"{source}/{keyword}", False)
            subtable.copy(f"{name}/{keyword}", deep=True).close()
            subtable.close()
            value = f"Table: {os.path.abspath(name)}/{keyword}"
        new.putkeyword(keyword, value)
    for column in description:
        if old.colnames().count(column) and (old.isscalarcol(column) or column == "UVW"):
            new.putcol(column, rows.getcol(column))
    for table in (rows, old, new):
        table.close()


def cell_shapes(name):
    """(polarizations, channels) for each DATA_DESC_ID."""
    def column(subtable, title):
        table = opened(f"{name}/{subtable}", False)
        values = table.getcol(title)
        table.close()
        return values

    counts = column("POLARIZATION", "NUM_CORR")[column("DATA_DESCRIPTION", "POLARIZATION_ID")]
    return list(zip(counts, column("SPECTRAL_WINDOW", "NUM_CHAN")[column("DATA_DESCRIPTION", "SPECTRAL_WINDOW_ID")]))


def fill(name):
    """Gives every cell a value that follows from its row r, polarization p and channel c."""
    shapes = cell_shapes(name)
    table = opened(name)
    names = table.colnames()
    for r, description in enumerate(table.getcol("DATA_DESC_ID")):
        p, c = np.indices(shapes[description])
        values = (r * 37 % 101) + p / 2 + c / 64
        weight = 1.0 + (r + 2 * p) % 5
        cells = {
            "FLOAT_DATA": values, "DATA": values - 7j, "CORRECTED_DATA": 2 * values + 3j, "FLAG": (r + 3 * p + c) % 11 == 0,
            "WEIGHT": weight[:, 0], "SIGMA": weight[:, 0] ** -0.5, "WEIGHT_SPECTRUM": weight + (r * c) % 3,
        }
        for column, cell in cells.items():
            if column in names:
                table.putcell(column, r, cell)
    table.putcol("FLAG_ROW", np.arange(table.nrows()) % 29 == 13)
    table.close()


def wandering_rad(seconds, antenna):
    """J2000 positions that wander smoothly over a square of about 50 arcsec."""
    return CENTRE_RAD[:, None] + np.radians(25 / 3600) * np.array([np.sin(seconds / 3.1 + antenna), np.sin(seconds / 13.7 + 2 * antenna)])


def point(name, step_seconds=1.0, frame="J2000", gap=None, offsets=False, track=None):
    """Replaces the POINTING rows. With `offsets`, each column lags by its own time. No row lies within `gap`.

    `track(seconds)` gives directions that are already in `frame`, since CASA converts only some 500 a second.
    """
    main = opened(name, False)
    times, antennas = main.getcol("TIME"), np.unique(main.getcol("ANTENNA1"))
    main.close()
    seconds = np.arange(-2, times.max() - times.min() + 2 + step_seconds, step_seconds) + 0.05
    if gap:
        seconds = seconds[(seconds < gap[0]) | (seconds > gap[1])]
    sites = opened(f"{name}/ANTENNA", False)
    positions = sites.getcol("POSITION")
    sites.close()

    def directions(lag, antenna):
        if track:
            return track(seconds - lag)
        j2000 = wandering_rad(seconds - lag, antenna)
        if frame == "J2000":
            return j2000
        me = casatools.measures()
        me.doframe(me.position("ITRF", *(f"{metres}m" for metres in positions[:, antenna])))
        converted = []
        for second, (ra, dec) in zip(seconds, j2000.T):
            me.doframe(me.epoch("UTC", f"{times.min() + second}s"))
            direction = me.measure(me.direction("J2000", f"{ra}rad", f"{dec}rad"), frame)
            converted.append([direction["m0"]["value"], direction["m1"]["value"]])
        return np.transpose(converted)

    table = opened(f"{name}/POINTING")
    table.removerows(list(range(table.nrows())))
    count = len(seconds) * len(antennas)
    table.addrows(count)
    table.putcol("ANTENNA_ID", np.repeat(antennas, len(seconds)))
    table.putcol("TIME", np.tile(times.min() + seconds, len(antennas)))
    table.putcol("INTERVAL", np.full(count, step_seconds))
    table.putcol("NUM_POLY", np.zeros(count, int))
    columns = {"DIRECTION": np.hstack([directions(0, antenna) for antenna in antennas])}
    columns["TARGET"] = np.hstack([directions(2, antenna) for antenna in antennas]) if offsets else columns["DIRECTION"]
    if offsets:
        columns["ENCODER"] = np.hstack([directions(-2, antenna) for antenna in antennas])
        # CASA grids offsets as directions, and loses a narrow band to the Doppler shift if they lie far from the field.
        columns["POINTING_OFFSET"] = np.hstack([directions(5, antenna) for antenna in antennas])
        columns["SOURCE_OFFSET"] = np.hstack([directions(9, antenna) for antenna in antennas])
    for column, values in columns.items():
        if column not in table.colnames():
            table.addcols({column: {**table.getcoldesc("DIRECTION"), "ndim": 1 if column == "ENCODER" else 2, "dataManagerType": "StandardStMan", "dataManagerGroup": column}})
        table.putcol(column, values if column == "ENCODER" else values[:, None, :])
        table.putcolkeyword(column, "MEASINFO", {"type": "direction", "Ref": frame})
    table.close()
