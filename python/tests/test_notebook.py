"""The magics, in a real kernel."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

EXAMPLE = Path(__file__).parents[2] / "examples/fit-a-line.ipynb"

MORE_CELLS = [
    "%gbt point = {x: 1} & print, point.x",
    "%gbt getps, 999",
    "%%gbt\nplot, [1, 4, 9], title='<b>squares</b>'",
    "import urllib.request\nurllib.request.urlopen(s.plotter(nobrowser=True)).status",
    "%gbt read, n",
]


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    """Those of each code cell of the example, and then of MORE_CELLS."""
    notebook = nbformat.read(EXAMPLE, as_version=4)
    notebook.cells += [nbformat.v4.new_code_cell(text, metadata={"tags": ["raises-exception"]}) for text in MORE_CELLS]
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path_factory.mktemp("notebook")}}).execute()
    return {cell.source: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}


def of_cell(outputs, words):
    [found] = [shown for source, shown in outputs.items() if words in source]
    return found


def printed(shown):
    return "".join(output.get("text", "") for output in shown)


def figures(shown):
    return [output.data["image/svg+xml"] for output in shown if "image/svg+xml" in output.get("data", {})]


def test_astropy_finds_the_simulated_line(outputs):
    peak, centre, width = map(float, re.findall(r"\d+\.\d+", printed(of_cell(outputs, "Gaussian1D"))))
    assert (peak, centre, width) == pytest.approx((2, 500, 40), rel=0.03)
    assert centre == pytest.approx(500, abs=0.5)


def test_the_fit_that_is_sent_back_leaves_only_noise(outputs):
    # 20 K over √(22.9 kHz · 10 s) is 0.042 K. With the line left in, the rms would be 0.15 K.
    assert float(printed(of_cell(outputs, "residuals")).split()[-1]) == pytest.approx(0.042, rel=0.15)


def test_a_cell_shows_its_last_figure_and_no_text_plot(outputs):
    for words in ["setx", "oshow", "squares"]:
        assert len(figures(of_cell(outputs, words))) == 1
        assert "│" not in printed(of_cell(outputs, words))
    assert "<b>" not in figures(of_cell(outputs, "squares"))[0]
    assert figures(of_cell(outputs, "point.x")) == []


def test_summary_shows_as_a_table(outputs):
    [shown] = of_cell(outputs, "s.summary()")
    assert "<td>SIMULATED</td>" in shown.data["text/html"]


def test_braces_are_left_to_idl(outputs):
    assert printed(of_cell(outputs, "point.x")).strip() == "1"


@pytest.mark.parametrize(("words", "message"), [("999", "999"), ("read, n", "no answer")])
def test_an_error_is_one_line(outputs, words, message):
    [error] = of_cell(outputs, words)
    [line] = error.traceback
    assert message in line


def test_the_live_plotter_is_served(outputs):
    assert of_cell(outputs, "s.plotter")[-1].data["text/plain"] == "200"
