# Figure 3: blocking against load on the Pan-European network.
topology: paneuro27
mode: simulate
traffic: { holdingMs: 60000, requests: 500000 }
sweep:
  scheme: [rsvp-ff, rsvp-rd, cwl, cd-ff-lf, sl-ff-lf, sv-ff-lf]
  traffic.erlangs: [200, 300, 400, 500]
