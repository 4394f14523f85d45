name: metu10
description: The ten-node network of the flagged-pool thesis, with its fixed routes.
credit: >-
  Göken, thesis, Middle East Technical University, 2005. Routes are pinned wherever its Table 4.1 settles a tie.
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
  - { id: 9 }
links:
  - { a: 0, b: 2, delayMs: 1 }
  - { a: 1, b: 2, delayMs: 1 }
  - { a: 2, b: 3, delayMs: 1 }
  - { a: 2, b: 4, delayMs: 1 }
  - { a: 4, b: 5, delayMs: 1 }
  - { a: 4, b: 6, delayMs: 1 }
  - { a: 5, b: 8, delayMs: 1 }
  - { a: 6, b: 7, delayMs: 1 }
  - { a: 6, b: 8, delayMs: 1 }
  - { a: 8, b: 9, delayMs: 1 }
routes:
  - [0, 2, 4, 6, 8]
  - [0, 2, 4, 6, 8, 9]
  - [1, 2, 4, 6, 8]
  - [1, 2, 4, 6, 8, 9]
  - [2, 4, 6, 8]
  - [2, 4, 6, 8, 9]
  - [3, 2, 4, 6, 8]
  - [3, 2, 4, 6, 8, 9]
  - [4, 6, 8]
  - [4, 6, 8, 9]
  - [5, 8, 6]
  - [5, 8, 6, 7]
  - [6, 8, 5]
  - [7, 6, 8, 5]
  - [8, 6, 4, 2, 0]
  - [8, 6, 4, 2, 1]
  - [8, 6, 4, 2]
  - [8, 6, 4, 2, 3]
  - [8, 6, 4]
  - [9, 8, 6, 4, 2, 0]
  - [9, 8, 6, 4, 2, 1]
  - [9, 8, 6, 4, 2]
  - [9, 8, 6, 4, 2, 3]
  - [9, 8, 6, 4]
