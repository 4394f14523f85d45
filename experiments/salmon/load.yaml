# Figure 2: blocking and setup delay against load.
topology: adrenaline
mode: simulate
traffic: { holdingMs: 100, holdingOffsetMs: 10, requests: 100000 }
replications: 5
sweep:
  scheme: [srp-local, srp-global, reserve-forward]
  traffic.erlangs: [0.2, 0.4, 0.6, 0.8]
