import errno
import os
import re
import subprocess
import sys

import pytest

from twistbench._errors import InputError
from twistbench._report import check_report_path, write_report


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "start"),
    [("r.PDF", b"%PDF"), ("r.html", b"<!doctype"), ("r.png", b"\x89PNG"), ("r.svg", b"<?xml")],
)
def test_the_suffix_chooses_the_format_and_any_script_is_drawn_quietly(
    cases, tmp_path, capfd, caplog, name, start
):
    path = tmp_path / name
    path.write_text("older")
    write_report(cases["awkward words"], path)
    assert path.read_bytes().startswith(start)
    assert list(tmp_path.iterdir()) == [path]
    assert capfd.readouterr() == ("", "")
    assert not caplog.records


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("report.docx", ".pdf, .html or .xlsx"),
        ("report", ".pdf, .html or .xlsx"),
        ("absent/report.pdf", "there is no folder"),
        ("folder.pdf", "it is a folder"),
    ],
)
def test_a_hopeless_path_is_refused_by_name(tmp_path, name, cause):
    (tmp_path / "folder.pdf").mkdir()
    with pytest.raises(InputError, match=f"{re.escape(str(tmp_path / name))}.*{cause}"):
        check_report_path(tmp_path / name)


def test_a_name_that_the_system_refuses_is_an_input_error(cases, tmp_path):
    with pytest.raises(InputError, match="n" * 300):
        write_report(cases["one point"], tmp_path / ("n" * 300 + ".svg"))
    assert not list(tmp_path.iterdir())


def test_a_full_disk_leaves_the_older_report_whole(cases, tmp_path, monkeypatch):
    def fail(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "graph.svg"
    path.write_text("older")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match=r"graph\.svg: No space left"):
        write_report(cases["one point"], path)
    assert path.read_text() == "older"
    assert list(tmp_path.iterdir()) == [path]


def test_a_read_only_report_is_kept(cases, tmp_path):
    path = tmp_path / "graph.svg"
    path.write_text("signed")
    path.chmod(0o444)
    if os.access(path, os.W_OK):
        pytest.skip("this user may write to any file")
    with pytest.raises(InputError, match="read-only"):
        write_report(cases["one point"], path)
    assert path.read_text() == "signed"


def test_checking_a_path_imports_no_renderer():
    script = (
        "import pathlib, sys, twistbench._report as report;"
        "report.check_report_path(pathlib.Path('r.pdf'));"
        "print({'jinja2', 'matplotlib', 'numpy', 'typst'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
