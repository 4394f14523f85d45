# Figure 5: a fixed load, with 1, 3, 10 and 100 ms between arrivals on average.
topology: paneuro27
mode: simulate
traffic: { erlangs: 250, requests: 500000 }
sweep:
  scheme: [rsvp-ff, rsvp-rd, cwl, cd-ff-lf, sl-ff-lf, sv-ff-lf]
  traffic.holdingMs: [250, 750, 2500, 25000]
