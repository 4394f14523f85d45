name: cost239
description: The densely meshed European core of the COST 239 action.
credit: >-
  From XLRON (MIT), with every length halved. The city names are model-labelled, going by the coordinates.
nodes:
  - { id: 0, name: London, lat: 51.5, lon: -0.12 }
  - { id: 1, name: Paris, lat: 48.85, lon: 2.35 }
  - { id: 2, name: Brussels, lat: 50.85, lon: 4.35 }
  - { id: 3, name: Amsterdam, lat: 52.37, lon: 4.89 }
  - { id: 4, name: Luxembourg, lat: 49.61, lon: 6.13 }
  - { id: 5, name: Zurich, lat: 47.37, lon: 8.54 }
  - { id: 6, name: Milan, lat: 45.46, lon: 9.18 }
  - { id: 7, name: Copenhagen, lat: 55.67, lon: 12.56 }
  - { id: 8, name: Berlin, lat: 52.52, lon: 13.41 }
  - { id: 9, name: Prague, lat: 50.08, lon: 14.43 }
  - { id: 10, name: Vienna, lat: 48.21, lon: 16.37 }
links:
  - { a: 0, b: 1, km: 450 }
  - { a: 0, b: 2, km: 390 }
  - { a: 0, b: 3, km: 550 }
  - { a: 0, b: 7, km: 1310 }
  - { a: 1, b: 2, km: 300 }
  - { a: 1, b: 4, km: 400 }
  - { a: 1, b: 5, km: 600 }
  - { a: 1, b: 6, km: 820 }
  - { a: 1, b: 8, km: 1090 }
  - { a: 2, b: 3, km: 210 }
  - { a: 2, b: 4, km: 220 }
  - { a: 2, b: 6, km: 930 }
  - { a: 3, b: 4, km: 390 }
  - { a: 3, b: 7, km: 760 }
  - { a: 3, b: 8, km: 660 }
  - { a: 4, b: 5, km: 350 }
  - { a: 4, b: 9, km: 730 }
  - { a: 5, b: 6, km: 320 }
  - { a: 5, b: 9, km: 565 }
  - { a: 5, b: 10, km: 730 }
  - { a: 6, b: 10, km: 820 }
  - { a: 7, b: 8, km: 390 }
  - { a: 7, b: 9, km: 740 }
  - { a: 8, b: 9, km: 340 }
  - { a: 8, b: 10, km: 660 }
  - { a: 9, b: 10, km: 320 }
