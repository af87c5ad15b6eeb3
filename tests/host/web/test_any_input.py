"""Whatever is typed stays text, and never breaks a page."""

import io
import re
from urllib.parse import unquote

import pytest

NAMES = ['<script>alert("&")</script>', "../漆包线 \\ Лак; 'سلك' %s {{7*7}}"]
PARTS = ["", "/holders/D", "/specimens/D3", "/schedule", "/ovens", "/audit", "/labels", "/sheet"]
ODD = ["", "-1", "0", "nan", "1e999", "9" * 5000, "²", "٣", "\x00\n", "9999-12-31 23:59", "<i>"]
SIGNED = {"who": "QA", "why": "A reason"}
FORMS = [
    ("/holders/D", {"out": "now", "failed": "1", "in": "now", "cycle": "2", **SIGNED}),
    ("/schedule", {"do": "cycle", "temperature": "220", "days": "2"}),
    ("/schedule", {"do": "group", "temperature": "200", "days": "2", "specimens": "1"}),
    ("/audit", {"do": "stamp", "holder": "D", "cycle": "2", "stamp": "in", "at": "now", **SIGNED}),
    ("/audit", {"do": "result", "specimen": "D1", "cycle": "1", "outcome": "failed", **SIGNED}),
    ("/audit", {"do": "withdraw", "specimen": "D1", "after-cycle": "0", **SIGNED}),
    ("/audit", {"do": "exclude", "temperature": "220", **SIGNED}),
    ("/ovens", {"do": "dismiss", "log": "log", **SIGNED}),
]
LOG = b"Time,Oven\n2026-03-02 00:00,220.5\n2026-03-03 00:00,220.5\n2026-03-04 00:00,220.5\n"


def answers(visitor, path, sound, names, data=None):
    """The statuses that come of spoiling one field at a time."""
    token, statuses = visitor.token(), set()
    for name in names:
        for odd in ODD:
            file = {"file": (io.BytesIO(data), "file.csv")} if data else {}
            page = visitor.send(path, sound | {name: odd} | file, token=token)
            assert "<i>" not in page.html
            statuses.add(page.status)
    return statuses


def text_fields(page):
    return set(re.findall(r'<input (?:inputmode|type="text")[^>]* name="([\w-]+)"', page.html))


@pytest.mark.parametrize("name", NAMES)
def test_names_and_notes_stay_text_on_every_page(visitor, clock, name):
    campaign = visitor.plan(name, enamel=name)
    visitor.send(f"{campaign}/holders/D", {"failed": "3", "in": "now"}, who=name, why=name)
    for path in ["/", "/sync", *(campaign + part for part in PARTS)]:
        page = visitor.open(path)
        assert name in page.text
        assert name not in page.html


@pytest.mark.parametrize("name", NAMES)
def test_a_name_cannot_break_out_of_a_file_name(visitor, name):
    header = visitor.client.get(visitor.plan(name) + "/export").headers["Content-Disposition"]
    assert header.isascii()
    assert not re.search(r"[/\\<>]|\.\.", unquote(header))
    assert ("漆包线" in unquote(header)) == ("漆包线" in name)


@pytest.mark.parametrize(("part", "sound"), FORMS, ids=lambda x: x.get("do") if "who" in x else "")
def test_a_campaigns_forms_take_or_refuse_anything(visitor, ageing, clock, part, sound):
    clock.skip(days=1)
    assert answers(visitor, ageing + part, sound, sound) == {200, 422}


def test_the_plan_takes_or_refuses_anything(visitor, wire):
    assert answers(visitor, "/plan", wire, text_fields(visitor.open("/plan"))) == {200, 422}


def test_the_analysis_takes_or_refuses_anything(visitor, examples):
    table, names = examples / "iec60172-example.csv", text_fields(visitor.open("/analyze"))
    assert answers(visitor, "/analyze", {"hours": "20000"}, names, table.read_bytes()) == {200, 422}


def test_the_oven_log_takes_or_refuses_anything(visitor, ageing):
    path, sound = f"{ageing}/ovens", {"do": "import", "temperature": "220", **SIGNED}
    assert answers(visitor, path, sound, text_fields(visitor.open(path)), LOG) == {200, 422}
