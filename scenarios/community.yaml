format: 1
name: Larkfield Common (invented)
description: >-
  An invented community wind farm on farmland, with a wood and a road to keep clear of, and
  homes all round. No such place exists.
turbines: 12
site:
  areas:
    - [[250, 500], [1100, 150], [2050, 300], [2900, 100], [3500, 650], [3350, 1400], [3650, 2050],
       [3000, 2650], [2150, 2450], [1450, 2800], [650, 2500], [450, 1750], [0, 1250]]
  exclusions:
    - name: Wood
      outline: [[950, 1450], [1300, 1250], [1650, 1400], [1750, 1800], [1450, 2100], [1050, 1950]]
    - name: Road
      outline: [[1750, -200], [2000, -200], [2150, 900], [2550, 1700], [2650, 2950], [2400, 2950],
                [2310, 1770], [1910, 970]]
  cell_size_m: 168  # Half the spacing. Finer cells gain next to nothing here, and widen the proven gap.
  min_spacing_diameters: 3
  homes:
    - {name: Mill Farm, x_m: -450, y_m: 500}
    - {name: West Lodge, x_m: -150, y_m: 2250}
    - {name: North Cottages, x_m: 1950, y_m: 3250}
    - {name: Hill House, x_m: 4150, y_m: 2550}
    - {name: Village edge, x_m: 4050, y_m: 1100}
    - {name: Village school, x_m: 4350, y_m: 850}
    - {name: Crossroads Inn, x_m: 1800, y_m: -400}
  latitude_deg: 54
  setback_m: 700
  noise_limit_db: 43
turbine: v112-3mw
wind: south-westerly
wake: {model: jensen, decay: 0.075}
