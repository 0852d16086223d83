# yaml-language-server: $schema=../../schema/platform.schema.json
# A four-legged steel platform in drifting ice. It is made up: use none of its values for a real one.
platform: ice-fixed
name: Fixed platform in ice
simulated: true
type: fixed
rules: gost-71120
mode: operating
serviceLifeYears: 30
installedOn: '2019-09-01'

site: { waterDepthM: 28, headingDeg: 0, scatter: okhotsk, designHsM: 9.5, designWindMs: 38, stormHsM: 3 }
factors: { staticLoad: 1.1 }

channels:
  eta: { kind: wave-elevation, unit: m, rateHz: 2, logger: metocean }
  wind: { kind: wind-speed, unit: m/s, rateHz: 1, heightM: 55, logger: metocean }
  wind-dir: { kind: wind-direction, unit: deg, rateHz: 1, logger: metocean }
  current: { kind: current-speed, unit: m/s, rateHz: 0.1, logger: metocean }
  level: { kind: water-level, unit: m, rateHz: 0.1, logger: metocean }
  ice-h: { kind: ice-thickness, unit: m, rateHz: 0.1, logger: ice }
  ice-v: { kind: ice-drift-speed, unit: m/s, rateHz: 0.1, logger: ice }
  ice-keel: { kind: ice-keel-depth, unit: m, rateHz: 0.1, logger: ice }
  icing: { kind: length, unit: m, rateHz: 0.1, logger: ice }
  ice-panel: { kind: ice-pressure, unit: MPa, rateHz: 2, logger: ice }
  sg1: &gauge { kind: strain, unit: microstrain, rateHz: 4, logger: strain }
  sg2: *gauge
  sg3: *gauge
  sg4: *gauge
  roll: { kind: roll, unit: deg, rateHz: 1 }
  pitch: { kind: pitch, unit: deg, rateHz: 1 }
  deck-acc: { kind: acceleration, unit: m/s2, rateHz: 4 }
  settlement: { kind: settlement, unit: mm, rateHz: 0.1 }
  settlement-d: { kind: settlement, unit: mm, rateHz: 0.1 }
  seabed-a: { kind: length, unit: m, rateHz: 0.1 }
  ground-x: { kind: acceleration, unit: m/s2, rateHz: 4 }
  ground-y: { kind: acceleration, unit: m/s2, rateHz: 4 }

modal: { shapes: ice-fixed-modes.csv, hasWaveShapes: true }

points:
  leg-a:
    name: Leg A at the lower node
    stress: { sg1: 1 }
    staticStressMPa: -95
    position: [33, 80]
    element: special
    steel: { yieldMPa: 355, tensileMPa: 490, thicknessMm: 40, youngsModulusMPa: 206000 }
    corrosion: { mmPerYear: 0.17, protectionFactor: 0.75, allowanceMm: 4 }
    fatigue: { curve: uk-den/F/air, scf: 1, access: hard, priorDamage: 0.09 }
  brace-x:
    name: Cross brace, by mode shapes
    position: [50, 68]
    element: primary
    steel: &steel { yieldMPa: 355, tensileMPa: 490, thicknessMm: 40 }
    fatigue: { curve: uk-den/T/air, scf: 1.6, access: hard, priorDamage: 0.12 }
  leg-b-belt:
    name: Leg B under the ice belt, by ice load
    iceStressMPaPerMN: 1.8
    position: [66, 56]
    element: primary
    steel: *steel
    fatigue: { curve: uk-den/D/air, scf: 1.2, access: hard, priorDamage: 0.04 }

windage:
  topsides:
    { headAreaM2: 1100, beamAreaM2: 1500, heightM: 28, shapeCoefficient: 1.1, slender: false, icing: false }
  derrick:
    headAreaM2: 260
    beamAreaM2: 260
    heightM: 62
    shapeCoefficient: 1.25
    slender: true
    icing: { channel: icing, memberWidthM: 0.25, allowableM2: 80 }

legs:
  a: &leg { xM: 16, yM: 16, diameterM: 6, marineGrowthMm: 30, dragCoefficient: 1, inertiaCoefficient: 2 }
  b: { <<: *leg, yM: -16 }
  c: { <<: *leg, xM: -16 }
  d: { <<: *leg, xM: -16, yM: -16 }

ice:
  compressiveStrengthMPa: 1.6
  densityKgM3: 900
  modulusMPa: 4000
  shapeFactor: 0.9
  freezesIn: true
  ridge: { consolidatedM: 1.4, strengthMPa: 1.2, cohesionMPa: 0.012, frictionDeg: 35, porosity: 0.3 }
  beltExtent: { aboveM: 4.5, belowM: 3 }
  belt:
    leg-a-belt:
      element: special
      steel: { yieldMPa: 355, thicknessMm: 38 }
      shortSideM: 0.4
      longSideM: 1.6
      pressure: ice-panel
      stiffener: { plasticModulusM3: 0.0019, webAreaM2: 0.009 }
      wear: { mmPerYear: 0.17, protectionFactor: 0.75, pressureMPa: 4.5, allowanceMm: 16 }

airGap: { stillWaterM: 16, reachM: 35 }
tilt: { limitDeg: 0.5 }

fixed:
  baseShearKN: 52000
  overturningKNm: 1900000
  naturalPeriodsS: [2.4]
  dampingRatio: 0.04
  weight: { totalKN: 100000, heightM: 40 }
  piles: { perLeg: 3, staticKN: 9000, leastStaticKN: 7000, compressionKN: 34000, tensionKN: 14000 }
  settlementMm: 150
  differentialSettlementMm: 50
  scour:
    leg-a: { channel: seabed-a, seabedM: 4, allowableM: 2.5 }
  earthquake: { channels: [ground-x, ground-y], designMs2: 1, maximumMs2: 2 }

vibration:
  sway: { channel: deck-acc, fromHz: 0.33, toHz: 0.52, baselineHz: 0.416 }

limits:
  ice: { of: ice.thickness, max: { operating: 1.5, survival: 2.2 } }
