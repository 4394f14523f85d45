name: nobel-germany
description: The German reference network of the NOBEL project.
credit: >-
  SNDlib, the Survivable Network Design Library. Each length is the great circle between the coordinates on
  a sphere of radius 6371 km, not a fibre length.
nodes:
  - { id: 0, name: Hannover, lat: 52.39, lon: 9.8 }
  - { id: 1, name: Frankfurt, lat: 50.14, lon: 8.66 }
  - { id: 2, name: Hamburg, lat: 53.55, lon: 10.08 }
  - { id: 3, name: Norden, lat: 53.6, lon: 7.21 }
  - { id: 4, name: Bremen, lat: 53.08, lon: 8.8 }
  - { id: 5, name: Berlin, lat: 52.52, lon: 13.48 }
  - { id: 6, name: Muenchen, lat: 48.15, lon: 11.55 }
  - { id: 7, name: Ulm, lat: 48.4, lon: 9.99 }
  - { id: 8, name: Nuernberg, lat: 49.45, lon: 11.08 }
  - { id: 9, name: Stuttgart, lat: 48.73, lon: 9.12 }
  - { id: 10, name: Karlsruhe, lat: 49.01, lon: 8.41 }
  - { id: 11, name: Mannheim, lat: 49.49, lon: 8.49 }
  - { id: 12, name: Essen, lat: 51.44, lon: 7.0 }
  - { id: 13, name: Dortmund, lat: 51.51, lon: 7.48 }
  - { id: 14, name: Duesseldorf, lat: 51.22, lon: 6.78 }
  - { id: 15, name: Koeln, lat: 50.92, lon: 7.01 }
  - { id: 16, name: Leipzig, lat: 51.34, lon: 12.38 }
links:
  - { a: 0, b: 1, km: 262.5 }
  - { a: 0, b: 2, km: 130.3 }
  - { a: 0, b: 4, km: 102.1 }
  - { a: 0, b: 5, km: 249.7 }
  - { a: 0, b: 13, km: 186.7 }
  - { a: 0, b: 16, km: 212.1 }
  - { a: 1, b: 8, km: 189.9 }
  - { a: 1, b: 11, km: 73.3 }
  - { a: 1, b: 15, km: 145.3 }
  - { a: 1, b: 16, km: 293.8 }
  - { a: 2, b: 4, km: 99.8 }
  - { a: 2, b: 5, km: 254.5 }
  - { a: 3, b: 4, km: 120.4 }
  - { a: 3, b: 13, km: 233.1 }
  - { a: 5, b: 16, km: 151.3 }
  - { a: 6, b: 7, km: 118.7 }
  - { a: 6, b: 8, km: 148.6 }
  - { a: 7, b: 9, km: 73.8 }
  - { a: 8, b: 9, km: 163.6 }
  - { a: 8, b: 16, km: 229.5 }
  - { a: 9, b: 10, km: 60.5 }
  - { a: 10, b: 11, km: 53.7 }
  - { a: 12, b: 13, km: 34.1 }
  - { a: 12, b: 14, km: 28.8 }
  - { a: 13, b: 15, km: 73.3 }
  - { a: 14, b: 15, km: 37 }
