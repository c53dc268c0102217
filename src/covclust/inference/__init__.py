"""The statistics: arrays in, arrays or small named results out.

Like `core`, this layer knows no config, markets or files. A study's checks and the public functions share it.
Time runs down the rows, a gap is NaN, and labels and groups are integer codes from 0.
"""
