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
  [190, 90, 38],
  [80, 75, 34],
  [232, 45, 30],
  [300, 50, 36],
];
const GOLDEN_RATIO = 1.618034;

export function truckColour(tour: number): string {
  const [hue, saturation, lightness] = FIRST_TRUCKS[tour - 1] ?? [
    // Red and orange are kept for what is not served and for deadhead.
    55 + Math.round(((tour * GOLDEN_RATIO) % 1) * 285),
    68,
    30 + (tour % 3) * 5,
  ];
  return `hsl(${hue}, ${saturation}%, ${lightness + (dark.value ? 20 : 0)}%)`;
}
