import { ArrowLeft, BadgeCheck, Info } from 'lucide-preact';
import type { VNode } from 'preact';
import type { JobView, Summary, TourSummary } from '../../api/types.js';
import {
  formatCount,
  formatDuration,
  formatGap,
  formatMoment,
  formatNumber,
} from '../../lib/format.js';
import { streetName } from '../../lib/rules.js';
import { truckColour } from '../../map/palette.js';
import { lengthText, loadUnit } from '../../state/preferences.js';
import {
  chosenTour,
  clockText,
  soleTour,
  summary as shownSummary,
  tours,
  whenText,
} from '../../state/tours.js';
import { Button } from '../../ui/button.js';
import { Disclosure, Facts, Figures, LongList, Section } from '../../ui/layout.js';
import { PlaceItem, Warnings } from '../parts.js';
import { CabLinks } from './cab-links.js';
import { FleetSizes } from './fleet-sizes.js';
import { SearchChart } from './job-progress.js';
import { PlanComparison } from './plan-comparison.js';
import { LockButton, PlanEdits, WhatItCost } from './plan-edits.js';
import { ReplanForm } from './replan-form.js';
import { RouteComparison } from './route-comparison.js';
import { PriorityTimes, Shortfall } from './shortfall.js';
import { SignOff } from './sign-off.js';
import { TurnList } from './turn-list.js';

/** Beyond this gap, the distance to the bound says more about the bound than about the plan. */
const TIGHT_GAP = 0.05;

function Verdict({ summary, hasBeats }: { summary: Summary; hasBeats: boolean }): VNode | null {
  const { optimal, gap, objective, costOf, lowerBound } = summary;
  if (!optimal && !(lowerBound > 0)) return null;
  const measure = costOf === 'longest' ? 'longest tour' : `total ${objective}`;
  const bound = objective === 'time' ? formatDuration(lowerBound) : lengthText(lowerBound);
  return (
    <div class={`verdict ${gap > TIGHT_GAP ? 'loose' : ''}`}>
      {gap > TIGHT_GAP ? <Info /> : <BadgeCheck />}
      <div>
        <strong class="block">
          {optimal ? 'Proven best possible' : `At most ${formatGap(gap)} above the best possible`}
        </strong>
        <span class="muted">
          No plan’s {measure} can be under {bound}
          {hasBeats && ', even with other beats'}.
        </span>
      </div>
    </div>
  );
}

function TruckDot({ tour }: { tour: number }): VNode {
  return (
    <span class="truck-dot" style={{ background: truckColour(tour) }}>
      {tour}
    </span>
  );
}

function TruckList({ summary }: { summary: Summary }): VNode {
  return (
    <Section title={formatCount(summary.tours.length, 'truck')}>
      <LongList items={summary.tours} first={12}>
        {({ tour, vehicle, durationS, finishedS = durationS, distanceM }) => (
          <div class="row">
            <button class="item" onClick={() => (chosenTour.value = tour)}>
              <TruckDot tour={tour} />
              <span class="grow">
                <span class="row">
                  <strong class="grow clip">{vehicle}</strong>
                  <span class="muted number">
                    {lengthText(distanceM)} ·{' '}
                    {summary.startAt ? `until ${clockText(finishedS)}` : formatDuration(finishedS)}
                  </span>
                </span>
                <span
                  class="share-bar"
                  style={{
                    width: `${(100 * finishedS) / summary.finishedS}%`,
                    background: truckColour(tour),
                  }}
                />
              </span>
            </button>
            <LockButton vehicle={vehicle} />
          </div>
        )}
      </LongList>
    </Section>
  );
}

const LOCAL_REASONS = {
  private: 'Private',
  destination: 'For residents and deliveries',
  lorry_ban: 'No lorries',
  weight_limit: 'Weight limit',
  timed: 'Closed at times',
};

function LocalAccess({ summary: { localAccess = [] } }: { summary: Summary }): VNode | null {
  if (localAccess.length === 0) return null;
  return (
    <Disclosure title={`${formatCount(localAccess.length, 'segment')} driven for local access`}>
      <LongList items={localAccess} first={5}>
        {(street) => (
          <PlaceItem
            title={streetName(street)}
            note={`${LOCAL_REASONS[street.reason]}: ${street.passes > 0 ? 'served' : 'the only way in or out'}`}
            position={street.location}
          />
        )}
      </LongList>
    </Disclosure>
  );
}

function TourFigures({ totals, doneS }: { totals: Summary | TourSummary; doneS: number }): VNode {
  return (
    <Figures
      figures={{
        ...(shownSummary.value?.startAt
          ? { 'Done at': clockText(doneS) }
          : { 'Done after': formatDuration(doneS) }),
        Distance: lengthText(totals.distanceM),
        Serving: lengthText(totals.serviceM),
        Deadhead: lengthText(totals.deadheadM),
      }}
    />
  );
}

function TourTimes({ truck }: { truck: TourSummary }): VNode | null {
  const { leavesS, waitS, durationS, echelon } = truck;
  if (!leavesS && !waitS && !echelon) return null;
  const facts: [string, string][] = [['Driving and refills', formatDuration(durationS)]];
  if (leavesS) facts.unshift(['Leaves', whenText(leavesS)]);
  if (waitS) facts.push(['Waiting and break', formatDuration(waitS)]);
  if (echelon) facts.push(['In echelon', formatCount(echelon, 'truck')]);
  return <Facts facts={facts} />;
}

function Tidiness({ summary: { tidiness, objective } }: { summary: Summary }): VNode | null {
  if (!tidiness) return null;
  const { halfDoneM, revisitedM, sharedM, extraCost } = tidiness;
  const facts: [string, string][] = [
    ['Streets left half done for over an hour', lengthText(halfDoneM)],
    ['Work in areas revisited after over an hour', lengthText(revisitedM)],
    ['Streets shared by trucks', lengthText(sharedM)],
  ];
  const format = objective === 'time' ? formatDuration : lengthText;
  if (extraCost !== undefined) facts.push(['Tidiness cost', format(extraCost)]);
  return (
    <Disclosure title="Tidiness" note={`${lengthText(halfDoneM)} half done`}>
      <Facts facts={facts} />
    </Disclosure>
  );
}

export function TruckResult({ truck }: { truck: TourSummary }): VNode {
  return (
    <>
      <div class="stack">
        <div class="row">
          <TruckDot tour={truck.tour} />
          <h2 class="grow">{truck.vehicle}</h2>
          <Button kind="quiet" icon={ArrowLeft} onClick={() => (chosenTour.value = undefined)}>
            All trucks
          </Button>
        </div>
        <TourFigures totals={truck} doneS={truck.finishedS ?? truck.durationS} />
        <TourTimes truck={truck} />
        <p class="muted">
          {formatCount(truck.leftTurns, 'left turn')} · {formatCount(truck.uTurns, 'U-turn')} ·{' '}
          {formatCount(truck.refills, 'refill')}
          {truck.used !== undefined && ` · ${formatNumber(truck.used, 1)} ${loadUnit.value} used`}
        </p>
      </div>
      <TurnList />
    </>
  );
}

export function PlanResult({ view, summary }: { view: JobView; summary: Summary }): VNode {
  return (
    <>
      <Shortfall summary={summary} />
      <WhatItCost view={view} />
      <Section
        title={view.replan ? 'The rest of the shift' : 'Tours are ready'}
        action={<span class="muted">{formatMoment(view.createdAt)}</span>}
      >
        <TourFigures totals={summary} doneS={summary.finishedS} />
        <PriorityTimes summary={summary} />
        {soleTour.value && <TourTimes truck={soleTour.value} />}
        <Verdict summary={summary} hasBeats={view.options.beats !== undefined} />
        <LocalAccess summary={summary} />
        <Warnings warnings={summary.warnings} />
        <SignOff view={view} />
        {view.published && <CabLinks jobId={view.id} />}
      </Section>
      {soleTour.value ? <TurnList /> : <TruckList summary={summary} />}
      {!view.replan && summary.tours.length > 1 && <PlanEdits summary={summary} />}
      <PlanComparison jobId={view.id} />
      {!view.replan && <FleetSizes jobId={view.id} trucks={summary.tours.length} />}
      {tours.data.value && <ReplanForm view={view} />}
      <Tidiness summary={summary} />
      <Disclosure title="Search and totals">
        <SearchChart view={view} />
        <Facts
          facts={[
            ['Time of all trucks', formatDuration(summary.durationS)],
            ['Left turns', formatNumber(summary.leftTurns)],
            ['U-turns', formatNumber(summary.uTurns)],
            ['Refills', formatNumber(summary.tours.reduce((sum, { refills }) => sum + refills, 0))],
            ['Method', summary.method],
          ]}
        />
      </Disclosure>
      {!view.replan && <RouteComparison jobId={view.id} />}
    </>
  );
}
