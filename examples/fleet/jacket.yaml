# yaml-language-server: $schema=../../schema/platform.schema.json
# A four-legged jacket of 108 members, followed from 24 gauges. It is made up: use none of its values for a real one.
platform: jacket
name: Jacket
simulated: true
type: fixed
rules: rs-2022
mode: operating
serviceLifeYears: 30
installedOn: '2016-06-01'

site: { waterDepthM: 42, headingDeg: 0, scatter: black, designHsM: 8.5, designWindMs: 36, stormHsM: 4 }

structure:
  joints: jacket-joints.csv
  members: jacket-members.csv
  dampingRatio: 0.02
  dragCoefficient: 1.05
  inertiaCoefficient: 1.8
  marineGrowth: [{ fromZM: -30, toZM: 1, thicknessMm: 60, densityKgM3: 1300 }]
  element: primary
  steel: { yieldMPa: 355 }
  bucklingLengthFactor: 1
  fatigue:
    curve: dnv-c203/T/seawater-cp
    access: hard
    jointCategory: II
    otherEnds: { curve: dnv-c203/F/seawater-cp, scf: 1.3 }

channels:
  eta: { kind: wave-elevation, unit: m, rateHz: 2, logger: metocean }
  wave-dir: { kind: wave-direction, unit: deg, rateHz: 0.1, logger: metocean }
  wind: { kind: wind-speed, unit: m/s, rateHz: 1, heightM: 40, logger: metocean }
  wind-dir: { kind: wind-direction, unit: deg, rateHz: 1, logger: metocean }
  current: { kind: current-speed, unit: m/s, rateHz: 0.1, logger: metocean }
  level: { kind: water-level, unit: m, rateHz: 0.1, logger: metocean }
  a1-foot-0: &gauge
    kind: strain
    unit: microstrain
    rateHz: 4
    logger: strain
    at: { member: leg-A1-2, end: 1, angleDeg: 0, offsetM: 2.5 }
  a1-foot-120: { <<: *gauge, at: { member: leg-A1-2, end: 1, angleDeg: 120, offsetM: 2.5 } }
  a1-foot-240: { <<: *gauge, at: { member: leg-A1-2, end: 1, angleDeg: 240, offsetM: 2.5 } }
  b2-foot-0: { <<: *gauge, at: { member: leg-B2-2, end: 1, angleDeg: 0, offsetM: 2.5 } }
  b2-foot-120: { <<: *gauge, at: { member: leg-B2-2, end: 1, angleDeg: 120, offsetM: 2.5 } }
  b2-foot-240: { <<: *gauge, at: { member: leg-B2-2, end: 1, angleDeg: 240, offsetM: 2.5 } }
  a2-top-0: { <<: *gauge, at: { member: leg-A2-5, end: 2, angleDeg: 0, offsetM: 2.5 } }
  a2-top-120: { <<: *gauge, at: { member: leg-A2-5, end: 2, angleDeg: 120, offsetM: 2.5 } }
  a2-top-240: { <<: *gauge, at: { member: leg-A2-5, end: 2, angleDeg: 240, offsetM: 2.5 } }
  b1-top-0: { <<: *gauge, at: { member: leg-B1-5, end: 2, angleDeg: 0, offsetM: 2.5 } }
  b1-top-120: { <<: *gauge, at: { member: leg-B1-5, end: 2, angleDeg: 120, offsetM: 2.5 } }
  b1-top-240: { <<: *gauge, at: { member: leg-B1-5, end: 2, angleDeg: 240, offsetM: 2.5 } }
  bow-low-0: { <<: *gauge, at: { member: bow-2a, end: 1, angleDeg: 0, offsetM: 2 } }
  bow-low-120: { <<: *gauge, at: { member: bow-2a, end: 1, angleDeg: 120, offsetM: 2 } }
  bow-low-240: { <<: *gauge, at: { member: bow-2a, end: 1, angleDeg: 240, offsetM: 2 } }
  port-low-0: { <<: *gauge, at: { member: port-2a, end: 1, angleDeg: 0, offsetM: 2 } }
  port-low-120: { <<: *gauge, at: { member: port-2a, end: 1, angleDeg: 120, offsetM: 2 } }
  port-low-240: { <<: *gauge, at: { member: port-2a, end: 1, angleDeg: 240, offsetM: 2 } }
  stern-top-0: { <<: *gauge, at: { member: stern-4b, end: 2, angleDeg: 0, offsetM: 2 } }
  stern-top-120: { <<: *gauge, at: { member: stern-4b, end: 2, angleDeg: 120, offsetM: 2 } }
  stern-top-240: { <<: *gauge, at: { member: stern-4b, end: 2, angleDeg: 240, offsetM: 2 } }
  stbd-top-0: { <<: *gauge, at: { member: stbd-4b, end: 2, angleDeg: 0, offsetM: 2 } }
  stbd-top-120: { <<: *gauge, at: { member: stbd-4b, end: 2, angleDeg: 120, offsetM: 2 } }
  stbd-top-240: { <<: *gauge, at: { member: stbd-4b, end: 2, angleDeg: 240, offsetM: 2 } }

windage:
  topsides: { headAreaM2: 260, beamAreaM2: 320, heightM: 21, shapeCoefficient: 1.1 }

airGap: { stillWaterM: 13 }

fixed:
  baseShearKN: 9000
  overturningKNm: 330000
  piles:
    {
      perLeg: 1,
      staticKN: 8000,
      leastStaticKN: 6000,
      compressionKN: 36000,
      tensionKN: 14000,
      safetyFactor: 1.5,
    }
