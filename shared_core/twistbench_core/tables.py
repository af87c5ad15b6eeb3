"""The look-up tables of IEC 60172:2015.

A row runs from over the previous row's limit up to and including its own.
"""

ENAMELLED_ROUND = "enamelled-round"
TAPE_WRAPPED = "tape-wrapped"
RECTANGULAR = "rectangular"
WIRES = (ENAMELLED_ROUND, TAPE_WRAPPED, RECTANGULAR)

# Clause 5: diameter (µm), force (N), twists.
_TWISTING = (
    (250, 0.85, 33),
    (350, 1.7, 23),
    (500, 3.4, 16),
    (750, 7.0, 12),
    (1050, 13.5, 8),
    (1500, 27.0, 6),
    (2150, 54.0, 4),
    (3500, 108.0, 3),
)
_THINNEST_UM = 224
_THICKEST_UM = 2650

# Tables 2 and 4: build (µm), proof voltage (V rms).
_ROUND_VOLTS = ((24, 300), (35, 400), (50, 500), (70, 700), (90, 1000), (130, 1200))
_TIED_VOLTS = (
    (50, 300),
    (65, 375),
    (80, 450),
    (90, 550),
    (100, 650),
    (115, 700),
    (130, 750),
    (140, 800),
    (150, 850),
)
_TIED_BUILD_OVER_UM = 35
_TIED_SCREENING_VOLTS = 1000

# Table 3: a band of estimated TI, and the temperature (°C) whose cycle lasts one day.
_BANDS = (
    (105, 109, 190),
    (120, 130, 210),
    (150, 159, 220),
    (180, 189, 260),
    (200, 209, 280),
    (220, 239, 300),
    (240, 249, 320),
)
_CYCLE_DAYS = (1, 2, 4, 7, 14, 28, 49)
STEP_K = 10
TABLE_SPAN_K = STEP_K * (len(_CYCLE_DAYS) - 1)


class OutsideTableError(ValueError):
    """The standard has no row for this; the message names the limit."""


def twisting(diameter_um: float) -> tuple[float, int]:
    """Force in newtons and number of twists for enamelled round wire."""
    if not _THINNEST_UM <= diameter_um <= _THICKEST_UM:
        raise OutsideTableError(
            f"A diameter of {diameter_um / 1000:g} mm is outside IEC 60172, which covers "
            f"enamelled round wire from {_THINNEST_UM / 1000:g} to {_THICKEST_UM / 1000:g} mm."
        )
    return next((force_n, twists) for limit, force_n, twists in _TWISTING if diameter_um <= limit)


def proof_volts(wire: str, build_um: float) -> int:
    is_round = wire == ENAMELLED_ROUND
    rows = _ROUND_VOLTS if is_round else _TIED_VOLTS
    over_um = 0 if is_round else _TIED_BUILD_OVER_UM
    if not over_um < build_um <= rows[-1][0]:
        raise OutsideTableError(
            f"A build of {build_um / 1000:g} mm is outside Table {2 if is_round else 4} of "
            f"IEC 60172, which covers {wire} wire over {over_um / 1000:g} mm "
            f"and up to {rows[-1][0] / 1000:.3f} mm."
        )
    return next(volts for limit, volts in rows if build_um <= limit)


def screening_volts(wire: str, proof: int) -> int:
    """Clause 5: recommended for twisted pairs, required for tied pairs."""
    return 3 * proof if wire == ENAMELLED_ROUND else _TIED_SCREENING_VOLTS


def is_in_a_band(estimated_ti: int) -> bool:
    return any(low <= estimated_ti <= high for low, high, _ in _BANDS)


def one_day_temperature_c(estimated_ti: int) -> int:
    """Between two bands, interpolate from edge to edge and round to the table's step."""
    if not _BANDS[0][0] <= estimated_ti <= _BANDS[-1][1]:
        raise OutsideTableError(
            f"Class {estimated_ti} is outside Table 3 of IEC 60172, "
            f"which covers an estimated TI from {_BANDS[0][0]} to {_BANDS[-1][1]}."
        )
    row = next(row for row, band in enumerate(_BANDS) if estimated_ti <= band[1])
    low, _, one_day_c = _BANDS[row]
    if estimated_ti >= low:
        return one_day_c
    _, edge, edge_c = _BANDS[row - 1]
    between_c = edge_c + (one_day_c - edge_c) * (estimated_ti - edge) / (low - edge)
    return int(between_c / STEP_K + 0.5) * STEP_K


def cycle_days(estimated_ti: int, temperature_c: int) -> int:
    """Between two rows, interpolate the logarithm and round to whole days."""
    one_day_c = one_day_temperature_c(estimated_ti)
    if not one_day_c - TABLE_SPAN_K <= temperature_c <= one_day_c:
        raise OutsideTableError(
            f"{temperature_c} °C is outside Table 3 of IEC 60172, which gives cycles for class "
            f"{estimated_ti} from {one_day_c - TABLE_SPAN_K} to {one_day_c} °C."
        )
    row, kelvins = divmod(one_day_c - temperature_c, STEP_K)
    if not kelvins:
        return _CYCLE_DAYS[row]
    ratio = _CYCLE_DAYS[row + 1] / _CYCLE_DAYS[row]
    return int(_CYCLE_DAYS[row] * ratio ** (kelvins / STEP_K) + 0.5)
