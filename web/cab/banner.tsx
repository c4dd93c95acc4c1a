import {
  ArrowUp,
  ArrowUpLeft,
  ArrowUpRight,
  Clock,
  CornerUpLeft,
  CornerUpRight,
  Flag,
  LocateFixed,
  PackagePlus,
  RotateCcw,
  TriangleAlert,
  Undo2,
  type LucideIcon,
} from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import type { ManeuverType, Modifier } from '../../src/exports/directions/direction.js';
import type { Session } from './session.js';

const TYPE_ICONS: Partial<Record<ManeuverType, LucideIcon>> = {
  roundabout: RotateCcw,
  refill: PackagePlus,
  wait: Clock,
  arrive: Flag,
};

const TURN_ICONS: Record<Modifier, LucideIcon> = {
  straight: ArrowUp,
  'slight left': ArrowUpLeft,
  left: CornerUpLeft,
  'sharp left': CornerUpLeft,
  'slight right': ArrowUpRight,
  right: CornerUpRight,
  'sharp right': CornerUpRight,
  uturn: Undo2,
};

/** Nearer than this, a distance says less than "now". */
const NOW_M = 15;

/** The next maneuver, or what stands in its way. */
export function Banner({ session }: { session: Session }): VNode {
  session.observe();
  const { drive, prompts, isOnline, hasNoWay } = session;
  const { words, wording } = prompts;
  const { status, next } = drive;
  const headline = prompts.headline(drive);
  if (status === 'done') return <Frame icon={Flag} title={headline!} />;
  if (status === 'on' && drive.mustTurnBack)
    return <Frame icon={Undo2} title={headline!} isAlert />;
  if (headline)
    return (
      <Frame icon={TriangleAlert} title={headline} isAlert>
        <p>{!isOnline ? words.noWayOffline : hasNoWay ? words.noWay : words.findingWay}</p>
      </Frame>
    );
  if (status === 'searching' || !next) return <Frame icon={LocateFixed} title={words.searching} />;

  const { cue, inM, then } = next;
  const { voice } = wording.phrases;
  const notices = prompts.notices(cue);
  return (
    <Frame
      icon={TYPE_ICONS[cue.type] ?? TURN_ICONS[cue.modifier ?? 'straight']}
      title={inM < NOW_M ? words.now : wording.distance(inM)}
      isDistance
    >
      <p class="maneuver">{cue.text}</p>
      {notices.length > 0 && <p class={`notice ${cue.action}`}>{voice.next(notices.join('. '))}</p>}
      {then && <p class="then">{voice.next(prompts.sentence(then))}</p>}
    </Frame>
  );
}

function Frame(props: {
  icon: LucideIcon;
  title: string;
  isAlert?: boolean;
  isDistance?: boolean;
  children?: ComponentChildren;
}): VNode {
  return (
    <header class={props.isAlert ? 'alert' : undefined}>
      <h1 class={props.isDistance ? 'distance' : undefined}>
        <props.icon />
        {props.title}
      </h1>
      {props.children}
    </header>
  );
}
