import io
import zipfile

import pytest

from core.formats import recognise
from core.formats.files.source import Source
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext


class Read:
    """What `inspect` would say of a file with this content, which need not be on disk."""

    def __init__(self, content, name="data.csv", near=None, **choices):
        self.context = ReadContext(Choices.from_dict(choices), near=near)
        data = content.encode() if isinstance(content, str) else content
        self.parsed = recognise.read(Source(name, data), self.context)
        self.notes = " ".join(self.context.notes)

    def __getitem__(self, key):
        return self.parsed.facts[key]


def _zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def _shapefile(name, shapes, epsg=None):
    """The files of one layer. A shape is a point, or a list of clockwise rings."""
    import pyproj
    import shapefile

    streams = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**streams) as writer:
        writer.field("NAME", "C")
        for index, shape in enumerate(shapes):
            writer.point(*shape) if isinstance(shape, tuple) else writer.poly(shape)
            writer.record(f"Łąka {index + 1}")
    files = {f"{name}.{suffix}": stream.getvalue() for suffix, stream in streams.items()}
    if epsg:
        files[f"{name}.prj"] = pyproj.CRS.from_epsg(epsg).to_wkt("WKT1_ESRI").encode()
    return files


@pytest.fixture(scope="session")
def read():
    return Read


@pytest.fixture(scope="session")
def zipped():
    return _zipped


@pytest.fixture(scope="session")
def layer_files():
    return _shapefile
