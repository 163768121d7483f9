format: 1
name: Gannet Bank (invented)
description: >-
  An invented offshore farm, in the lee of an older one that takes some of its wind. No such place
  exists.
turbines: 16
site:
  areas:
    - [[0, 0], [4200, -400], [5000, 2200], [3800, 4200], [600, 3800]]
  cell_size_m: 360
  min_spacing_diameters: 4
  other_turbines:
    - {name: Old Bank A1, x_m: -4400, y_m: -1200, turbine: nrel-5mw}
    - {name: Old Bank A2, x_m: -4250, y_m: -400, turbine: nrel-5mw}
    - {name: Old Bank A3, x_m: -4100, y_m: 400, turbine: nrel-5mw}
    - {name: Old Bank A4, x_m: -3950, y_m: 1200, turbine: nrel-5mw}
    - {name: Old Bank A5, x_m: -3800, y_m: 2000, turbine: nrel-5mw}
    - {name: Old Bank B1, x_m: -3600, y_m: -1200, turbine: nrel-5mw}
    - {name: Old Bank B2, x_m: -3450, y_m: -400, turbine: nrel-5mw}
    - {name: Old Bank B3, x_m: -3300, y_m: 400, turbine: nrel-5mw}
    - {name: Old Bank B4, x_m: -3150, y_m: 1200, turbine: nrel-5mw}
    - {name: Old Bank B5, x_m: -3000, y_m: 2000, turbine: nrel-5mw}
    - {name: Old Bank C1, x_m: -2800, y_m: -1200, turbine: nrel-5mw}
    - {name: Old Bank C2, x_m: -2650, y_m: -400, turbine: nrel-5mw}
    - {name: Old Bank C3, x_m: -2500, y_m: 400, turbine: nrel-5mw}
    - {name: Old Bank C4, x_m: -2350, y_m: 1200, turbine: nrel-5mw}
    - {name: Old Bank C5, x_m: -2200, y_m: 2000, turbine: nrel-5mw}
    - {name: Old Bank D1, x_m: -2000, y_m: -1200, turbine: nrel-5mw}
    - {name: Old Bank D2, x_m: -1850, y_m: -400, turbine: nrel-5mw}
    - {name: Old Bank D3, x_m: -1700, y_m: 400, turbine: nrel-5mw}
    - {name: Old Bank D4, x_m: -1550, y_m: 1200, turbine: nrel-5mw}
    - {name: Old Bank D5, x_m: -1400, y_m: 2000, turbine: nrel-5mw}
turbine: dtu-10mw
wind: horns-rev
wake: {model: turbopark, turbulence: 0.07}
costs:  # The offshore preset.
  build_cost_per_kw: 6163
  running_cost_per_kw_year: 87.5
  price_per_mwh: 150
  cable_cost_per_km: 1000000
