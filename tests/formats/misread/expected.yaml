# Files that are easy to misread, by kind of trap, with what is right. Each was written for this
# collection, in the shape of a real file or a public bug report.
#
# `run` defaults to `inspect FILE`. `right` is what its JSON must hold (0.3 %); `says` are words, one
# of which must be among the notes. With `may_ask`, exit status 2 is as good, if the sentence has one
# of those words; with `may_ask` alone, only that will do. `with` is the LAYOUT, and `options` follow
# it. `homes_named` are the names when the file is a scenario's `homes`. A name under `samples/` is
# in the folder that WAKEWISE_SAMPLES names.

units and heights that stand somewhere other than the column's name:
  canada_tens.csv: {why: directions are in tens of degrees, right: {prevailing_from_deg: 240, mean_speed_ms: 4.0104}}
  irish_hourly.csv: {why: the knots are in the legend above, right: {mean_speed_ms: 4.0298}}
  logger_height_feet.csv: {why: English units mean feet, right: {height_m: 20.1, mean_speed_ms: 4.015}}
  meteostat_hourly.csv: {why: this publisher's columns are km/h, right: {mean_speed_ms: 3.3455}, may_ask: [unit]}
  variable_990.txt: {why: 990 is a light and variable wind, right: {mean_speed_ms: 4.75}}
  from_to_rose.yaml: {run: evaluate, why: a sector's middle is between its two ends, right: {wake_loss_pct: 2.9524}}
  shear_unsaid.yaml: {why: a wind at 10 m is raised to the hub, says: [shear]}

one of several, chosen or merged in silence:
  om_hourly_daily.csv: {why: the daily table is not more hours, right: {mean_speed_ms: 4.0146, rows_used: 48}}
  farm_workbook.xlsx: {why: the first sheet is the boundary, right: {turbine_count: 10}, may_ask: [sheet]}
  two_turbines.csv: {why: each row is a turbine's curve, may_ask: [Alpha 2000]}
  lease_areas.geojson: {why: a separate third field is more land, right: {area_km2: 3.0}}
  neighbouring_wind_farm.geojson: {why: the points are turbines, right: {turbine_count: 3}, may_ask: [turbine]}
  series_sdspeed.csv: {why: the standard deviation is not the speed, right: {mean_speed_ms: 7.0}}
  curve_two_densities.csv: {why: power and thrust are for the same air density, right: {ct_at_8ms: 0.8}}
  series_repeated_day.csv: {why: a day is pasted in twice, says: [repeat, duplicate, twice]}
  rose_calm_column.csv: {why: calms have no direction, right: {prevailing_from_deg: 240}}
  wkt_points.csv: {why: hub and rotor sizes are not the coordinates, right: {min_spacing_m: 516.6}}

a result that no turbine or wind could give:
  cp_called_power.csv: {why: the column called power is Cp, may_ask: [Cp, coefficient, diameter]}
  swapped_ak.tsv: {why: A and k are swapped, right: {mean_speed_ms: 6.821}, may_ask: [swap]}
  short_curve.yaml: {run: evaluate, why: the table ends at rated speed and the turbine does not,
    right: {power_kw: 906.4}, may_ask: [cut-out]}
  uk.yaml: {run: evaluate, with: bng_layout.csv, why: the layout is in another coordinate system,
    right: {violations: []}, may_ask: [crs, projection, coordinate]}

coordinates that are not what they seem:
  south_west_site.yaml: {run: evaluate, with: layout_west_suffix.csv, why: W is west, right: {wake_loss_pct: 16.62}}
  boundary_degrees_n.csv: {options: [--kind, site], why: the column with N is the latitude, right: {area_km2: 2.137}}
  layout_split_minutes.csv: {why: minutes and seconds have columns of their own, right: {min_spacing_m: 546.4}}
  crs_feet.yaml: {why: the projection is in feet, right: {area_km2: 4.18}}
  crs_beside_file.yaml: {why: the projection is in feet, right: {area_km2: 4.18}}

content dropped without a word:
  windio_exclusion_zones.yaml: {why: exclusion zones limit the land, right: {net_area_km2: 3.6}}
  windio_ellipse.yaml: {why: the spacing is an ellipse, says: [ellip, major]}
  windio_linear.yaml: {why: the superposition is linear, says: [linear]}
  windio_farm_list.yaml: {why: the farm is in a list, right: {turbine_count: 5}}
  samples/cases/iea740-windio/ROWP_Irregular_System.yaml: {why: it names Jensen's wakes, says: [jensen]}
  models.kml: {why: models are turbines too, right: {turbine_count: 3}}
  drawn_line.geojson: {why: the line closes on itself and runs on, right: {area_km2: 1.0}}
  cutout_22.5.wtg: {why: the cut-out speed is between two points, says: ["22.5"]}
  homes_cpg_CP1250.zip: {why: the .cpg file names the code page, homes_named: [Łęczna, Świdnik]}

a known format, refused for the wrong reason:
  weather.epw: {right: {mean_speed_ms: 6.0}, may_ask: [EPW, EnergyPlus]}
  remarks.pow: {right: {rated_power_kw: 900}, may_ask: [WAsP]}
  rose_comma_header.txt: {options: [--column, share=3], why: commas part the header and spaces the rows,
    right: {mean_speed_ms: 6.9, prevailing_from_deg: 240}}
