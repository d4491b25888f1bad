# What the ZVL64 and up have in place of the ZVL32's, from the header of the ZVL128.
registerTables: [zvl128-registers.txt]
modules:
  FTMRZ: {settings: {dpsBits: 7}}
  CPMU: {settings: {vregctl2: false, vreg5ven: true}}
pins:
  registers:
    MODRR0: {fields: {CAN0RR: {bit: 5, stored: true}}}
    MODRR3: {fields: {TRIG0RR2: {bit: 3}}}
