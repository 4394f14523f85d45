name: ring9
description: A two-way ring of nine nodes, with few channels and long links so that requests contend.
credit: >-
  Made for Lambdabed. It models no real network.
channels: 8
nodes:
  - { id: 0 }
  - { id: 1 }
  - { id: 2 }
  - { id: 3 }
  - { id: 4 }
  - { id: 5 }
  - { id: 6 }
  - { id: 7 }
  - { id: 8 }
links:
  - { a: 0, b: 1, km: 500 }
  - { a: 1, b: 2, km: 500 }
  - { a: 2, b: 3, km: 500 }
  - { a: 3, b: 4, km: 500 }
  - { a: 4, b: 5, km: 500 }
  - { a: 5, b: 6, km: 500 }
  - { a: 6, b: 7, km: 500 }
  - { a: 7, b: 8, km: 500 }
  - { a: 8, b: 0, km: 500 }
