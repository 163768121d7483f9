"""Each limit is named when it is passed, and an upload reaches nothing outside itself."""

import io
import json
import subprocess
import sys
import zipfile

import pytest

from core import limits, paths
from core.errors import InputError

CAP_BYTES = 500 * limits.MB


def corners(count):
    return [[i, i * i % 9973] for i in range(count)]


def scenario(site):
    return (
        f"turbines: 1\nturbine: v80-2mw\nwind: wr1\nsite:\n  min_spacing_diameters: 2\n  {site}\n"
    )


def expanding_zip():
    content = io.BytesIO()
    archive = zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("wind.csv", "w") as member:
        for _ in range(301):
            member.write(bytes(limits.MB))
    return content.getvalue()


ALIASES = "site: 1\nwind: 1\na0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)
ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
PAST_A_LIMIT = {
    "large.csv": (lambda: b"1,2\n" * (limits.FILE_BYTES // 4 + 1), "100 MB"),
    "expanding.zip": (expanding_zip, "300 MB"),
    "long.csv": (lambda: "ws,wd\n" + "7.5,270\n" * (limits.SERIES_ROWS + 1), "2,000,000"),
    "fine.geojson": (
        lambda: json.dumps({"type": "Polygon", "coordinates": [corners(200_002)]}),
        "200,000",
    ),
    "finer.geojson": (
        lambda: json.dumps({"type": "Polygon", "coordinates": [[[1, 2]] * 1_500_000]}),
        "200,000",
    ),
    "fine.kml": (
        lambda: (
            "<kml><Placemark><LineString><coordinates>"
            + "8.1,55.1 8.2,55.2 " * 150_000
            + "</coordinates></LineString></Placemark></kml>"
        ),
        "200,000",
    ),
    "fine.yaml": (lambda: scenario(f"areas: [{corners(200_001)}]"), "200,000"),
    "homes.csv": (
        lambda: "home,x,y\n" + "".join(f"H,{x},{y}\n" for x, y in corners(5001)),
        "5,000",
    ),
    "homes.yaml": (
        lambda: scenario(f"areas: [{corners(9)}]\n  homes: [{'{x_m: 1, y_m: 2}, ' * 50_000}]"),
        "5,000",
    ),
    "turbines.csv": (lambda: "x,y\n" + "".join(f"{x},{y}\n" for x, y in corners(501)), "500"),
    "deep.yaml": (lambda: "site: 1\nwind: " + "[" * 100_000 + "]" * 100_000, "50 levels"),
    "deep.json": (lambda: "[" * 100_000 + "]" * 100_000, "50 levels"),
    "deep.kml": (lambda: "<kml>" + "<Folder>" * 9999 + "</Folder>" * 9999 + "</kml>", "50 levels"),
    "aliases.yaml": (lambda: ALIASES, "2,000,000"),
    "entities.kml": (
        lambda: f'<!DOCTYPE kml [<!ENTITY e0 "ha">{ENTITIES}]><kml>&e10;</kml>',
        "2,000,000",
    ),
}

# One process tries them all, with no more room than the cap. Its address space is measured
# after the imports, which reserve much that they never touch.
UNDER_A_CAP = f"""
import json, pathlib, resource, sys, psutil
from core.errors import InputError
from core.formats import recognise
from core.formats.options.context import ReadContext
used = psutil.Process().memory_info()
resource.setrlimit(resource.RLIMIT_AS, (used.vms - used.rss + {CAP_BYTES},) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
said = {{}}
for path in pathlib.Path(sys.argv[1]).iterdir():
    try:
        said[path.name] = repr(recognise.read_path(path, ReadContext()).facts)
    except InputError as error:
        said[path.name] = str(error)
print(json.dumps(said))
"""


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("Only Linux enforces a cap on a process's memory")
    folder = tmp_path_factory.mktemp("limits")
    for name, (make, _) in PAST_A_LIMIT.items():
        content = make()
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    command = [sys.executable, "-c", UNDER_A_CAP, str(folder)]
    done = subprocess.run(command, cwd=paths.IMPORT_ROOT, capture_output=True, text=True)
    for path in folder.iterdir():
        path.unlink()
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_past_a_limit_the_refusal_names_it_within_the_memory_cap(refusals, name):
    assert "limit" in refusals[name]
    assert PAST_A_LIMIT[name][1] in refusals[name]


def test_exactly_at_a_limit_a_file_is_read(read):
    rows = "".join(f"{x},{y}\n" for x, y in corners(limits.TURBINES))
    assert read("x,y\n" + rows + "\n\n")["turbine_count"] == limits.TURBINES


@pytest.mark.parametrize(
    "pointer", ["wind: {path}", "wind: !include {path}", "wind: {{file: {climb}}}"]
)
def test_an_upload_cannot_name_a_file_on_the_server(read, zipped, tmp_path, pointer):
    path = tmp_path / "private.yaml"
    path.write_text("states: [{from_deg: 0, speed_ms: 9, share: 1}]")
    line = pointer.format(path=path.as_posix(), climb="../" * 20 + path.as_posix().lstrip("/"))
    text = scenario(f"areas: [{corners(9)}]").replace("wind: wr1", line)
    for content, name in ((text, "a.yaml"), (zipped({"in/a.yaml": text}), "a.zip")):
        with pytest.raises(InputError, match="which is not there"):
            read(content, name)


def test_a_projection_cannot_name_a_file(read, tmp_path):
    with pytest.raises(InputError, match="not one that Wakewise knows"):
        read("x,y\n0,0\n500,500", crs=f"+proj=utm +zone=32 +nadgrids={tmp_path / 'grid'}")


def test_files_that_name_each_other_are_refused(read, zipped):
    looped = {"a.yaml": "wind_farm: !include b.yaml", "b.yaml": "turbines: !include a.yaml"}
    with pytest.raises(InputError, match="includes itself"):
        read(zipped(looped), "a.zip")
    with pytest.raises(InputError, match="points to others"):
        read(zipped({"a.yaml": "site: {}\nwind: a.yaml"}), "a.zip")
