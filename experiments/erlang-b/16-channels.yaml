# One link with no delay is a loss system. Each direction gets half of the load.
topology: line:2
mode: simulate
network: { channels: 16, linkDelayMs: 0 }
traffic: { holdingMs: 1000, requests: 2000000 }
sweep:
  traffic.erlangs: [16, 24, 40]
