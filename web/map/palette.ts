import { computed } from '@preact/signals';
import type { Change } from '../api/types.js';
import { dark } from '../state/preferences.js';

const LIGHT = {
  ground: '#f3f5f8',
  street: '#b9c2d0',
  mainRoad: '#919db0',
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
  mainRoad: '#5a6980',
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

/** Hue, saturation and lightness of the first trucks, picked to be told apart. Pink is near red, so it comes last. */
const FIRST_TRUCKS = [
  [218, 76, 48],
  [160, 84, 31],
  [268, 58, 52],
  [80, 75, 34],
  [190, 90, 38],
  [300, 50, 36],
  [232, 45, 30],
  [330, 70, 50],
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

/** From the first of the work, at 0, to the last, at 1. It stays clear of red, which is not served. */
export function orderColour(share: number): string {
  const lightness = 32 + Math.round(share * 12) + (dark.value ? 22 : 0);
  return `hsl(${Math.round(275 - share * 215)}, 80%, ${lightness}%)`;
}

/** `classes` are the plan's priorities, the most urgent first. */
export function priorityColour(priority: number | null, classes: { priority: number }[]): string {
  const at = classes.findIndex((each) => each.priority === priority);
  return at < 0 ? palette.value.label : orderColour(at / Math.max(2, classes.length - 1));
}

export function changeColour(change: Change): string {
  const { required, repair, closed } = palette.value;
  return { moved: required, added: repair, dropped: closed }[change];
}
