format: 1
name: Harrow Down (invented)
description: >-
  An invented site on five owners' farmland, between a village and scattered farms, with a wood
  and a lane to keep clear of. No such place exists.
turbines: 14
site:
  areas:
    - [[150, 450], [900, 100], [1750, 150], [2500, 350], [2750, 950], [2600, 1650], [2050, 2050],
       [1250, 2100], [500, 1850], [50, 1200]]
  exclusions:
    - name: Harrow Wood
      outline: [[550, 1050], [800, 900], [1050, 1000], [1080, 1280], [830, 1420], [590, 1320]]
    - name: Lane
      outline: [[1540, 0], [1600, 0], [1580, 1000], [1760, 2200], [1700, 2200], [1520, 1000]]
  parcels:
    - {name: Westfield Farm, access_cost: 150000,
       outline: [[150, 450], [900, 100], [950, 950], [50, 1200]]}
    - {name: Harrow Estate, access_cost: 200000,
       outline: [[50, 1200], [950, 950], [1550, 1000], [1700, 2072], [1250, 2100], [500, 1850]]}
    - {name: Church land, access_cost: 100000,
       outline: [[900, 100], [1567, 139], [1550, 1000], [950, 950]]}
    - {name: Brook Farm, access_cost: 150000,
       outline: [[1567, 139], [1750, 150], [2500, 350], [2750, 950], [1550, 1000]]}
    - {name: Parish common, access_cost: 250000,
       outline: [[1550, 1000], [2750, 950], [2600, 1650], [2050, 2050], [1700, 2072]]}
  edge_clearance_m: 56  # Half the rotor, so that no blade passes over the boundary.
  cell_size_m: 168
  min_spacing_diameters: 3
  latitude_deg: 53
  substation: [-250, 250]
  homes:
    - {name: Village green, x_m: 3250, y_m: 1650}
    - {name: Village school, x_m: 3150, y_m: 1900}
    - {name: Chapel Row, x_m: 3280, y_m: 1350}
    - {name: Orchard Close, x_m: 3500, y_m: 1750}
    - {name: North Lodge, x_m: 1150, y_m: 2950}
    - {name: Mill Cottage, x_m: -750, y_m: 1550}
    - {name: Ford House, x_m: 2350, y_m: -650}
  setback_m: 600
  noise_limit_db: 45
turbine: v112-3mw
wind: south-westerly
wake: {model: jensen, decay: 0.075}
costs: {rent_pct: 4}
