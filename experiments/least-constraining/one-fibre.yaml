# Blocking against load for each update rate.
# One request arrives each second: the holding time in seconds is the load, and the update period counts arrivals.
topology: nsfnet
mode: simulate
network: { channels: 10 }
traffic: { arrivalsPerSecond: 1, requests: 200000 }
sweep:
  scheme:
    - tdm-otsi
    - tdm-lc
    - { name: tdm-lc, updateMs: 10000 }
    - { name: tdm-lc, updateMs: 500000 }
    - { name: tdm-lc, stopAfterMs: 500000 }
    - tdm-ff
  traffic.holdingMs: [50000, 68000, 90000, 120000]
