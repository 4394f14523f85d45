# Updates are instant for about 500 arrivals, and then pause. Each window is 100 arrivals; the first ends with the updates.
# One request arrives each second: the holding time in seconds is the load, and the update period counts arrivals.
topology: nsfnet
mode: simulate
network: { channels: 10 }
scheme: { name: tdm-lc, instantForMs: 500000, updateMs: 500000 }
traffic: { arrivalsPerSecond: 1, holdingMs: 68000, warmup: 400, requests: 500 }
windows: 5
replications: 1500
