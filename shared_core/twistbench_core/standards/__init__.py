"""The arithmetic and rules of IEC 60216-8, IEC 60216-5 and IEEE 98.

The box never imports this package. Quantiles of distributions are passed in by the host.
"""

KELVIN_OFFSET = 273.15
