"""What the box has learnt from a reference meter and from its own empty fixture."""

from ..boards import wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from twistbench_core.events import Event

LOW_VOLTS, HIGH_VOLTS, CURRENT = range(3)
UNITY_PPM = 1_000_000
VALID_DAYS = 365

_NOMINAL = (
    wiring.LOW_RANGE_VOLTS_PER_CODE,
    wiring.HIGH_RANGE_VOLTS_PER_CODE,
    wiring.MICROAMPS_PER_CODE,
)


class Calibration:
    """From the latest `calibrate` event; without one, the schematic's values."""

    def __init__(self, event: "Event | None") -> None:
        self.utc: int = event["utc"] if event else 0
        self.gains_ppm: list[int] = event["gains_ppm"] if event else [UNITY_PPM] * len(_NOMINAL)
        self.empty_femtofarads: list[int] = (
            event["empty_femtofarads"]
            if event
            else [wiring.EMPTY_PICOFARADS * 1000] * wiring.POSITIONS
        )

    def per_code(self, channel: int) -> float:
        return _NOMINAL[channel] * self.gains_ppm[channel] / UNITY_PPM

    def is_due(self, now_utc: int) -> bool:
        return now_utc >= self.utc + VALID_DAYS * 86400
