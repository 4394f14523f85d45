# The testbed's highest load, on nine real processes. At 8 requests a second, each scheme takes five minutes.
topology: adrenaline
mode: emulate
traffic: { erlangs: 0.8, holdingMs: 100, holdingOffsetMs: 10, requests: 2400, warmup: 10 }
sweep:
  scheme: [srp-local, srp-global]
