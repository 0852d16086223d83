export const gravityMPerS2 = 9.81;
export const seaWaterKgM3 = 1025;
export const airKgM3 = 1.222;
export const radiansPerDegree = Math.PI / 180;
export const yearS = 365.25 * 86_400;
export const seaWaterKPaPerM = (seaWaterKgM3 * gravityMPerS2) / 1000;
