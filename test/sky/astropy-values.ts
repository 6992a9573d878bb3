// Values from astropy 8.0.3 and ERFA for the GBT's site, in degrees and m/s.
//
// - galactic, b1950, j1900, j1950, meanOfDate and observedHorizon: SkyCoord.transform_to from FK5, without refraction.
// - siderealDeg: gmst82. apparent and hourAngle: the frames TETE and HADec, with the IERS's UT1 and polar motion.
// - earthMps (heliocentric) and sunMps (barycentric): epv00, with the MJD taken as TDB.
// - barMps: the site's barycentric velocity away from the source.
// - beyondBarMps: LSR is astropy's LSRK. The others are the motions of docs/axes.md, projected with SkyCoord.
// - bodies: get_body_barycentric less the site's place, corrected for light time.
export const CASES = [
  {
    j2000: [138.52, 40.11],
    mjd: 59255.33,
    galactic: [182.15604409, 43.67677669],
    b1950: [137.72229763, 40.317247],
    j1900: [136.92135515, 40.52198941],
    j1950: [137.72239641, 40.31727912],
    meanOfDate: [138.85573609, 40.02172362],
    apparent: [138.8585604, 40.0220218],
    hourAngle: [40.7168623, 40.0219738],
    observedHorizon: [285.96914711, 58.69473043],
    siderealDeg: 179.58008705,
    earthMps: [-19036.0, -21501.97, -9320.108],
    sunMps: [-11.364, -9.911, -3.9],
    barMps: 6173.31,
    beyondBarMps: { LSR: 2495.22, LSD: 2002.7, GAL: 7988.47, LGR: -23227.9, CMB: -214762.51 },
    bodies: { Sun: [323.88923, -14.33315], Moon: [307.28065, -23.278], Mars: [44.46361, 18.30153] },
  },
  {
    j2000: [359.9, -20],
    mjd: 53100.9,
    galactic: [61.17000893, -76.16035709],
    b1950: [359.25856069, -20.27843799],
    j1900: [358.61655972, -20.55678108],
    j1950: [359.25876934, -20.27838088],
    meanOfDate: [359.95460403, -19.97627734],
    apparent: [359.9468784, -19.9791686],
    hourAngle: [78.7305299, -19.9792622],
    observedHorizon: [247.49812094, -3.92896009],
    siderealDeg: 78.68234997,
    earthMps: [7909.187, -26313.978, -11406.957],
    sunMps: [5.607, 11.016, 4.523],
    barMps: -11044.51,
    beyondBarMps: { LSR: 3119.78, LSD: 3253.16, GAL: -42849.43, LGR: -89199.05, CMB: 322214.42 },
    bodies: { Sun: [15.09059, 6.4391], Moon: [201.86627, -7.62382], Mars: [68.08752, 23.08202] },
  },
  {
    j2000: [266.4, -28.9],
    mjd: 60500.1,
    galactic: [0.02859547, 0.02258024],
    b1950: [265.60597314, -28.88058898],
    j1900: [264.8130052, -28.8573493],
    j1950: [265.60627354, -28.88059919],
    meanOfDate: [266.7893803, -28.90810594],
    apparent: [266.794618, -28.9107639],
    hourAngle: [-23.1108856, -28.9108783],
    observedHorizon: [158.65352782, 19.27892499],
    siderealDeg: 243.68436521,
    earthMps: [28002.729, 7918.393, 3433.107],
    sunMps: [10.804, -8.56, -3.879],
    barMps: 9983.37,
    beyondBarMps: { LSR: -10281.29, LSD: -9034.35, GAL: -9143.59, LGR: 78989.48, CMB: 23952.06 },
    bodies: { Sun: [108.48218, 22.3471], Moon: [146.68918, 16.4091], Mars: [49.22448, 17.27336] },
  },
  {
    j2000: [45, 85],
    mjd: 57000.51,
    galactic: [125.81630981, 22.86546367],
    b1950: [42.20867398, 84.7984446],
    j1900: [39.60503481, 84.58790646],
    j1950: [42.20841984, 84.79837975],
    meanOfDate: [45.87260148, 85.05835288],
    apparent: [45.9550982, 85.0599413],
    hourAngle: [135.9669126, 85.0600474],
    observedHorizon: [355.81968376, 34.80577423],
    siderealDeg: 181.92268396,
    earthMps: [-29513.34, 5988.236, 2596.008],
    sunMps: [7.133, 8.171, 3.356],
    barMps: -1118.58,
    beyondBarMps: { LSR: -8913.99, LSD: -6852.7, GAL: -171231.83, LGR: -248709.78, CMB: 62149.15 },
    bodies: { Sun: [256.01804, -22.8166], Moon: [112.3481, 16.16198], Mars: [305.92326, -20.70609] },
  },
];

/** Where wcslib puts 15°, +55° on a plane centred on 350°, +40°. */
export const PLANE_OFFSETS_DEG = {
  SIN: [13.888719061, 16.808417273],
  TAN: [15.018746531, 18.176000068],
  CAR: [14.688285724, 17.059355077],
  SFL: [14.042021171, 17.059355077],
};
