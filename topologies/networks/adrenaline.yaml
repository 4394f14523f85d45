name: adrenaline
description: The one-way metro ring of the ADRENALINE testbed.
credit: >-
  The ADRENALINE testbed, as described in the paper on the Salmon Reservation Protocol.
channels: 8
switchMs: 10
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
  - { a: 0, b: 1, km: 35, oneWay: true }
  - { a: 1, b: 2, km: 35, oneWay: true }
  - { a: 2, b: 3, km: 35, oneWay: true }
  - { a: 3, b: 4, km: 35, oneWay: true }
  - { a: 4, b: 5, km: 35, oneWay: true }
  - { a: 5, b: 6, km: 35, oneWay: true }
  - { a: 6, b: 7, km: 35, oneWay: true }
  - { a: 7, b: 8, km: 35, oneWay: true }
  - { a: 8, b: 0, km: 35, oneWay: true }
