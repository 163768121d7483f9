format: 1
name: Harrow Down (invented)
description: >-
  An invented site on five owners' farmland, between a village and scattered farms, with a wood
  and a lane to keep clear of. No such place exists.
turbines: 16
site:
  areas:
    - [[120, 360], [720, 80], [1400, 120], [2000, 280], [2200, 760], [2080, 1320], [1640, 1640],
       [1000, 1680], [400, 1480], [40, 960]]
  exclusions:
    - name: Harrow Wood
      outline: [[440, 840], [640, 720], [840, 800], [864, 1024], [664, 1136], [472, 1056]]
    # The lane.
    - outline: [[1232, 0], [1280, 0], [1264, 800], [1408, 1760], [1360, 1760], [1216, 800]]
  parcels:
    - {name: Westfield Farm, access_cost: 150000,
       outline: [[120, 360], [720, 80], [760, 760], [40, 960]]}
    - {name: Harrow Estate, access_cost: 200000,
       outline: [[40, 960], [760, 760], [1240, 800], [1360, 1658], [1000, 1680], [400, 1480]]}
    - {name: Church land, access_cost: 100000,
       outline: [[720, 80], [1254, 111], [1240, 800], [760, 760]]}
    - {name: Brook Farm, access_cost: 150000,
       outline: [[1254, 111], [1400, 120], [2000, 280], [2200, 760], [1240, 800]]}
    - {name: Parish common, access_cost: 250000,
       outline: [[1240, 800], [2200, 760], [2080, 1320], [1640, 1640], [1360, 1658]]}
  edge_clearance_m: 56  # Half the rotor, so that no blade passes over the boundary.
  cell_size_m: 112
  min_spacing_diameters: 3
  latitude_deg: 53
  substation: [50, 50]
  homes:
    - {name: Village green, x_m: 2650, y_m: 1550}
    - {name: Village school, x_m: 2350, y_m: 2000}
    - {name: Chapel Row, x_m: 2900, y_m: 1250}
    - {name: Orchard Close, x_m: 3050, y_m: 1850}
    - {name: North Lodge, x_m: -600, y_m: 2050}
    - {name: Mill Cottage, x_m: -1050, y_m: 700}
    - {name: Ford House, x_m: 2900, y_m: -300}
  setback_m: 600
  noise_limit_db: 45
turbine: v112-3mw
wind: south-westerly
wake: {model: jensen, decay: 0.075}
costs: {price_per_mwh: 75, rent_pct: 4}
