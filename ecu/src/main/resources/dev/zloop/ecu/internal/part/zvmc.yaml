# The ZVMC has no LINPHY, so SCI0 is always on its pins.
without: [LINPHY0]
pins:
  functions:
    RXD0: {routes: ~}
    LPTXD0: {routes: ~}
    LPRXD0: {routes: ~}
