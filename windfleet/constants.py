"""Unit conversions, physical constants and the array types that the library shares."""

from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Times = NDArray[np.datetime64]

METRES_PER_NM = 1852.0
MS_PER_KN = METRES_PER_NM / 3600.0
EARTH_RADIUS_M = 6_371_008.8  # mean radius of WGS 84
EARTH_RADIUS_NM = EARTH_RADIUS_M / METRES_PER_NM
HOURS_PER_YEAR = 8766.0  # 365.25 days

GRAVITY_MS2 = 9.81
# Sea water at 15 degrees C, as in the worked example of Holtrop and Mennen (1982).
WATER_DENSITY_KG_M3 = 1025.0
WATER_VISCOSITY_M2_S = 1.1883e-6
# International Standard Atmosphere at sea level.
AIR_DENSITY_KG_M3 = 1.225

REFERENCE_HEIGHT_M = 10.0  # above the sea, at which a true wind is given
MS_AT_FORCE_1 = 0.836  # the Beaufort scale is this times the force to the power 1.5
WAVE_M_PER_MS2 = 0.0214  # wave height of a fully developed sea (Pierson and Moskowitz 1964)

Z90 = NormalDist().inv_cdf(0.9)  # standard deviations from the median to the 90th percentile
