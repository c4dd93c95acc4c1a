import { isReversed, segmentIdOf } from '../planning/geometry/junctions.js';
import { distanceM, interpolate } from '../streets/geometry/geodesy.js';
import { bearingChangeDeg, startBearingDeg } from '../streets/geometry/lines.js';
import type { Position } from '../streets/network.js';
import { intersect } from '../streets/topology/crossings.js';
import { SAME_PLACE_M, type Junction, type NetworkEditor } from './network-editor.js';

/** The nearest place where streets cross or branch, with or without a junction. */
export function findCrossing(
  editor: NetworkEditor,
  position: Position,
  radiusM: number,
): Position | undefined {
  const lines = editor.near(position, radiusM).map(({ line }) => editor.segments[line].coordinates);
  const edges = lines.map((line) => line.slice(1).map((end, at) => [line[at], end]));
  const places = lines.flat();
  edges.forEach((own, line) => {
    const others = edges.slice(line + 1).flat();
    for (const [a, b] of own) {
      for (const [c, d] of others) {
        const shares = intersect(a, b, c, d);
        if (shares) places.push(interpolate(a, b, shares[0]));
      }
    }
  });
  return places
    .filter((place) => distanceM(place, position) <= radiusM)
    .sort((a, b) => distanceM(a, position) - distanceM(b, position))
    .find((place) => {
      const { junctions, passing } = streetsAt(editor, place);
      return junctions.length + passing > 1 || junctions.some((j) => editor.arcsFrom(j).length > 2);
    });
}

/** The junctions at a place, and how many segments pass it without one. */
function streetsAt(
  editor: NetworkEditor,
  place: Position,
): { junctions: Junction[]; passing: number } {
  const ends = editor.near(place, SAME_PLACE_M).map((foot) => editor.endNear(foot, SAME_PLACE_M));
  const junctions = new Map(ends.flatMap((end) => (end ? [[end.id, end] as const] : [])));
  return { junctions: [...junctions.values()], passing: ends.filter((end) => !end).length };
}

export function joinCrossing(editor: NetworkEditor, place: Position): void {
  const [kept, ...others] = editor
    .near(place, SAME_PLACE_M)
    .map((foot) => editor.junctionAt(foot, SAME_PLACE_M));
  for (const other of others.filter(({ id }) => id !== kept.id)) {
    for (const arc of editor.arcsFrom(other)) editor.reattach(arc, kept);
    if (editor.turningPlaces.delete(other.id)) editor.turningPlaces.add(kept.id);
  }
}

/** Lifts the straightest street off the others. False if so many meet that it would be a guess. */
export function separateCrossing(editor: NetworkEditor, place: Position): boolean {
  for (const junction of streetsAt(editor, place).junctions) {
    const arcs = editor.arcsFrom(junction);
    if (arcs.length > 4) return false;
    if (arcs.length < 3) continue;
    const bearings = new Map(arcs.map((arc) => [arc, bearingOf(editor, arc)]));
    const spreadDeg = ([first, second]: number[]): number =>
      second === undefined
        ? 0
        : Math.abs(bearingChangeDeg(bearings.get(first)!, bearings.get(second)!));
    const straightness = (pair: number[]): number =>
      spreadDeg(pair) + spreadDeg(arcs.filter((arc) => !pair.includes(arc)));
    const [through] = arcs
      .flatMap((first, at) => arcs.slice(at + 1).map((second) => [first, second]))
      .sort((a, b) => straightness(b) - straightness(a));
    const lifted = editor.addJunction(junction.position);
    for (const arc of through) editor.reattach(arc, lifted);
  }
  return true;
}

function bearingOf(editor: NetworkEditor, arc: number): number {
  const { coordinates, lengthM } = editor.segments[segmentIdOf(arc)];
  const line = isReversed(arc) ? coordinates.toReversed() : coordinates;
  return startBearingDeg(line, lengthM);
}
