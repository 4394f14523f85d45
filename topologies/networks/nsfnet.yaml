name: nsfnet
description: The NSFNET backbone of the United States, in its 21-link form.
credit: >-
  From the NSFNet file of Net2Plan (BSD-2-Clause), which follows Ramaswami and Sivarajan (1996). Some papers
  use a 22nd link, between Lincoln and Atlanta.
nodes:
  - { id: 0, name: Seattle (WA), lat: 47.6583333, lon: -122.2916667 }
  - { id: 1, name: Palo Alto (CA), lat: 37.4416667, lon: -122.1633333 }
  - { id: 2, name: San Diego (CA), lat: 32.8852778, lon: -117.2388889 }
  - { id: 3, name: Salt Lake City (UT), lat: 40.7683333, lon: -111.8427778 }
  - { id: 4, name: Boulder (CO), lat: 39.9775, lon: -105.2747222 }
  - { id: 5, name: Houston (TX), lat: 29.7572222, lon: -95.3602778 }
  - { id: 6, name: Lincoln (NE), lat: 40.8230556, lon: -96.6969444 }
  - { id: 7, name: Urbana-Champaign (IL), lat: 40.1130556, lon: -88.2266667 }
  - { id: 8, name: Pittsburgh (PA), lat: 40.4386111, lon: -80.0 }
  - { id: 9, name: Atlanta (GA), lat: 33.75, lon: -84.3833 }
  - { id: 10, name: Ann Arbor (MI), lat: 42.2888889, lon: -83.7144444 }
  - { id: 11, name: Ithaca (NY), lat: 42.4436111, lon: -76.4766667 }
  - { id: 12, name: Princeton (NJ), lat: 40.35, lon: -74.6516667 }
  - { id: 13, name: College Park (MD), lat: 38.9902778, lon: -76.9416667 }
links:
  - { a: 0, b: 1, km: 1100 }
  - { a: 0, b: 2, km: 1600 }
  - { a: 0, b: 7, km: 2800 }
  - { a: 1, b: 2, km: 600 }
  - { a: 1, b: 3, km: 1000 }
  - { a: 2, b: 5, km: 2000 }
  - { a: 3, b: 4, km: 600 }
  - { a: 3, b: 10, km: 2400 }
  - { a: 4, b: 5, km: 1100 }
  - { a: 4, b: 6, km: 800 }
  - { a: 5, b: 9, km: 1200 }
  - { a: 5, b: 13, km: 2000 }
  - { a: 6, b: 7, km: 700 }
  - { a: 7, b: 8, km: 700 }
  - { a: 8, b: 9, km: 900 }
  - { a: 8, b: 11, km: 500 }
  - { a: 8, b: 12, km: 500 }
  - { a: 10, b: 11, km: 800 }
  - { a: 10, b: 12, km: 800 }
  - { a: 11, b: 13, km: 300 }
  - { a: 12, b: 13, km: 300 }
