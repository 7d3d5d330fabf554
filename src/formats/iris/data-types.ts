import type { MomentName } from '../format.js';
import type { Task } from './headers.js';

/** value = (code − zero) × step, through `curve` if there is one. Code 0 is missing. */
export interface DataType {
  id: number;
  name: string;
  bytes: 1 | 2;
  zero: number;
  step: (task: Task) => number;
  curve?: (value: number) => number;
  /** True where the highest code marks an area that was not scanned. One-byte velocity and width use it as a value. */
  reservesTop?: boolean;
}

const oneByteDbz = { bytes: 1, zero: 64, step: () => 0.5, reservesTop: true } as const;
const twoByte = { bytes: 2, zero: 32_768, step: () => 0.01, reservesTop: true } as const;

/** In order of preference. The C stands for corrected, which for velocity means unfolded. */
export const DATA_TYPES: Record<MomentName, DataType[]> = {
  velocity: [
    { id: 10, name: 'VEL2', ...twoByte },
    { id: 3, name: 'VEL', bytes: 1, zero: 128, step: (task) => (task.singleNyquist * task.unfolding) / 127 },
    { id: 22, name: 'VELC2', ...twoByte },
    { id: 17, name: 'VELC', bytes: 1, zero: 128, step: () => 75 / 127, reservesTop: true },
  ],
  reflectivity: [
    { id: 9, name: 'DBZ2', ...twoByte },
    { id: 2, name: 'DBZ', ...oneByteDbz },
    { id: 21, name: 'DBZC2', ...twoByte },
    { id: 7, name: 'DBZC', ...oneByteDbz },
    { id: 8, name: 'DBT2', ...twoByte },
    { id: 1, name: 'DBT', ...oneByteDbz },
  ],
  spectrumWidth: [
    { id: 11, name: 'WIDTH2', ...twoByte, zero: 0 },
    { id: 4, name: 'WIDTH', bytes: 1, zero: 0, step: (task) => task.singleNyquist / 256 },
  ],
  correlation: [
    { id: 20, name: 'RHOHV2', ...twoByte, zero: 1, step: () => 1 / 65_533 },
    { id: 19, name: 'RHOHV', bytes: 1, zero: 1, step: () => 1 / 253, curve: Math.sqrt, reservesTop: true },
  ],
};

const OTHER_NAMES: Record<string, number[]> = {
  ZDR: [5, 12],
  KDP: [14, 15],
  PHIDP: [16, 24],
  SQI: [18, 23],
  HCLASS: [55, 56],
};

export function typeName(id: number): string {
  const known = Object.values(DATA_TYPES).flatMap((types) => types.filter((type) => type.id === id));
  return known[0]?.name ?? Object.keys(OTHER_NAMES).find((name) => OTHER_NAMES[name].includes(id)) ?? `type ${id}`;
}
