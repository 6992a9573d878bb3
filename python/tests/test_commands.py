"""Commands as methods, lines, and the values that cross."""

import inspect
import math
import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from astropy import units as u
from astropy.table import Table

import gbt


def test_a_method_gives_the_numbers_of_the_command_line(s):
    line = "getps, 152, plnum=1, /quiet & print, total(getdata(), /double, /nan), format='(e25.17)'"
    printed = subprocess.check_output([sys.executable, "-m", "gbt", "--demo", "-e", line], text=True)
    s.getps(scan=152, pl=1)
    assert np.nansum(s.getdata(), dtype=float) == pytest.approx(float(printed), rel=1e-12)
    assert s.eval("!g.s[0].polarization_num") == 1


def test_printed_text_reaches_pythons_own_streams_in_order(s, capsys):
    s.run("print, 'one'\nconsole.log('two °')\nprint, 'three'\nconsole.error('aside')")
    assert tuple(capsys.readouterr()) == ("one\ntwo °\nthree\n", "aside\n")


def test_a_quiet_session_prints_nothing(capsys):
    with gbt.Session(demo=True, quiet=True) as session:
        session.getps(152)
    assert capsys.readouterr().out == ""


def test_output_keywords_are_returned(s):
    assert s.getps(152) == {"status": 1}
    chunk = s.getchunk(scan=152, int=0)
    assert s.outputs.count == len(chunk) > 1
    assert s.stats().mean == pytest.approx(np.nanmean(s.getdata(), dtype=float), rel=1e-6)


def test_summary_is_a_table_and_is_not_printed_too(s, capsys):
    table = s.summary()
    assert isinstance(table, Table)
    assert list(table["scan"][:2]) == [152, 153]
    assert "<table" in table._repr_html_()
    assert capsys.readouterr().out == ""


def test_methods_have_help_without_a_session():
    assert "position-switched" in gbt.Session.getps.__doc__
    parameters = inspect.signature(gbt.Session.boxcar).parameters
    assert parameters["width"].annotation == "int"
    assert parameters["decimate"].kind is inspect.Parameter.KEYWORD_ONLY


def test_no_command_is_hidden_by_a_member_of_session():
    commands = {name for name in vars(gbt.Session.__base__) if not name.startswith("_")}
    assert len(commands) > 250
    assert commands & {*vars(gbt.Session), "outputs"} == set()
    for name in commands:
        assert getattr(gbt.Session, name).__doc__


def test_a_users_procedures_appear(s, tmp_path):
    (tmp_path / "halve.pro").write_text(
        ";+\n; Halves a scan number.\n;-\npro halve, scan, half=half, name=name\n"
        "  half = scan/2\n  name = 's' + strtrim(scan, 2)\nend\n"
    )
    assert s.halve(153) == {"half": 76, "name": "s153"}
    assert s.halve(153.0).half == 76.5
    assert s.halve.__doc__.startswith("Halves a scan number.")
    s.run("""
        const args = { x: real({ help: "A number." }) }
        defineCommand({ name: "twice", summary: "Doubles a number.", args, run: (_, { x }) => 2 * x })
    """)
    assert {"halve", "twice", "getps"} <= set(dir(s))
    assert s.twice(1.5) == 3
    assert not hasattr(s, "thrice")


def test_a_users_own_getps_replaces_ours(tmp_path):
    (tmp_path / "getps.pro").write_text("pro getps, scan, mine=mine\n  mine = scan + 1\nend\n")
    with gbt.Session() as session:
        assert session.getps(152).mine == 153


def test_run_takes_blocks_and_files(s, tmp_path):
    s.run("n = 0\nfor i = 1, 4 do begin\n  n += i\nendfor")
    (tmp_path / "more.pro").write_text("n = n * 2\nexit\n")
    s.run("more.pro")
    s.run(tmp_path / "more.pro")
    assert s["n"] == 40


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("7/2", 3),
        ("0.5d", 0.5),
        ("'a' + 'b'", "ab"),
        ("['a', 'b']", ["a", "b"]),
        ("complex(1, 2)", 1 + 2j),
        ("-!values.f_infinity", -math.inf),
        ("{a: 1, b: {c: 'x'}}", {"a": 1, "b": {"c": "x"}}),
    ],
)
def test_eval(s, expression, expected):
    assert s.eval(expression) == expected


def test_arrays_keep_their_type_and_shape(s):
    array = s.eval("lindgen(4, 3, 2)")
    assert array.dtype == np.int32
    np.testing.assert_array_equal(array, np.arange(24).reshape(2, 3, 4))
    big_endian_columns = np.arange(6, dtype=">f4").reshape(2, 3).T
    s["a"] = big_endian_columns
    assert s.eval("a[1, 2]") == big_endian_columns[2, 1]
    assert s["a"].dtype == np.float32
    s["scan"] = 153
    assert s.eval("scan/2 + more", more=np.int64(1)) == 77
    masked = s.eval("x", x=np.ma.array([1.0, 2.0], mask=[False, True]))
    np.testing.assert_array_equal(masked, [1, np.nan])


def test_a_large_array_crosses_bit_for_bit(s):
    noise = np.random.default_rng(1).normal(size=3_000_000)
    assert s.eval("x", x=noise).tobytes() == noise.tobytes()


def test_a_container_goes_there_and_back(s):
    container = s.eval("!g.s[0]")
    assert (type(container.scan_number), type(container.equinox)) == (int, float)
    container.source = "renamed"
    s.set_data_container(container, buffer=3)
    assert s.eval("!g.s[3].source") == "renamed"
    np.testing.assert_array_equal(s.getdata(3), container.data)
    assert s.eval("!g").s[3].source == "renamed"


def test_a_user_error_has_its_remedy_and_changes_nothing(s):
    before = s.getdata()
    with pytest.raises(gbt.UserError, match="999") as raised:
        s.getps(999)
    assert raised.value.remedy
    assert str(pickle.loads(pickle.dumps(raised.value))) == f"{raised.value.problem} {raised.value.remedy}"
    np.testing.assert_array_equal(s.getdata(), before)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda s: s.getps(152, plnm=1), "plnum"),
        (lambda s: s.boxcar(3, width=3), "twice"),
        (lambda s: s.boxcar(3 * u.km / u.s), "plain numbers"),
        (lambda s: s.boxcar(object()), "cannot be passed"),
        (lambda s: s.call("gteps"), "getps"),
        (lambda s: s.run("for i = 0, 1 do begin"), "ends inside"),
        (lambda s: s.run("x = 1\nboxcar, 'wide'"), "line:2"),
        (lambda s: s.run("absent.pro"), "absent.pro"),
        (lambda s: s.run("exit, status=3"), "status 3"),
        (lambda s: s.eval("nothing_here"), "nothing_here"),
        (lambda s: s.__setitem__("a & print, 1", 1), "cannot name"),
        (lambda s: s.spectrum(7), "Buffer 7 is empty"),
        (lambda s: s.spectrum(frame="nowhere"), "no frame"),
        (lambda s: s.set_spectrum(np.zeros(3)), "3 samples"),
        (lambda s: s.set_spectrum(np.zeros((2, 3))), "one row"),
    ],
)
def test_mistakes_are_explained(s, mistake, message):
    with pytest.raises(gbt.UserError, match=f"(?i){message}"):
        mistake(s)
    assert s.eval("!g.s[0].scan_number") == 152


def test_a_script_that_goes_on_past_a_failure_still_raises(s, tmp_path):
    (tmp_path / "careless.pro").write_text("getps, 999\nwent_on = 1\n")
    with pytest.warns(gbt.GbtWarning, match="999"), pytest.raises(gbt.UserError, match="went on"):
        s.run("careless.pro")
    assert s["went_on"] == 1


def test_warnings_are_pythons_and_point_at_the_callers_line(s):
    with pytest.warns(gbt.GbtWarning) as caught:
        s.run("for (const i of [1, 2, 3]) workspace.console.warn('Careful.')")
    assert [str(one.message) for one in caught] == ["Careful.", "The warning above was repeated 2 more times."]
    assert caught[0].filename == __file__


def test_a_question_is_asked_through_input(s, monkeypatch):
    monkeypatch.setattr("builtins.input", lambda prompt: "41" if prompt == "Scan? " else "")
    s.run("n = 0 & read, n, prompt='Scan? '")
    assert s["n"] == 41


def test_the_session_follows_pythons_folder(s, tmp_path, monkeypatch):
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path / "inner")
    s.savefig("galaxy.png")
    assert Path("galaxy.png").read_bytes().startswith(b"\x89PNG")
    assert s.getps(152, plnum=1).status == 1


def test_the_manuals_example_prints_what_it_shows(capsys):
    page = (Path(__file__).parents[2] / "docs/how-to/python.md").read_text()
    program, shown = re.search(r"```python\n(.*?)```\s*```text\n(.*?)```", page, re.DOTALL).groups()
    exec(program, {})
    assert capsys.readouterr().out == shown
