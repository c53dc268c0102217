"""Polynomials in `inference.coordinates`. scripts/hurst_tables.py writes this file."""

#: The root mean square error of the angle, times the root of the evidence.
ERROR = [
    [2.7856, -8.2701, 6.4473],
    [-16.4569, 63.9215, -52.7642],
    [40.4984, -164.4425, 142.0868],
    [-41.4071, 169.7168, -150.236],
    [14.9475, -60.7597, 54.3375],
]
#: The mean of `inference.spread` when H is constant.
SPREAD_MEAN = [
    [0.9693, -0.4088, -2.2854],
    [-3.2573, 12.7519, -6.8513],
    [9.0256, -41.8506, 33.9183],
    [-10.4015, 49.913, -45.4879],
    [4.146, -19.6849, 18.7409],
]
#: Its standard deviation.
SPREAD_SD = [
    [0.0842, 0.0489, 0.5646],
    [-0.4206, 4.1367, -9.0319],
    [1.0851, -10.3511, 20.6409],
    [-1.3162, 11.0024, -20.1489],
    [0.5612, -4.1063, 6.9938],
]
#: The correlation between the estimates at a horizon and at its double.
CORRELATION = [
    [0.4304, -0.8346, 0.0252],
    [-1.5788, 14.7572, -14.0376],
    [6.5394, -46.3263, 48.6865],
    [-8.4782, 53.9265, -58.5347],
    [3.6381, -20.9677, 22.9347],
]
