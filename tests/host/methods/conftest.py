import json
import shlex

import pytest
from click.testing import CliRunner

from twistbench._cli import cli


class Terminal:
    """Runs `twistbench` in a folder of its own. A traceback fails the test."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, *words):
        """A string is split like a command line, and a path is kept whole."""
        arguments = [a for w in words for a in (shlex.split(w) if isinstance(w, str) else [str(w)])]
        environment = {"TWISTBENCH_LAB": str(self.folder / "lab")}
        return CliRunner().invoke(cli, arguments, env=environment, catch_exceptions=False)

    def text(self, *words):
        result = self.run(*words)
        assert result.exit_code == 0, result.output
        return result.stdout

    def json(self, *words):
        return json.loads(self.text(*words, "--json"))

    def error(self, *words):
        result = self.run(*words)
        assert (result.exit_code, result.stdout) == (2, "")
        return result.stderr

    def table(self, header, rows, name="table.csv"):
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        path = self.folder / name
        path.write_text("\n".join(lines) + "\n", "utf-8")
        return path

    def lives(self, hours_by_temperature, name="table.csv"):
        rows = [(t, h) for t, lives in hours_by_temperature.items() for h in lives]
        return self.table("temperature_c,hours", rows, name)

    @staticmethod
    def findings(result):
        return {finding["code"]: finding for finding in result["findings"]}


@pytest.fixture
def terminal(tmp_path):
    return Terminal(tmp_path)
