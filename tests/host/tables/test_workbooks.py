import datetime
import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest

ROWS = [["Temp (°C)", "Life (h)"], [170, 5600], [185, 2.625]]
TIMES = {170: 5600, 185: 2.625}


def xlsx(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def ods(rows, more_xml=""):
    def cell(value):
        if isinstance(value, str):
            kind = 'office:value-type="string"'
        else:
            kind = f'office:value-type="float" office:value="{value}"'
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}{more_xml}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def ods_block(rows, columns, attributes=""):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" {attributes}/></table:table-row>'
    )


def test_xlsx_numbers_need_no_decimal_mark(times):
    assert times(xlsx(Data=ROWS)) == TIMES


def test_xls(times, request):
    assert times((request.path.parent / "two-groups.xls").read_bytes()) == TIMES


def test_ods_with_empty_formatted_cells_to_the_end_of_the_sheet(times):
    assert times(ods(ROWS, ods_block(1_048_000, 1024))) == TIMES


def test_the_one_visible_sheet_with_a_table_is_found(read):
    book = xlsx(hidden=["Old"], Cover=[["Report"]], Form=ROWS[:1], Data=ROWS, Old=ROWS)
    assert 'from sheet "Data"' in read(book).read_as


def test_several_tables_need_the_option(refusal, times):
    book = xlsx(A=ROWS, B=[ROWS[0], [200, 1500]])
    assert 'sheet "A", sheet "B". Choose one with --sheet' in refusal(book)
    assert times(book, sheet="b") == {200: 1500}
    assert 'no sheet "C". Give --sheet one of "A", "B"' in refusal(book, sheet="C")


@pytest.mark.parametrize("value", ["#REF!", datetime.date(2024, 5, 1), True])
def test_a_cell_that_is_no_time_does_not_make_a_survivor(refusal, value):
    rows = [[], [None, "temp", "last_pass_hours", "fail_hours"], [None, 200, 168, value]]
    message = refusal(xlsx(Data=rows))
    assert message.startswith('wire.csv, sheet "Data", row 3, column D (fail_hours)')


def test_a_formula_that_was_never_worked_out_does_not_make_a_survivor(refusal):
    rows = [["temp", "last_pass_hours", "fail_hours"], [200, 168, "=B2+168"]]
    assert 'row 2, column C (fail_hours): "=B2+168"' in refusal(xlsx(Data=rows))


def test_a_vast_sheet_is_refused_before_it_is_loaded(refusal):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    saved = io.BytesIO()
    book.save(saved)
    assert "spans more than 5000000 cells" in refusal(saved.getvalue())
    filled = ods_block(1_000_000, 1000, 'office:value-type="float" office:value="1"')
    assert "spans more than 5000000 cells" in refusal(ods(ROWS, filled))


def test_a_workbook_that_unpacks_to_too_much(refusal):
    assert "unpacks to more than 100 MB" in refusal(zipped({"sheet.xml": bytes(100_000_001)}))


def test_a_plain_csv_loads_no_heavy_library(examples):
    script = (
        "import pathlib, sys; from twistbench._tables import read_table_file;"
        "read_table_file(pathlib.Path(sys.argv[1]));"
        "sys.exit(bool({'python_calamine', 'charset_normalizer'} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", script, examples / "motorettes.csv"]
    assert subprocess.run(command, check=False).returncode == 0


def test_lives_in_hours_and_minutes_are_read(times):
    rows = [["Temp", "Life"], [170, datetime.timedelta(hours=5600, minutes=30)]]
    assert times(xlsx(Results=rows)) == {170: 5600.5}
