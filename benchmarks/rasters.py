"""How long the largest GeoTIFF takes to read, and in how much memory; and a larger one to refuse.

python -m benchmarks.rasters [--quick]

Each figure is for a whole command, from the start of Python."""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from PIL import Image

from core import limits, paths

CELL_M, WEST, NORTH = 10, 480_000, 6_000_000
# The site is in the file's own projection, or in the next zone, which needs it reprojected.
_SCENARIO = """
turbines: 10
site: {{areas: [{{centre: [{x}, {y}], radius_m: 1500}}], crs: "{crs}", min_spacing_diameters: 3,
  terrain: ground.tif}}
turbine: v80-2mw
wind: wr1
wake: {{model: jensen, decay: 0.075}}
"""


def write_hills(path: Path, side: int, compression: str, strip_bytes: int) -> None:
    """Rolling ground in 32-bit cells, with a little roughness so that it packs as real ones do."""
    steps = np.arange(side, dtype=np.float32)
    heights = 300 + 80 * np.sin(steps / 170)[:, None] * np.cos(steps / 230)
    heights += np.random.default_rng(0).integers(0, 16, heights.shape, np.uint8) / np.float32(16)
    tags = {
        317: 3,
        33550: (float(CELL_M), float(CELL_M), 0.0),
        33922: (0.0, 0.0, 0.0, float(WEST), float(NORTH), 0.0),
        34735: (1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 25832),
    }
    picture = Image.fromarray(np.round(heights * 64) / 64)
    picture.save(path, compression=compression, tiffinfo=tags, strip_size=strip_bytes)


def measure(path: Path, status: int) -> str:
    """The seconds and peak megabytes of `wakewise inspect`, as cells of a table."""
    began, peak = time.monotonic(), 0
    command = [sys.executable, "-m", "core.cli", "inspect", str(path), "--json"]
    process = psutil.Popen(
        command, cwd=paths.IMPORT_ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.005)
    seconds, said = time.monotonic() - began, process.communicate()[1].decode()
    if process.returncode != status or (status and "limit" not in said):
        raise SystemExit(f"{path.name} gave status {process.returncode}: {said}")
    return f"{seconds:.1f} | {peak / limits.MB:.0f}"


def main() -> None:
    from core.formats.maps.common import projection

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="Only the first kind of file.")
    kinds = [
        ("Deflate", "tiff_adobe_deflate", 65_536),
        ("LZW", "tiff_lzw", 65_536),
        ("Deflate, one strip", "tiff_adobe_deflate", 2**30),
    ][: 1 if parser.parse_args().quick else None]
    side = math.isqrt(limits.GRID_FILE_CELLS)
    middle = [[WEST + side * CELL_M / 2, NORTH - side * CELL_M / 2]]
    print("| File | MB | Read for | Seconds | Peak MB |\n| --- | ---: | --- | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        path, scenario = Path(folder) / "ground.tif", Path(folder) / "site.yaml"
        for name, compression, strip_bytes in kinds:
            write_hills(path, side, compression, strip_bytes)
            row = f"| {name} | {path.stat().st_size / limits.MB:.0f} |"
            print(f"{row} `inspect` | {measure(path, 0)} |", flush=True)
            for crs, what in (("EPSG:25832", "A site"), ("EPSG:25831", "A site, reprojected")):
                x, y = projection.transform(middle, "EPSG:25832", crs)[0]
                scenario.write_text(_SCENARIO.format(x=x, y=y, crs=crs), encoding="utf-8")
                print(f"{row} {what} | {measure(scenario, 0)} |", flush=True)
        write_hills(path, side + 1, *kinds[0][1:])
        size_mb = path.stat().st_size / limits.MB
        print(f"| One row and column more | {size_mb:.0f} | Refused | {measure(path, 2)} |")


if __name__ == "__main__":
    main()
