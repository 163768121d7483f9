# The shortest trees known, from OptiWindNet 0.3.2 and a CP-SAT model. Metres. `capacity` is
# turbines on one feeder, and a layout that is a name is that built-in scenario's.
ten:
  layout: [[1020, 1430], [290, 1420], [620, 630], [1660, 610], [1100, 40], [660, 1180], [1920, 1090],
    [80, 790], [1370, 1180], [380, 120]]
  substation: [-300, 705]
  capacity: 3
  spanning_tree_m: 5204.8
  best_m: 7026.6
  proven: true
sixteen:
  layout: [[780, 600], [2440, 180], [1800, 1460], [560, 110], [820, 1310], [1690, 300], [1300, 1340],
    [2900, 1370], [1170, 370], [950, 1850], [1930, 810], [2590, 880], [60, 1670], [300, 900],
    [1510, 1870], [2250, 1150]]
  substation: [1505, 1015]
  capacity: 5
  spanning_tree_m: 8556.5
  best_m: 8773.7
  proven: true
twenty_four:
  layout: [[340, 590], [3210, 1460], [380, 1080], [1920, 400], [2940, 280], [1560, 1290], [2950, 2390],
    [1140, 1620], [2780, 730], [10, 2430], [1190, 780], [1890, 1930], [120, 1770], [1500, 230],
    [3510, 260], [3400, 980], [2250, 1000], [720, 1870], [3860, 1560], [2430, 2430], [3150, 1970],
    [2360, 1670], [2680, 1310], [3790, 2110]]
  substation: [2005, -400]
  capacity: 6
  spanning_tree_m: 13695.3
  best_m: 16415.0
  proven: true
horns_rev_8:
  layout: horns-rev
  substation: [428951, 6151997]
  capacity: 8
  spanning_tree_m: 44786.2
  best_m: 59632.3
  proven: false
horns_rev_16:
  layout: horns-rev
  substation: [428951, 6151997]
  capacity: 16
  spanning_tree_m: 44786.2
  best_m: 47734.6
  proven: true
