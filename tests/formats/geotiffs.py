"""Writes GeoTIFFs by the format's specification, in the layouts that Pillow cannot write."""

import struct
import zlib

import numpy as np

_FORMS = {"H": 3, "I": 4, "d": 12}


def geotiff(
    values, corner=(500_000, 6_000_000), cell=100, keys=None, tile=None, predictor=1, tags=None
):
    """values[row, column, band] or [row, column], with `corner` to the north-west."""
    values = values.reshape(*values.shape[:2], -1)
    rows, columns, bands = values.shape
    order = ">" if values.dtype.byteorder == ">" else "<"
    if tile:
        padded = np.zeros((rows + tile, columns + tile, bands), values.dtype)
        padded[:rows, :columns] = values
        corners = [(r, c) for r in range(0, rows, tile) for c in range(0, columns, tile)]
        blocks = [padded[r : r + tile, c : c + tile] for r, c in corners]
    else:
        blocks = [values[r : r + 7] for r in range(0, rows, 7)]
    packed = [zlib.compress(_predicted(block, predictor, order)) for block in blocks]
    sizes = list(map(len, packed))
    starts = (8 + np.cumsum([0, *sizes[:-1]])).tolist()
    keys = {1024: 1, 3072: 25832} if keys is None else keys
    directory = [1, 1, 0, len(keys), *(n for k in sorted(keys) for n in (k, 0, 1, keys[k]))]
    every = {
        256: ("I", [columns]),
        257: ("I", [rows]),
        258: ("H", [8 * values.itemsize] * bands),
        259: ("H", [8]),
        262: ("H", [1]),
        277: ("H", [bands]),
        317: ("H", [predictor]),
        339: ("H", ["uif".index(values.dtype.kind) + 1] * bands),
        33550: ("d", [cell, cell, 0]),
        33922: ("d", [0, 0, 0, *corner, 0]),
        34735: ("H", directory),
    }
    if tile:
        every |= {322: ("I", [tile]), 323: ("I", [tile]), 324: ("I", starts), 325: ("I", sizes)}
    else:
        every |= {278: ("I", [7]), 273: ("I", starts), 279: ("I", sizes)}
    body, entries = b"".join(packed), []
    for tag, given in sorted((every | (tags or {})).items()):
        if isinstance(given, str):
            form, count, data = 2, len(given) + 1, given.encode() + b"\0"
        else:
            form, count = _FORMS[given[0]], len(given[1])
            data = struct.pack(f"{order}{count}{given[0]}", *given[1])
        if len(data) > 4:
            body, data = body + data, struct.pack(f"{order}I", 8 + len(body))
        entries.append(struct.pack(f"{order}HHI", tag, form, count) + data.ljust(4, b"\0"))
    head = (b"MM" if order == ">" else b"II") + struct.pack(f"{order}HI", 42, 8 + len(body))
    return head + body + struct.pack(f"{order}H", len(entries)) + b"".join(entries) + bytes(4)


def _predicted(block, predictor, order):
    if predictor == 2:
        whole = block.view(f"{order}u{block.itemsize}")
        block = np.diff(whole, axis=1, prepend=0 * whole[:, :1]).astype(whole.dtype)
    if predictor == 3:
        big = block.astype(block.dtype.newbyteorder(">")).view("u1")
        planes = big.reshape(len(block), -1, block.itemsize).transpose(0, 2, 1)
        planes = planes.reshape(len(block), -1, block.shape[2])
        block = np.diff(planes, axis=1, prepend=0 * planes[:, :1])
    return block.tobytes()
