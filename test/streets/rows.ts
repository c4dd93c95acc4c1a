import { line, streets } from './support.js';

/** A row of streets of 100 m, one for each set of attributes. */
export const withRows = (rows, options?) =>
  streets(
    rows.map((properties, at) => line(`${100 * at},0 ${100 * at + 100},0`, properties)),
    options,
  );
export const withField = (field, values, options?) =>
  withRows(
    values.map((value) => ({ [field]: value })),
    options,
  );
/** ">" is one-way along the line, "<" against it, and "=" two-way. */
export const arrows = ({ network }) =>
  network.segments
    .map(({ direction }) => ({ forward: '>', backward: '<', both: '=' })[direction])
    .join('');
