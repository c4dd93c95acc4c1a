import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { distanceM, offsetM } from '../../src/streets/geometry/geodesy.js';
import type { LinePoint } from '../../src/streets/geometry/lines.js';
import type { Position } from '../../src/streets/network.js';
import { segmentOf, type Drive } from './drive.js';

const COLORS = {
  street: '#39414d',
  serve: '#ffb52e',
  deadhead: '#7db8ff',
  blocked: '#ff6259',
  truck: '#ffffff',
  edge: '#0b0e13',
};
/** How far the map shows ahead of the truck, and at most when it is off its course. */
const [VIEW_M, WIDEST_VIEW_M] = [220, 3000];
/** A tour overlaps itself, so only this much of it is drawn. */
const AHEAD_M = 350;
/** The course keeps to its side of the street, so that a way out and back shows as two lines. */
const LANE_PX = 7;
const ARROW_EVERY_M = 45;

type Point = [x: number, y: number];

interface MapProps {
  drive: Drive;
  streets: Position[][];
  drivingSide: 'left' | 'right';
}

/** The streets round the truck, with its heading up. */
export function CabMap(props: MapProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    // It also reports the first size, so this draws once for each change.
    const observer = new ResizeObserver(() => draw(canvas.current!, props));
    observer.observe(canvas.current!);
    return () => observer.disconnect();
  });
  return <canvas ref={canvas} aria-hidden />;
}

function draw(canvas: HTMLCanvasElement, { drive, streets, drivingSide }: MapProps): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext('2d')!;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = pen.lineJoin = 'round';

  const { track, progress, status, alongM, blockedAtM = Infinity } = drive;
  const isLost = status === 'off' || blockedAtM - alongM < AHEAD_M;
  const ahead =
    status === 'on' ? track.between(alongM, Math.min(alongM + AHEAD_M, blockedAtM)) : [];
  const onward =
    status !== 'on' || isLost ? track.between(drive.rejoinM, drive.rejoinM + AHEAD_M) : [];
  const centre = ahead[0]?.position ?? progress.position ?? onward[0]?.position;
  if (!centre) return;
  const facing = ahead.at(0)?.bearingDeg ?? drive.headingDeg ?? 0;
  const headingDeg = drive.mustTurnBack ? facing + 180 : facing;
  const ring = isLost ? onward.at(0)?.position : undefined;
  const truck: Point = [width / 2, height * (ring || drive.mustTurnBack ? 0.5 : 0.75)];
  const pxPerM = ring
    ? (0.4 * Math.min(width, height)) /
      Math.min(WIDEST_VIEW_M, Math.max(100, distanceM(centre, ring)))
    : truck[1] / VIEW_M;
  const [sin, cos] = sinCos(headingDeg);
  const toScreen = (position: Position): Point => {
    const [east, north] = offsetM(centre, position);
    return [
      truck[0] + pxPerM * (east * cos - north * sin),
      truck[1] - pxPerM * (east * sin + north * cos),
    ];
  };
  const inLane = ({ position, bearingDeg }: LinePoint): Point => {
    const [[x, y], [ahead, right]] = [toScreen(position), sinCos(bearingDeg - headingDeg)];
    const lanePx = drivingSide === 'right' ? LANE_PX : -LANE_PX;
    return [x + lanePx * right, y + lanePx * ahead];
  };
  const stroke = (lines: Point[][], color: string, widthPx: number): void => {
    pen.beginPath();
    for (const line of lines) line.forEach((point, at) => pen[at ? 'lineTo' : 'moveTo'](...point));
    [pen.strokeStyle, pen.lineWidth] = [color, widthPx];
    pen.stroke();
  };
  const arrow = ([x, y]: Point, turnDeg: number, sizePx: number, color: string): void => {
    const [s, c] = sinCos(turnDeg);
    const corners = [
      [0, -1],
      [0.75, 0.8],
      [0, 0.4],
      [-0.75, 0.8],
      [0, -1],
    ];
    const outline = corners.map(([u, v]): Point => [
      x + sizePx * (u * c - v * s),
      y + sizePx * (u * s + v * c),
    ]);
    stroke([outline], COLORS.edge, sizePx / 4);
    pen.fillStyle = color;
    pen.fill();
  };

  stroke(
    streets.map((line) => line.map(toScreen)),
    COLORS.street,
    Math.min(24, 4 + 14 * pxPerM),
  );
  const blocked = track.course.steps.filter((step) => progress.blocked.includes(segmentOf(step)));
  stroke(
    blocked.map(({ coordinates }) => coordinates.map(toScreen)),
    COLORS.blocked,
    6,
  );

  // From far to near, so that the color of what comes first lies on top.
  for (const points of [onward, ahead])
    for (let at = points.length - 1; at > 0; at--) {
      const { offsetM } = points[at];
      const { serves } = track.course.steps[track.stepAt(offsetM)];
      const piece = [inLane(points[at - 1]), inLane(points[at])];
      stroke([piece], serves ? COLORS.serve : COLORS.deadhead, 10);
    }
  for (const points of [onward, ahead])
    for (const [at, point] of points.entries())
      if (at > 0 && point.offsetM % ARROW_EVERY_M < points[at - 1].offsetM % ARROW_EVERY_M)
        arrow(inLane(point), point.bearingDeg - headingDeg, 9, COLORS.truck);

  if (ring) {
    pen.beginPath();
    pen.arc(...toScreen(ring), 20, 0, 2 * Math.PI);
    [pen.strokeStyle, pen.lineWidth] = [COLORS.truck, 5];
    pen.stroke();
  }
  if (progress.position) arrow(ahead[0] ? inLane(ahead[0]) : truck, 0, 22, COLORS.truck);
}

function sinCos(angleDeg: number): [number, number] {
  const radians = (angleDeg * Math.PI) / 180;
  return [Math.sin(radians), Math.cos(radians)];
}
