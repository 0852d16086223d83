# yaml-language-server: $schema=../../schema/platform.schema.json
# A four-column tension-leg platform. It is made up: use none of its values for a real one.
platform: tlp
name: Tension-leg platform
simulated: true
type: tension-leg
rules: rs-2022
mode: survival
serviceLifeYears: 30
installedOn: '2021-06-01'

site: { waterDepthM: 320, scatter: barents, designHsM: 14.5, designWindMs: 46, stormHsM: 6 }

channels:
  eta: { kind: wave-elevation, unit: m, rateHz: 2, logger: metocean }
  wind: { kind: wind-speed, unit: m/s, rateHz: 1, heightM: 70, logger: metocean }
  wind-dir: { kind: wind-direction, unit: deg, rateHz: 1, logger: metocean }
  current: { kind: current-speed, unit: m/s, rateHz: 0.1, logger: metocean }
  level: { kind: water-level, unit: m, rateHz: 0.1, logger: metocean }
  tendon-1: { kind: force, unit: kN, rateHz: 2, logger: tendons }
  tendon-2: { kind: force, unit: kN, rateHz: 2, logger: tendons }
  tendon-3: { kind: force, unit: kN, rateHz: 2, logger: tendons }
  lean-x: { kind: inclination, unit: deg, rateHz: 1, logger: tendons }
  lean-y: { kind: inclination, unit: deg, rateHz: 1, logger: tendons }
  surge: { kind: offset, unit: m, rateHz: 1, logger: position }
  sway: { kind: offset, unit: m, rateHz: 1, logger: position }
  column-leak: { kind: leak, unit: fraction, rateHz: 0.1 }
  porch-0: &gauge { kind: strain, unit: microstrain, rateHz: 4, logger: strain }
  porch-45: *gauge
  porch-90: *gauge
  roll: { kind: roll, unit: deg, rateHz: 1 }

points:
  porch:
    name: Tendon porch
    rosette: { gauges: [porch-0, porch-45, porch-90], stepDeg: 45, poissonsRatio: 0.3 }
    position: [27, 62]
    element: special
    steel: { yieldMPa: 420, thicknessMm: 40, youngsModulusMPa: 206000 }
    tendonZone: connection
    plate: { lengthMm: 2400, widthMm: 800 }
    fatigue: { curve: uk-den/E/air, scf: 1.1, access: hard, jointCategory: I, priorDamage: 0.07 }
  t1-weld:
    name: Tendon 1, top girth weld
    loadCell: { channel: tendon-1, areaMm2: 133500, thicknessMm: 50 }
    position: [27, 76]
    element: primary
    fatigue: { curve: dnv-c203/C1/seawater-cp, scf: 1.15, access: hard, jointCategory: I }

airGap: { stillWaterM: 24, reachM: 55 }
tilt: { limitDeg: 0.5 }

compartments:
  column-a: { detector: column-leak }

tensionLeg:
  tendons:
    t1:
      tension: tendon-1
      corner: a
      angles: [lean-x, lean-y]
      <<: &tendon
        pretensionKN: 14000
        breakingKN: 72000
        element: primary
        section: { areaMm2: 133500, steel: { yieldMPa: 460, thicknessMm: 50 } }
    t2: { <<: *tendon, tension: tendon-2 }
    t3: { <<: *tendon, tension: tendon-3, corner: a }
  columnDiameterM: 18
  angleLimitDeg: 10
  tendonLengthM: 290
  offset: { channels: [surge, sway], limitM: { operating: 20, survival: 32 } }
  tendonDiameterM: 0.9
  naturalPeriodsS: [1.1]

limits:
  waves: { of: sea.hm0, max: { operating: 8, survival: 14.5 } }
