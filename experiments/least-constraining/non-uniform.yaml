# The same with three busy nodes. The paper does not give its weights, so these are our own.
# One request arrives each second: the holding time in seconds is the load, and the update period counts arrivals.
topology: nsfnet
mode: simulate
network: { channels: 10 }
traffic: { arrivalsPerSecond: 1, requests: 200000, nodeWeights: { 1: 3, 5: 3, 8: 3 } }
sweep:
  scheme:
    - tdm-otsi
    - tdm-lc
    - { name: tdm-lc, updateMs: 10000 }
    - { name: tdm-lc, updateMs: 500000 }
    - { name: tdm-lc, stopAfterMs: 500000 }
    - tdm-ff
  traffic.holdingMs: [45000, 60000]
