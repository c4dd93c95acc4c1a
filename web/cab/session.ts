import { effect, signal } from '@preact/signals';
import { createStore, delMany, getMany, setMany } from 'idb-keyval';
import type { DetourView, Guidance } from '../../src/api/schemas/cab.js';
import type { CurrentKey } from '../../src/api/schemas/keys.js';
import type { Course, CourseOptions, CourseStep } from '../../src/exports/guidance.js';
import type { DetourRequest } from '../../src/planning/detour/detour.js';
import { distanceM } from '../../src/streets/geometry/geodesy.js';
import type { Fix } from '../../src/streets/traces/fix.js';
import { readStored, writeStored } from '../lib/stored.js';
import { Drive, segmentOf, type Progress } from './drive.js';
import { Outbox } from './outbox.js';
import { speak, watchLocation } from './phone.js';
import { Prompts } from './prompts.js';
import { ignoreRefusal, isRevocation, Refusal, sendWith, type Send } from './server.js';
import { WORDS } from './words.js';

const SYNC_MS = 5000;
const POLL_MS = 15_000;
/** A page that is opened later than this after it was last in use waits for a tap, as the shift may be over. */
const RESUME_MS = 30 * 60_000;
/** The truck must move this far before the server is asked for a way again. */
const ASK_AGAIN_M = 25;
/** Enough for an hour without a signal. */
const RECENT_FIXES = 3600;
/** A re-plan starts a truck a little behind its last fix. */
const REPLAY_MARGIN_MS = 10_000;
const NEWS_MS = 12_000;

interface Plan {
  link: Required<Pick<CurrentKey, 'vehicle' | 'publicationId'>>;
  guidance: Guidance;
  etag: string;
}

/** All that changes from fix to fix. */
interface State {
  progress: Progress;
  isPaused: boolean;
  /** When it was stored, unless the driver has stopped. */
  drivingMs?: number;
}

const store = createStore('curbline-cab', 'links');
const phoneLanguage = navigator.language.slice(0, 2);

export const wording = signal(
  readStored<CourseOptions>('cab') ??
    ({
      language: phoneLanguage in WORDS ? phoneLanguage : 'en',
      units: navigator.language === 'en-US' ? 'us' : 'metric',
    } as CourseOptions),
);

/** Joins one link's drive to the server, the phone's storage and its voice. */
export class Session {
  plan?: Plan;
  drive!: Drive;
  prompts!: Prompts;
  outbox?: Outbox;
  isOnline = true;
  ended?: 'revoked' | 'elsewhere';
  isPaused = false;
  canStore = true;
  /** Set where the server knew no legal way from the place that it was last asked about. */
  hasNoWay = false;
  news?: string;

  private readonly revision = signal(0);
  private readonly send: Send;
  private stopWatching?: () => void;
  private recent: (Fix & { receivedMs?: number })[] = [];
  private asked?: DetourRequest;
  private polledMs = 0;
  private isSyncing = false;
  private unsaid: string[] = [];
  private headline?: string;

  constructor(private readonly key: string) {
    this.send = sendWith(key);
  }

  get isDriving(): boolean {
    return this.stopWatching !== undefined;
  }

  /** A component that calls this is drawn again after each change. */
  observe(): void {
    void this.revision.value;
  }

  async open(): Promise<void> {
    const [plan, course, state] = ((await this.stored(getMany(this.names, store))) ?? []) as [
      Plan?,
      Course?,
      State?,
    ];
    if (plan && course && state) {
      await this.takeLink(plan);
      this.drive = new Drive(course, state.progress);
      this.isPaused = state.isPaused;
      if (Date.now() - (state.drivingMs ?? 0) < RESUME_MS) this.start();
    }
    const syncNow = (): void => {
      this.polledMs = 0;
      void this.sync();
    };
    effect(() => {
      writeStored('cab', wording.value);
      queueMicrotask(syncNow);
    });
    addEventListener('online', syncNow);
    setInterval(() => void this.sync(), SYNC_MS);
    this.changed();
  }

  start(): void {
    this.stopWatching ??= watchLocation((fix) => this.move(fix));
    this.changed();
  }

  stop(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.changed();
  }

  end(reason: Session['ended']): void {
    this.ended = reason;
    this.stop();
  }

  startOver(): void {
    this.drive = new Drive(this.plan!.guidance.course);
    this.isPaused = false;
    this.changed({ course: true });
  }

  togglePause(): void {
    this.isPaused = !this.isPaused;
    this.changed();
  }

  carryOn(): void {
    if (!this.drive.carryOnFromHere(Date.now())) this.tell(this.prompts.words.notHere);
    this.changed();
  }

  skip(step: CourseStep): void {
    const { jobId } = this.plan!.guidance;
    const [time, position] = [new Date().toISOString(), this.drive.progress.position!];
    const skip = { segmentId: segmentOf(step), time, position };
    void this.stored(this.outbox!.add({ skip, jobId }));
    this.drive.block(step);
    this.asked = undefined;
    this.changed();
    void this.sync();
  }

  say(text: string): void {
    speak(text, this.prompts.wording.phrases.locale);
  }

  private move(fix: Fix): void {
    this.drive.move(fix);
    const { position, timeMs } = fix;
    const working = this.drive.working && !this.isPaused;
    if (this.recent.push({ ...fix, working }) > RECENT_FIXES) this.recent.shift();
    const time = new Date(timeMs).toISOString();
    void this.stored(this.outbox!.add({ fix: { time, position, working } }));
    this.changed();
    if (this.isOnline && this.question) void this.sync();
  }

  /** One at a time, so that an answer never meets a course that it was not made for. */
  private async sync(): Promise<void> {
    if (this.isSyncing || this.ended) return;
    this.isSyncing = true;
    const errors: unknown[] = [];
    // One that fails must not hold up the others.
    for (const task of [() => this.findWay(), () => this.sendReports(), () => this.poll()])
      await task().catch((error) => errors.push(error));
    this.isOnline = errors.length === 0;
    if (errors.some(isRevocation)) {
      this.end('revoked');
      await this.stored(delMany(this.names, store));
    }
    this.isSyncing = false;
    this.changed();
  }

  private async sendReports(): Promise<void> {
    const receipt = await this.outbox?.flush(this.send);
    if (!receipt) return;
    const upToMs = Date.parse(receipt.upTo);
    for (const fix of this.recent) if (fix.timeMs <= upToMs) fix.receivedMs ??= receipt.receivedMs;
  }

  private get question(): DetourRequest | undefined {
    const request = this.isDriving ? this.drive.detourRequest : undefined;
    const [here, there] = [request, this.asked].map((each) => each?.trail.at(-1));
    return here && there && distanceM(here, there) < ASK_AGAIN_M ? undefined : request;
  }

  private async findWay(): Promise<void> {
    const request = this.question;
    if (!request) return;
    const { drive } = this;
    const { jobId, language, units } = this.plan!.guidance;
    const [fix, wasOff] = [
      { timeMs: Date.now(), position: request.trail.at(-1)! },
      drive.status === 'off',
    ];
    const body = { ...request, language, units };
    const detour = await this.send(`jobs/${jobId}/detour`, { body }).then(
      (response) => response.json() as Promise<DetourView>,
      // Another plan may have been published, which the next poll brings.
      ignoreRefusal,
    );
    const isOutdated =
      drive !== this.drive ||
      drive.progress.blocked.length > request.blocked.length ||
      (wasOff && !drive.detourRequest);
    if (isOutdated) return;
    this.asked = request;
    this.hasNoWay = !detour?.course;
    if (!detour?.course) return;
    drive.takeDetour(detour.course, fix, detour.turnsBack);
    const { newWay, unreachable } = this.prompts.words;
    this.tell(detour.unreachable > 0 ? unreachable : newWay);
    this.changed({ course: true });
  }

  private async poll(): Promise<void> {
    if (this.isOnline && Math.abs(Date.now() - this.polledMs) < POLL_MS) return;
    const link = this.plan?.link ?? (await this.readLink());
    const query = new URLSearchParams(wording.value);
    const response = await this.send(`publications/${link.publicationId}/guidance?${query}`, {
      headers: this.plan && { 'if-none-match': this.plan.etag },
    });
    this.polledMs = Date.now();
    if (response.status === 304) return;
    const guidance = (await response.json()) as Guidance;
    await this.takePlan({ link, guidance, etag: response.headers.get('ETag')! });
  }

  private async readLink(): Promise<Plan['link']> {
    const response = await this.send('keys/current');
    const { vehicle, publicationId } = (await response.json()) as CurrentKey;
    if (vehicle && publicationId) return { vehicle, publicationId };
    throw new Refusal(401);
  }

  private async takeLink(plan: Plan): Promise<void> {
    if (!this.outbox) {
      const outbox = new Outbox(plan.link.vehicle);
      await this.stored(outbox.load());
      this.outbox = outbox;
    }
    this.plan = plan;
    this.prompts = new Prompts(plan.guidance);
  }

  private async takePlan(plan: Plan): Promise<void> {
    const [before, { guidance }, earlier] = [this.plan?.guidance, plan, this.drive];
    await this.takeLink(plan);
    const isSameShift = before?.publishedAt === guidance.publishedAt;
    this.asked = undefined;
    if (isSameShift && before.jobId === guidance.jobId) {
      // Only the words have changed.
      this.drive = earlier.reworded(guidance.course);
    } else {
      this.drive = new Drive(guidance.course);
      if (isSameShift) {
        this.drive.progress.blocked = earlier.progress.blocked;
        this.drive.replay(this.fixesUnknownAt(Date.parse(guidance.plannedAt)));
      }
      if (before) this.tell(this.prompts.words.newPlan);
    }
    this.changed({ plan: true, course: true });
  }

  /** Those that the server did not yet have, and the last few that it had. */
  private fixesUnknownAt(serverMs: number): Fix[] {
    const known = this.recent.findLast(({ receivedMs = Infinity }) => receivedMs < serverMs - 1000);
    return this.recent.filter(({ timeMs }) => timeMs >= (known?.timeMs ?? 0) - REPLAY_MARGIN_MS);
  }

  private tell(news: string): void {
    this.news = news;
    if (this.isDriving) this.unsaid.push(news);
    setTimeout(() => {
      if (this.news === news) this.news = undefined;
      this.revision.value++;
    }, NEWS_MS);
  }

  /** Shows, says and stores the new state. The plan and the course are large, and stored only when named. */
  private changed(also: { plan?: true; course?: true } = {}): void {
    this.revision.value++;
    if (!this.plan || this.ended) return;
    if (this.isDriving) this.announce();
    const { drive, isPaused } = this;
    const drivingMs = this.isDriving ? Date.now() : undefined;
    const state: State = { progress: drive.progress, isPaused, drivingMs };
    const values = [also.plan && this.plan, also.course && drive.track.course, state];
    const pairs = this.names.map((name, at): [string, unknown] => [name, values[at]]);
    void this.stored(
      setMany(
        pairs.filter(([, value]) => value),
        store,
      ),
    );
  }

  private announce(): void {
    const { drive, prompts } = this;
    const headline = prompts.headline(drive);
    const prompt = headline
      ? headline !== this.headline && headline
      : drive.status === 'on' && drive.next && prompts.due(drive.next);
    this.headline = headline;
    const sentences = [...this.unsaid.splice(0), ...(prompt ? [prompt] : [])];
    if (sentences.length > 0) this.say(sentences.join('. '));
  }

  /** Under these the plan, the course and the state are stored. */
  private get names(): string[] {
    return ['plan', 'course', 'state'].map((part) => `${this.key} ${part}`);
  }

  private async stored<Value>(work: Promise<Value>): Promise<Value | undefined> {
    return work.catch(() => void (this.canStore = false));
  }
}
