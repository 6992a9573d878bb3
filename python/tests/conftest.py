import pytest

import gbt


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session", autouse=True)
def _own_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", str(tmp_path_factory.mktemp("home")))
        patch.delenv("GBT_HOME", raising=False)
        patch.setenv("GBT_PATH", "")
        yield


@pytest.fixture
def s(_in_scratch_folder):
    """The simulated galaxy, with its On/Off pair in buffer 0."""
    with gbt.Session(demo=True) as session:
        session.getps(152, quiet=True)
        yield session
