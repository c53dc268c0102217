"""What a reader of the paper study must know about its stand-in data.

These are recorded facts, not results of the run. Each is shown only if the file that it is about was used.
"""

from collections.abc import Collection

MSCI = "dff9f35e867ac0105534e0c6bfcbc7b579f00f8a0b1c7e4187c5721932040b34"
DATASTREAM = "9722ccd66b00b7874b6eac1dc13edc9cb9b30e9cfa5865a358dde7acbd820a9a"

#: The SHA-256 of the files that a caveat is about, and its text.
CAVEATS = [
    (
        {MSCI, DATASTREAM},
        "The defaults were chosen after about 170 tries of data sets and open choices, so agreement with "
        "the paper's Table 2 is weak evidence.",
    ),
    (
        {MSCI},
        "22 of the 47 stock series are price indices, without dividends. The paper used total returns.",
    ),
    (
        {DATASTREAM},
        "The CDS history is shorter. It starts in December 2007, not June 2005, and has 36 of the paper's "
        "42 markets.",
    ),
    (
        {MSCI},
        "On a second source of stock returns (Jensen, Kelly and Pedersen; the published jkp study) the "
        "paper's algorithms do not find development: they misclassify 47% and beat chance in 0 of 4 cells. "
        "Medoids misclassify 23% there.",
    ),
]


def caveats(checksums: Collection[str]) -> list[str]:
    return [text for files, text in CAVEATS if files.intersection(checksums)]
