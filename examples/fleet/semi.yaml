# yaml-language-server: $schema=../../schema/platform.schema.json
# A twin-pontoon semi-submersible. It is made up: use none of its values for a real one.
platform: semi
name: Semi-submersible
simulated: true
type: semi-submersible
rules: dnv-c103
mode: survival
serviceLifeYears: 20
installedOn: '2018-03-01'

site: { waterDepthM: 350, scatter: barents, designHsM: 16, designWindMs: 45, stormHsM: 6 }
factors:
  material: 1.15
  staticLoad: 1
  environmentalLoad: 1.3
  otherCombination: { staticLoad: 1.3, environmentalLoad: 0.7 }

channels:
  eta: { kind: wave-elevation, unit: m, rateHz: 2, logger: metocean }
  wind: { kind: wind-speed, unit: m/s, rateHz: 1, heightM: 90, logger: metocean }
  wind-dir: { kind: wind-direction, unit: deg, rateHz: 1, logger: metocean }
  brace-0: &gauge { kind: strain, unit: microstrain, rateHz: 4, logger: strain }
  brace-120: *gauge
  brace-240: *gauge
  node-near: *gauge
  node-far: *gauge
  heave: { kind: heave, unit: m, rateHz: 1, logger: motion }
  roll: { kind: roll, unit: deg, rateHz: 1, logger: motion }
  pitch: { kind: pitch, unit: deg, rateHz: 1, logger: motion }
  acc-y: { kind: acceleration, unit: m/s2, rateHz: 2, axis: y, gravity: removed, logger: motion }
  acc-z: { kind: acceleration, unit: m/s2, rateHz: 2, axis: z, gravity: removed, logger: motion }
  line1: { kind: force, unit: kN, rateHz: 1 }
  line2: { kind: force, unit: kN, rateHz: 1 }
  draught-fwd: { kind: draught, unit: m, rateHz: 0.5, logger: ballast }
  draught-aft: { kind: draught, unit: m, rateHz: 0.5, logger: ballast }
  tank-1: { kind: length, unit: m, rateHz: 0.5, logger: ballast }
  brace-bilge: { kind: length, unit: m, rateHz: 0.1, logger: ballast }

points:
  brace-node:
    name: Brace to column, hot spot
    hotSpot: { node-near: 15, node-far: 45 }
    position: [34, 62]
    element: special
    steel: &steel { yieldMPa: 355, thicknessMm: 30, youngsModulusMPa: 206000 }
    fatigue:
      curve: dnv-c203/D/seawater-cp
      scf: 1
      access: hard
      designFatigueFactor: 2
      priorDamage: 0.16
      logStd: 0.2
      weibull: { shape: 1.1, range100YearsMPa: 170 }
  chain-1:
    name: Line 1, top chain
    loadCell: { channel: line1, areaMm2: 11084 } # both legs of an 84 mm link
    position: [14, 72]
    element: primary
    fatigue:
      curve: { tn: api-2sk/studless-chain, referenceKN: 5550 }
      scf: 1
      access: hard
      designFatigueFactor: 3

members:
  fwd-brace:
    name: Forward horizontal brace
    gauges: { brace-0: 0, brace-120: 120, brace-240: 240 }
    position: [50, 64]
    element: primary
    steel: *steel
    diameterMm: 1800
    slenderness: 55
    allowableCompressionMPa: 270
    allowableBendingMPa: 340
    axialCapacityKN: 32000

airGap:
  stillWaterM: 25
  atDraughtM: 19
  reachM: 42
  positions:
    lifeboats: { xM: 38, yM: 10, stillWaterM: 24 }

compartments:
  fwd-brace: { level: brace-bilge, limitM: 0.2 }

semi:
  deckAccelerations: { acc-y: 3.9, acc-z: 2.4 }
  draught:
    channels: [draught-fwd, draught-aft]
    allowed:
      survival: { leastM: 18.5, greatestM: 19.5 }
      operating: { leastM: 18.5, greatestM: 23.5 }
      transit: { leastM: 7.5, greatestM: 9 }
  slamming: { braceHeightM: 3, relativeMotion: 1.2 }
  tanks:
    ballast-1: { headM: 18, level: tank-1, acceleration: acc-z, designKPa: 268 }
  shell:
    pontoon: { draughtM: 19, heightM: 4, xM: 30, yM: 32, designKPa: 520 }
  moorings:
    line-1: { tension: line1, supportKN: 8000 }
    line-2: { tension: line2, supportKN: 8000 }
  mooringGroups:
    fwd-port-column: { lines: [line-1, line-2], designKN: 15000 }

limits:
  waves: { of: sea.hm0, max: { operating: 8, survival: 16, transit: 4 } }
