"""Keeps every test and doctest away from the user's cache and from the real OEIS."""

import socket

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _isolated_session(tmp_path_factory):
    """Point the OEIS at a loopback port that is ours and refuses connections."""
    with socket.socket() as reserved, pytest.MonkeyPatch.context() as patch:
        reserved.bind(("127.0.0.1", 0))
        patch.setenv("SEQGEN_OEIS_URL", f"http://127.0.0.1:{reserved.getsockname()[1]}")
        patch.setenv("NO_PROXY", "127.0.0.1")
        patch.setenv("SEQGEN_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """An empty SEQGEN_HOME for each test."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("SEQGEN_HOME", str(folder))
    return folder


@pytest.fixture
def run():
    """Run the command line in this process: ``run("bfile", "e", "--n", 3).stdout``."""
    from click.testing import CliRunner

    from seqgen.cli import seqgen

    def invoke(*arguments, stdin=None):
        return CliRunner().invoke(seqgen, list(map(str, arguments)), input=stdin, catch_exceptions=False)

    return invoke


@pytest.fixture
def oeis(monkeypatch):
    """A stand-in for the OEIS on a loopback port, with no spacing between requests."""
    from mock_oeis import MockOeis

    with MockOeis() as server:
        monkeypatch.setenv("SEQGEN_OEIS_URL", server.url)
        monkeypatch.setenv("SEQGEN_OEIS_SPACING", "0")
        yield server


@pytest.fixture
def shared(request):
    """The folder of real OEIS material beside the checkout; the test is skipped without it."""
    folder = request.config.rootpath.parent / "shared"
    if not (folder / "oeis").is_dir():
        pytest.skip("the OEIS reference material is not beside the checkout")
    return folder
