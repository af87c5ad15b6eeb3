"""The one pin map and set of scale factors, shared by firmware, bench, decks and sheets."""

# Each input is biased to the middle of a 12-bit converter.
ADC_CODES = 4096
ADC_ZERO = 2048

# One range cannot both reach 3600 V and show the crest factor at 300 V above the noise.
LOW_RANGE_TOP_VOLTS = 650
LOW_RANGE_VOLTS_PER_CODE = 0.5
HIGH_RANGE_VOLTS_PER_CODE = 2.8
MICROAMPS_PER_CODE = 10.0

# Transformer, limiting resistor and shunt together.
SOURCE_OHMS = 5000

REED_SETTLE_MS = 10
CONTACTOR_SETTLE_MS = 50
HEARTBEAT_TIMEOUT_MS = 100
