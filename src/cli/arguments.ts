import { InvalidArgumentError } from 'commander';
import type { Position } from '../streets/network.js';

// Parsers for the values of flags. They check the form; the schema that takes the value checks its range.

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function decimal(text: string): number {
  if (!DECIMAL.test(text.trim())) throw new InvalidArgumentError('Give a number, such as 2.5.');
  return Number(text);
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text.trim())) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** Reads `lon,lat`, with or without brackets. */
export function position(text: string): Position {
  const parts = text.replace(/^\s*\[(.*)\]\s*$/, '$1').split(',');
  if (parts.length !== 2 || !parts.every((part) => DECIMAL.test(part.trim()))) {
    throw new InvalidArgumentError('Give longitude,latitude, such as -71.11,42.37.');
  }
  return [Number(parts[0]), Number(parts[1])];
}
