import html
import io
import re

import pytest
from pypdf import PdfReader

from twistbench._tables.limits import MOST_FILE_BYTES
from twistbench._web.uploads import Uploads

AMBIGUOUS = b"Temp\tHours\n170\t5.600\n185\t2.600\n200\t1.500\n"


def drop(visitor, data, name="results.csv", **options):
    return visitor.send("/analyze", {"hours": "20000", **options}, file=(io.BytesIO(data), name))


def test_a_dropped_file_gives_its_result_its_reading_and_its_report(visitor, examples, site):
    page = drop(visitor, (examples / "iec60172-example.csv").read_bytes())
    assert "At 20000 h 146.98 °C" in page.text
    assert "Read as group times" in page.text
    address = html.unescape(re.search(r'href="([^"]*report\.pdf[^"]*)"', page.html)[1])
    assert (
        "TI 147" in PdfReader(io.BytesIO(visitor.client.get(address).data)).pages[0].extract_text()
    )
    assert not site.real.folder.exists()


def test_an_ambiguous_file_is_settled_without_dropping_it_again(visitor):
    page = drop(visitor, AMBIGUOUS)
    assert "“Decimal mark”" in page.error
    key = re.search(r'name="upload" value="(.*?)"', page.html)[1]
    settled = visitor.send("/analyze", upload=key, hours="20000", decimal="comma")
    assert settled.labelled("Groups")[0] == "170 °C 5600.0 Yes"


def test_the_options_reach_the_analysis_and_the_reports_address(visitor, examples):
    page = drop(visitor, (examples / "motorettes.csv").read_bytes(), fit="weibull")
    assert "Weibull" in re.search(r'class="verdict.*?>(.*?)<', page.html)[1]
    assert re.search(r"report\.pdf\?[^\"]*fit=weibull", page.html)


@pytest.mark.parametrize(("data", "cause"), [(b"", "is empty"), (b"%PDF-1.7", "is a PDF")])
def test_a_wrong_file_is_refused_by_its_name(visitor, data, cause):
    assert f"<b>.csv {cause}" in drop(visitor, data, "<b>.csv").error


def test_a_huge_file_is_refused_unread(visitor):
    size = {"CONTENT_LENGTH": str(2 * MOST_FILE_BYTES)}
    response = visitor.client.post("/analyze", data={"token": ""}, environ_overrides=size)
    assert response.status_code == 413
    assert "50 MB at most" in response.text


def test_a_file_that_is_no_longer_kept_is_asked_for_again(visitor):
    assert "“File” is needed" in visitor.open("/analyze?upload=forgotten").error


def test_the_oldest_files_are_forgotten_by_count_and_by_size():
    uploads = Uploads()
    small = [uploads.keep("small", b"") for _ in range(17)]
    assert [uploads.find(each.key) for each in small[:2]] == [None, small[1]]
    data = bytes(MOST_FILE_BYTES)
    large = [uploads.keep("large", data).key for _ in range(3)]
    assert [uploads.find(key) is not None for key in large] == [False, True, True]


@pytest.mark.parametrize("suffix", ["svg", "xlsx"])
def test_a_table_of_property_values_asks_for_its_end_point(visitor, suffix):
    rows = [
        f"{celsius},{hours * step},{100 - 15 * step}"
        for celsius, hours in ((180, 2000), (200, 500), (220, 120))
        for step in range(1, 6)
    ]
    table = "\n".join(["temperature_c,hours,value", "180,0,100", *rows]).encode()
    assert "“End point”" in drop(visitor, table).error
    page = drop(visitor, table, **{"end-point": "55%"})
    assert page.labelled("Groups")[0] == "180 °C 6000.0 Yes"
    address = html.unescape(re.search(rf'"([^"]*report\.{suffix}[^"]*)"', page.html)[1])
    assert visitor.client.get(address).status_code == 200
