"""Files that the reader does not take, each with what it is and how to get a table out of it."""

import re

from covclust.core.errors import InputError

_SAVE = "Save the table as CSV or xlsx."
_BY_BYTES = {
    rb"%PDF": f"it is a PDF. {_SAVE}",
    rb"MATLAB \d\.\d MAT-file": "it is a MATLAB file. In MATLAB, export it with writetable(T, 'data.csv').",
    rb"RD[ABX][23]\n|[BX]\n[\0\2\3]\0\0[\0\2\3]|A\n[23]\n\d{6}\n": (
        "it is an R data file. In R, export it with write.csv(x, 'data.csv')."
    ),
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB|\*\*COMPRESSED\*\*": (
        "it is a SAS file. In SAS, export it with PROC EXPORT and DBMS=CSV."
    ),
    rb"\$FL[23]@": "it is an SPSS file. In SPSS, choose Save As and CSV.",
    rb"\x89HDF": "it is an HDF5 file. Export the table as CSV or Parquet from the program that wrote it.",
    rb"\x80[\2-\5][\x95c}\](]": "it is a Python pickle. In pandas, export it with to_parquet or to_csv.",
    rb"\x93NUMPY": "it is a NumPy file. Export it with numpy.savetxt.",
    rb"SQLite format 3": "it is an SQLite database. Export the table as CSV.",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar[\0 ][0 ]": (
        "it is a 7z, RAR, Zstandard or tar archive. Unpack it and name the file inside."
    ),
}
_BY_TEXT = {
    r"\s*\Z": "it is empty. Export or download it again.",
    r"\s*<(!doctype|!--|html|head|body|table|meta|div|style)": (
        f"it is a web page (HTML). If it is a log-in or error page, download the data again. {_SAVE}"
    ),
    r"\s*<\?xml": f"it is XML. {_SAVE}",
    r'\s*(\{\s*"|\[\s*[\[{])': f"it is JSON. {_SAVE}",
    r"version https://git-lfs": "it is a Git LFS pointer. Fetch the data with `git lfs pull`.",
}


def refuse_foreign_bytes(content: bytes) -> None:
    for start, complaint in _BY_BYTES.items():
        if re.match(start, content):
            raise InputError(complaint)


def refuse_foreign_text(text: str) -> None:
    for start, complaint in _BY_TEXT.items():
        if re.match(start, text, re.IGNORECASE):
            raise InputError(complaint)
