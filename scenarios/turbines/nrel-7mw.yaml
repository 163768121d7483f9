name: NREL 7 MW onshore
source: >-
  2020ATB_NREL_Reference_7MW_200 in NREL's turbine-models 0.2.2 (BSD 3-clause licence), at fewer
  speeds. No thrust is published: it is assumed to be 0.8 up to the best power coefficient, and
  then to fall with that as in momentum theory. The sound power is a round figure assumed for a
  turbine of this size.
diameter_m: 200
hub_height_m: 175
sound_power_db: 108
curve:
  speed_ms:
    [3, 3.25, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 8.5, 9, 9.5, 9.75, 10, 10.5, 11, 11.5, 12,
     12.5, 13, 13.5, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 24.75]
  power_kw:
    [0, 168, 235, 400, 612, 877, 1200, 1588, 2047, 2581, 3198, 3902, 4701, 5598, 6602, 7000,
     7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000, 7000,
     7000, 7000, 7000, 7000, 7000]
  ct:
    [0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.765, 0.668,
     0.542, 0.455, 0.388, 0.336, 0.293, 0.257, 0.228, 0.203, 0.163, 0.133, 0.11, 0.092, 0.078,
     0.067, 0.058, 0.05, 0.044, 0.038, 0.035]
