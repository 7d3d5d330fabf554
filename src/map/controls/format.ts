/** With a true minus sign, and never "−0". */
export function formatNumber(value: number, digits = 0): string {
  return Number(value.toFixed(digits)).toFixed(digits).replace('-', '−');
}
