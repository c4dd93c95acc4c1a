import { ArrowRight, Route, TriangleAlert, X, type LucideIcon } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import type { Position, Warning } from '../api/types.js';
import { inPlannersWords } from '../lib/wording.js';
import { focusMap, liveMap, showPlace } from '../map/camera.js';
import { correct } from '../state/corrections.js';
import { job } from '../state/jobs.js';
import { network } from '../state/network.js';
import { go, type Step } from '../state/route.js';
import { baseJobId, planTours, required, setup, setupIsKnown } from '../state/setup.js';
import { chooseTool, tool, type Tool } from '../state/tools.js';
import { Button } from '../ui/button.js';
import { Notice } from '../ui/feedback.js';
import { LongList } from '../ui/layout.js';

export function PlanButton({
  afresh = false,
  kind = 'primary',
  children = 'Plan tours',
}: {
  afresh?: boolean;
  kind?: 'primary' | 'plain';
  children?: string;
}): VNode {
  // A plan that is made during an import would lack the last correction.
  const isImporting = network.data.value?.status === 'importing';
  const disabled = isImporting || !setupIsKnown.value || required.data.value?.segments === 0;
  return (
    <Button kind={kind} icon={Route} disabled={disabled} onClick={() => planTours({ afresh })}>
      {children}
    </Button>
  );
}

/** Where there are routes to keep, planning keeps them unless it is told not to. */
export function PlanChoice(): VNode {
  if (!baseJobId.value) return <PlanButton />;
  const [now, used] = [setup.value.options, job.data.value!.options];
  const drivesOtherwise = now.work !== used.work || now.tidiness !== used.tidiness;
  return (
    <>
      <p class="muted">
        {drivesOtherwise
          ? 'Another kind of work or tidiness only shows in full if you plan afresh.'
          : 'Trucks keep their streets where they can, unless you plan afresh.'}
      </p>
      <div class="row">
        <PlanButton kind="plain" afresh>
          Plan afresh
        </PlanButton>
        <PlanButton />
      </div>
    </>
  );
}

/** Every setting has a default, so planning is on offer from the first step. */
export function NextStep({ to, children }: { to: Step; children: string }): VNode {
  return (
    <div class="row">
      <PlanButton kind="plain">Plan now</PlanButton>
      <Button kind="primary" onClick={() => go({ step: to })}>
        {children} <ArrowRight />
      </Button>
    </div>
  );
}

export function ToolButton(props: {
  tool: Tool;
  icon: LucideIcon;
  kind?: 'quiet';
  label?: string;
  children: ComponentChildren;
}): VNode {
  const identity = (some?: Tool): string | undefined =>
    some && 'what' in some ? some.what : some?.kind;
  const pressed = identity(tool.value) === identity(props.tool);
  const toggle = (): void => {
    chooseTool(pressed ? undefined : props.tool);
    if (!pressed) focusMap();
  };
  return (
    <Button
      kind={props.kind}
      icon={props.icon}
      label={props.label}
      pressed={pressed}
      disabled={!liveMap.value}
      onClick={toggle}
    >
      {props.children}
    </Button>
  );
}

/** A line of a list that shows its place on the map when pressed. */
export function PlaceItem(props: {
  icon?: LucideIcon;
  title: string;
  note?: string;
  position?: Position;
  action?: ComponentChildren;
  onRemove?: () => void;
}): VNode {
  const { icon: Icon, title, position, onRemove } = props;
  const Item = position ? 'button' : 'div';
  return (
    <div class="row">
      <Item class="item" onClick={position && (() => showPlace(position))}>
        {Icon && <Icon />}
        <span class="grow">
          {title}
          <span class="block muted">{props.note}</span>
        </span>
      </Item>
      {props.action}
      {onRemove && <Button kind="quiet" icon={X} label={`Remove ${title}`} onClick={onRemove} />}
    </div>
  );
}

/** A wrong one-way sends a truck against traffic. */
export function isGrave({ code }: Warning): boolean {
  return code.startsWith('oneway_');
}

/** Grave warnings stand out; the rest share one quiet list. */
export function Warnings({ warnings = [] }: { warnings?: Warning[] }): VNode {
  const remarks = warnings.filter((warning) => !isGrave(warning));
  return (
    <>
      {warnings.filter(isGrave).map(({ message, location }) => (
        <Notice
          tone="error"
          action={
            location && (
              <Button kind="quiet" onClick={() => showPlace(location)}>
                Show
              </Button>
            )
          }
        >
          {inPlannersWords(message)}
        </Notice>
      ))}
      {remarks.length > 0 && (
        <div class="remarks">
          <LongList items={remarks} first={3}>
            {({ code, message, location }) => (
              <PlaceItem
                icon={TriangleAlert}
                title={inPlannersWords(message)}
                position={location ?? undefined}
                action={
                  code === 'long_turn' &&
                  location && (
                    <Button
                      kind="quiet"
                      label="Let trucks turn there"
                      onClick={() => correct({ turnAt: location })}
                    >
                      Allow
                    </Button>
                  )
                }
              />
            )}
          </LongList>
        </div>
      )}
    </>
  );
}
