# Figure 4: the same on a ring. The paper gives no lengths for it; these links are 100 km.
topology: ring:27
mode: simulate
traffic: { holdingMs: 60000, requests: 200000 }
sweep:
  scheme: [rsvp-ff, rsvp-rd, cwl, cd-ff-lf, sl-ff-lf, sv-ff-lf]
  traffic.erlangs: [60, 110, 160]
