"""The worked example of IEC 60172, Annex A, as people save and type it."""

import pytest

ANNEX_A = {170: 5600, 185: 2600, 200: 1500, 215: 640}
ROWS = "170,5600\n185,2600\n200,1500\n215,640\n"
CLEAN = "temperature_c,hours\n" + ROWS


@pytest.mark.parametrize(
    "header",
    [
        'Temp (°C),"Life, hrs"',
        "TempC,LifeHrs",
        "TEMPC,HOURS",
        "TEMPERATURE_C,Time to failure",
        "Temperatur [°C],Ausfallzeit [Std.]",
        "Température (°C),Durée de vie (h)",
        "Temperatura,Tiempo (horas)",
        "T/°C,t/h",
        "Temperature of ageing,Hours of life",
        "Oven temp,Hours to breakdown",
        "T (degC),t (h)",
        "Oven (℃),Median life\uff08h\uff09",
        "°C,h",
        "Ageing temp. deg. C,Time in hours",
        "温度(℃),寿命(小时)",
        "# temperature_c,hours",
        '"Oven\ntemperature","Life\n(h)"',
        "Temperature,Life\n°C,h",
        "temperature_c,hours\n-,-",
        "Conditions,Results\nTemperature,Life",
        "Temperature test, life in hours\n\nBatch,12\nTemp,Life",
        "Temperatures,170,185,200,215\ntemp,life",
        "sep=,\ntemperature_c,hours",
    ],
)
def test_headers_in_peoples_own_words(times, header):
    assert times(f"{header}\n{ROWS}") == ANNEX_A


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " "),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n") + ",,\r\n,,\r\n",
        CLEAN.replace("\n", "\n\n"),
        f"```csv\n{CLEAN}```\n",
        CLEAN + "\nMeasured by A. Smith\n",
        CLEAN.replace("200,", "# oven 3 was replaced\n200,"),
        "Oven temp (°C)   Life (h)\n170   5600,0\n185   2600,0\n200   1500,0\n215    640,0",
        "| Temp | Life |\n|---|---|\n| 170 | 5600 |\n| 185 | 2600 |\n| 200 | 1500 |\n|215|640|",
        "Draht, Grad 2\nLos 3, Mai\nTemp;Zeit\n170,0;5600\n185,0;2600\n200,0;1500\n215,0;640",
        "temp,life\n170 °C,5600 h\n185 °C,2600 h\n200°C,1500h\n215 C,640 hrs",
        "Temp (°F),hours\n338,5600\n365,2600\n392,1500\n419,640",
        "Temp oF,hours\n338,5600\n365,2600\n392,1500\n419,640",
        "TEMP (OF),HOURS\n338,5600\n365,2600\n392,1500\n419,640",
        "Temp °F (oven),hours\n338,5600\n365,2600\n392,1500\n419,640",
        "Temp\tZeit\n170,0\t5.600,0\n185,0\t2.600,0\n200,0\t1.500,0\n215,0\t640,0",
        "hours,temp_k\n640,488.15\n1500,473.15\n2600,458.15\n5600,443.15",
        "Temperature (°C),170,185,200,215\nLife (h),5600,2600,1500,640",
        "170 °C,185 °C,200 °C,215 °C\n5600,2600,1500,640",
    ],
)
def test_layouts_of_text(times, text):
    assert times(text) == ANNEX_A


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("utf-8-sig", "Prüfung"),
        ("utf-16", "Prüfung"),
        ("utf-16-le", "Prüfung"),
        ("utf-16-be", "Prüfung"),
        ("utf-32", "Prüfung"),
        ("cp1252", "Prüfung"),
        ("cp850", "Prüfung"),
        ("mac_roman", "Prüfung"),
        ("cp1251", "Испытание провода"),
        ("gbk", "漆包线试验"),
        ("cp932", "エナメル線の試験"),
    ],
)
def test_the_degree_sign_survives_every_encoding(times, encoding, title):
    text = f"{title}\nTemp (°F),hours\n338,5600\n365,2600\n392,1500\n419,640"
    assert times(text.encode(encoding)) == ANNEX_A


def test_the_encoding_can_be_named(read):
    data = "temp,specimen,hours\n170,Жук,100\n170,Щит,200".encode("koi8-r")
    [group] = read(data, encoding="koi8-r").groups
    assert [specimen.name for specimen in group.specimens] == ["Жук", "Щит"]


@pytest.mark.parametrize(
    ("heading", "hours"),
    [("Life (days)", 48), ("weeks", 336), ("t/d", 48), ("Zeit [Wochen]", 336), ("time_d", 48)],
)
def test_days_and_weeks_become_hours(times, heading, hours):
    assert times(f"temp,{heading}\n170,2") == {170: hours}


def test_columns_worked_out_from_the_data_are_ignored(read):
    table = read("Date,Temp (°C),1/T (1/K),Hours,log hours\n2024-05-01,170,0.00226,5600,3.748")
    assert [(group.temperature_c, group.stated_hours) for group in table.groups] == [(170, 5600)]
    assert 'ignored columns "Date", "1/T (1/K)", "log hours"' in table.read_as


def test_the_result_says_how_the_file_was_read(read):
    data = "Temp [°F];Zeit [Tage];Ofen\n338;12,5;links\nGeprüft von Meier".encode("cp1252")
    assert read(data).read_as == (
        "Read as group times from Windows-1252 text with semicolons, decimal comma: "
        '"Temp [°F]" as temperature in °F, "Zeit [Tage]" as time in days; '
        'ignored column "Ofen"; skipped row 3.'
    )


@pytest.mark.parametrize("name", ["example-german-excel.csv", "example-unicode-text.txt"])
def test_the_example_as_spreadsheets_save_it(times, reference_data, name):
    assert times((reference_data / name).read_bytes()) == ANNEX_A


def test_the_motorettes_as_an_engineer_types_them(lives, examples, reference_data):
    wide = (reference_data / "motorettes-wide.csv").read_bytes()
    assert lives(wide) == lives((examples / "motorettes.csv").read_bytes())
