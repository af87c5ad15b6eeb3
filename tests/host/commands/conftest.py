import json

import pytest
from click.testing import CliRunner

from twistbench._cli import cli


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command in an empty folder, with a lab of its own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TWISTBENCH_LAB", str(tmp_path / "real-lab"))
    return lambda *words: CliRunner().invoke(cli, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def result_of(run):
    def parsed(*words):
        done = run(*words, "--json")
        assert done.exit_code == 0, done.output
        return json.loads(done.stdout)

    return parsed


@pytest.fixture
def refusal_of(run):
    def message(*words):
        done = run(*words)
        assert (done.exit_code, done.stdout) == (2, "")
        return " ".join(done.stderr.split())

    return message
