import openpyxl
import pytest

import twistbench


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
