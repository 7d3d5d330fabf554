/** With a true minus sign, and never "−0". */
export function formatNumber(value: number, digits = 0): string {
  return Number(value.toFixed(digits)).toFixed(digits).replace('-', '−');
}

export function formatHeight(metres: number): string {
  return `${formatNumber(Math.round(metres / 10) * 10)} m`;
}

export function formatElevation(degrees: number): string {
  return `${formatNumber(degrees, 1)}°`;
}
