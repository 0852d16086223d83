/** Those that a float holds exactly. Exact digits divided by one of them give the nearest number, as `Number` does. */
export const powersOfTen = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Any whole number of so many digits is exact. */
export const exactDigits = 15;
