import { computed } from '@preact/signals';
import { dark } from '../state/preferences.js';

const LIGHT = {
  ground: '#f3f5f8',
  street: '#b9c2d0',
  label: '#4b5768',
  oneWay: '#7a5bd0',
  required: '#1d5fd6',
  deadhead: '#e07b00',
  closed: '#d42f2f',
  problem: '#e07b00',
  repair: '#12917a',
  highlight: '#ffc933',
  ink: '#17202e',
};

const DARK: typeof LIGHT = {
  ground: '#10151d',
  street: '#3d495c',
  label: '#aab5c6',
  oneWay: '#a891f0',
  required: '#66a1ff',
  deadhead: '#ffab4a',
  closed: '#ff6b63',
  problem: '#ffab4a',
  repair: '#45cbb0',
  highlight: '#a98200',
  ink: '#f2f5fa',
};

export type Palette = typeof LIGHT;
export const palette = computed(() => (dark.value ? DARK : LIGHT));

/** Hue, saturation and lightness of the first trucks, picked to be told apart. */
const FIRST_TRUCKS = [
  [218, 76, 48],
  [160, 84, 31],
  [330, 70, 50],
  [268, 58, 52],
  [42, 95, 38],
  [190, 90, 36],
  [12, 62, 42],
  [88, 66, 35],
];
const GOLDEN_ANGLE_DEG = 137.508;

export function truckColour(tour: number): string {
  const [hue, saturation, lightness] = FIRST_TRUCKS[tour - 1] ?? [
    Math.round(tour * GOLDEN_ANGLE_DEG) % 360,
    68,
    33 + (tour % 3) * 6,
  ];
  return `hsl(${hue}, ${saturation}%, ${lightness + (dark.value ? 20 : 0)}%)`;
}
