name: NREL 4 MW onshore
source: >-
  2020ATB_NREL_Reference_4MW_150 in NREL's turbine-models 0.2.2 (BSD 3-clause licence), at fewer
  speeds. No thrust is published: it is assumed to be 0.8 up to the best power coefficient, and
  then to fall with that as in momentum theory. The sound power is a round figure assumed for a
  turbine of this size.
diameter_m: 150
hub_height_m: 110
sound_power_db: 106
curve:
  speed_ms:
    [3, 3.25, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 8.5, 9, 9.5, 9.75, 10, 10.5, 11, 11.5, 12,
     12.5, 13, 13.5, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 24.75]
  power_kw:
    [0, 94, 132, 225, 344, 494, 676, 895, 1153, 1455, 1802, 2200, 2650, 3156, 3722, 4000, 4000,
     4000, 4000, 4000, 4000, 4000, 4000, 4000, 4000, 4000, 4000, 4000, 4000, 4000, 4000, 4000,
     4000, 4000, 4000, 4000]
  ct:
    [0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.788, 0.682,
     0.552, 0.462, 0.394, 0.341, 0.297, 0.261, 0.231, 0.206, 0.165, 0.135, 0.112, 0.094, 0.079,
     0.068, 0.058, 0.051, 0.044, 0.039, 0.036]
