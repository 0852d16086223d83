# yaml-language-server: $schema=../../schema/platform.schema.json
# A three-legged drilling jack-up. It is made up: use none of its values for a real one.
platform: jack-up
name: Jack-up
simulated: true
type: jack-up
rules: bv-nr534
mode: operating
serviceLifeYears: 25
installedOn: '2016-05-01'

site: { waterDepthM: 60, headingDeg: 300, scatter: barents, designHsM: 11, designWindMs: 42, stormHsM: 5 }

channels:
  eta: { kind: wave-elevation, unit: m, rateHz: 2, logger: metocean }
  wind: { kind: wind-speed, unit: m/s, rateHz: 1, heightM: 80, logger: metocean }
  wind-dir: { kind: wind-direction, unit: deg, rateHz: 1, logger: metocean }
  current: { kind: current-speed, unit: m/s, rateHz: 0.1, logger: metocean }
  level: { kind: water-level, unit: m, rateHz: 0.1, logger: metocean }
  air: { kind: temperature, unit: degC, rateHz: 0.1, logger: metocean }
  chord-0: &gauge { kind: strain, unit: microstrain, rateHz: 4, logger: strain }
  chord-120: *gauge
  chord-240: *gauge
  shear-0: *gauge
  shear-120: *gauge
  shear-240: *gauge
  brace-sg: *gauge
  roll: { kind: roll, unit: deg, rateHz: 1 }
  pitch: { kind: pitch, unit: deg, rateHz: 1 }
  hull-acc: { kind: acceleration, unit: m/s2, rateHz: 2 }
  reserve-bow: { kind: length, unit: m, rateHz: 0.1, logger: jacking }
  spudcan-bow: { kind: length, unit: m, rateHz: 0.1, logger: jacking }
  load-bow: &load { kind: force, unit: kN, rateHz: 1, logger: jacking }
  pinion-1: *load
  rack-a: &rack { kind: displacement, unit: mm, rateHz: 0.1, logger: jacking }
  rack-b: *rack
  rack-c: *rack

points:
  bow-brace:
    name: Bow leg, brace under the lower guide
    stress: { brace-sg: 1 }
    position: [24, 46]
    element: primary
    steel: { yieldMPa: 460, tensileMPa: 570, thicknessMm: 22, youngsModulusMPa: 206000 }
    cold: { channel: air, grade: E }
    transferFunction: brace-transfer.csv
    fatigue: { curve: dnv-c203/D/air, scf: 1, access: good, priorDamage: 0.14, logStd: 0.2 }
  aft-spudcan:
    name: Aft leg at the spudcan, by transfer function
    transferFunction: brace-transfer.csv
    modelBias: 0.4
    position: [76, 86]
    element: special
    steel: { yieldMPa: 460, tensileMPa: 570, thicknessMm: 22 }
    fatigue: { curve: dnv-c203/F/seawater-cp, scf: 1.1, access: hard, priorDamage: 0.05, logStd: 0.2 }

members:
  bow-chord:
    name: Bow leg, forward chord
    gauges: { chord-0: 0, chord-120: 120, chord-240: 240 }
    shearGauges: { shear-0: 0, shear-120: 120, shear-240: 240 }
    position: [24, 58]
    element: special
    steel: { yieldMPa: 690, tensileMPa: 790, thicknessMm: 45, youngsModulusMPa: 206000 }
    diameterMm: 750
    slenderness: 45
    spanM: 5.6
    staticStressMPa: -60

windage:
  hull: { headAreaM2: 650, beamAreaM2: 720, heightM: 25, shapeCoefficient: 1.1 }
  derrick: { headAreaM2: 220, beamAreaM2: 220, heightM: 58, shapeCoefficient: 1.25 }
  legs-above: { headAreaM2: 190, beamAreaM2: 190, heightM: 45, shapeCoefficient: 1 }

legs:
  bow:
    &leg { xM: 30, yM: 0, diameterM: 2.1, marineGrowthMm: 12.5, dragCoefficient: 2.2, inertiaCoefficient: 2 }
  port: { <<: *leg, xM: -15, yM: -26 }
  starboard: { <<: *leg, xM: -15, yM: 26 }

airGap: { stillWaterM: 19, reachM: 45 }
tilt: { limitDeg: { operating: 0.3, survival: 0.3, preloading: 0.5 } }

jackUp:
  permanent: false
  elevated:
    massT: 11000
    legLengthM: 85
    penetrationM: 4
    legInertiaM4: 8.3
    youngsModulusMPa: 206000
    effectiveLengthFactor: 2
    dampingRatio: 0.07
    legLoadKN: 42000
    weightKN: 105000
    rightingKNm: 1500000
    friction: 0.35
    preloadKN: 72000
    legOffsetM: 0.25
    legMomentKNm: 480000
  legReserves: [reserve-bow]
  spudcans:
    bow: { penetration: spudcan-bow, maxM: 7 }
  legLoads:
    bow: { load: load-bow, belowKN: 6500, maxPreloadKN: 76000 }
  pinions:
    bow-1: { load: pinion-1, jackingKN: 4400, preloadJackingKN: 6200, brakeKN: 7500 }
  rackPhase:
    bow: { channels: [rack-a, rack-b, rack-c], limitMm: 75 }
  punchThroughDeg: 0.5
  transit: { limitDeg: 15, legMassT: 900, legLengthM: 110, guideHeightM: 14, legMomentKNm: 730000 }
  touchdown:
    inertiaTM2: 14000000
    stiffnessKNPerM: 8000
    axialStiffnessKNPerM: 1200000
    armM: 30
    allowableKN: 4000
    allowableVerticalKN: 60000

vibration:
  sway: { channel: hull-acc, fromHz: 0.18, toHz: 0.3, baselineHz: 0.231 }

limits:
  waves: { of: sea.hm0, max: { operating: 6, survival: 11 }, action: Secure the drill string. }
  wind: { of: wind.mean1min, max: { operating: 42, survival: 51.5 } }
