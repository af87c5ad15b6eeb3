import openpyxl
import pytest

import twistbench
from twistbench._report import text


def written(result, folder):
    twistbench.write_report(result, folder / "report.xlsx")
    return openpyxl.load_workbook(folder / "report.xlsx")


def rows_of(sheet):
    return [[value for value in row if value is not None] for row in sheet.values]


def test_figures_are_unrounded_numbers_beside_the_graph(cases, tmp_path):
    sheet = written(cases["worked example"], tmp_path)["Report"]
    assert ["TI 147"] in rows_of(sheet)
    [ti_row] = [row for row in rows_of(sheet) if row[:1] == ["Temperature at 20000 h (TI)"]]
    assert ti_row[1] == pytest.approx(146.98449)
    assert len(sheet._images) == 1


@pytest.mark.parametrize("name", ["corrected", "destructive", "awkward words"])
def test_the_users_words_are_never_formulas(cases, tmp_path, name):
    cells = [cell for sheet in written(cases[name], tmp_path) for row in sheet for cell in row]
    assert any(str(cell.value).startswith("=") for cell in cells)
    assert {cell.data_type for cell in cells} == {"s", "n"}


def test_every_sheet_of_simulated_data_is_stamped_and_the_specimens_read_back(cases, tmp_path):
    book = written(cases["corrected"], tmp_path)
    assert [sheet["A1"].value[:9] for sheet in book] == ["SIMULATED"] * 2
    again = twistbench.analyze(tmp_path / "report.xlsx", sheet="Specimens")
    assert again.ti == pytest.approx(cases["corrected"].ti)


def test_a_group_time_is_exact_and_shown_in_whole_hours(cases, tmp_path):
    sheet = written(cases["destructive"], tmp_path)["Report"]
    # R's figure for 150 °C.
    [cell] = [c for row in sheet for c in row if c.value == pytest.approx(4957.2688)]
    assert cell.number_format == "0"


@pytest.mark.parametrize(
    ("means", "shown"),
    [([54, 7.3333, 0], ["54.00", "7.33", "0.00"]), ([900, 0.00123], ["900", "0.00123"])],
)
def test_a_column_of_means_lines_up_unless_that_would_hide_figures(means, shown):
    assert text.aligned(means) == shown
