"""A resource grid and a boundary, from the upload to the layout."""

import json

import numpy as np

from tests.browser.test_data import TURBINES_DRAWN

RING = [[262900, 6504750], [264750, 6504750], [264750, 6506600], [262900, 6506600]]


def test_turbines_stand_on_the_ridge_of_parque_ficticio(app, samples):
    grid = (samples / "grids/parque-ficticio-70m.wrg").read_bytes()
    boundary = json.dumps({"type": "Polygon", "coordinates": [[*RING, RING[0]]]}).encode()
    scenario = (
        "turbines: 5\nturbine: v80-2mw\nwind: wr1\nwake: {model: jensen, decay: 0.075}\n"
        "site: {areas: [{centre: [0, 0], radius_m: 900}], min_spacing_diameters: 3}"
    )
    files = {"five.yaml": scenario.encode(), "hills.wrg": grid, "boundary.geojson": boundary}
    app.open("/data")
    app.page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
    )
    app.expect_text("A grid of wind roses at 70 m")
    app.expect_text("The site on the grid")
    app.settle()
    app.click("Use these files")
    app.expect_text("Every page now uses your data. 5 turbines make")
    app.go("Explore")
    app.settle()
    layout = np.array(app.page.evaluate(TURBINES_DRAWN))

    # x, y and the power density of each point, which the reader does not use.
    nodes = np.loadtxt(grid.decode().splitlines()[1:], usecols=(1, 2, 7))
    nearest = np.linalg.norm(layout[:, None] - nodes[:, :2], axis=2).argmin(axis=1)
    assert len(layout) == 5
    assert nodes[nearest, 2].min() > np.quantile(nodes[:, 2], 0.7)
