# What the ZVHY and ZVHL have in place of the ZVH's: two motors, port J, and no CAN transceiver.
registerTables: [zvhy-registers.txt]
without: [CANPHY0, SSD2, SSD3]
modules:
  FTMRZ: {settings: {dpsBits: 6}}
  CPMU: {settings: {extcon: false}}
  ID: {settings: {partId: 0x03160000}}
  MC: {settings: {channels: 4}}

pins:
  ports:
    V: ~
    J:
      pins: 4
      at: {PT: 0x110, PTI: 0x111, DDR: 0x112, PER: 0x113, PPS: 0x114}
  registers:
    MODRR0:
      fields:
        C0CP0RR: ~
        C0RR: {bit: 3, stored: true}
    SRRV: ~
  functions:
    M(2-3)COSM: ~
    M(2-3)C0M: ~
    M(2-3)COSP: ~
    M(2-3)C0P: ~
    M(2-3)SINM: ~
    M(2-3)C1M: ~
    M(2-3)SINP: ~
    M(2-3)C1P: ~
    RXCAN0: {pin: PC0, assumed: true, routes: [{when: C0RR, is: 1, pin: PS4, assumed: true}]}
    TXCAN0: {pin: PC1, assumed: true, routes: [{when: C0RR, is: 1, pin: PS5, assumed: true}]}
