import { Ban, Pause, Square, Volume2, VolumeX } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Language } from '../../src/exports/export-options.js';
import type { CourseStep } from '../../src/exports/guidance.js';
import { Banner } from './banner.js';
import type { Drive } from './drive.js';
import { CabMap } from './map.js';
import { gps, screenStaysOn, sound } from './phone.js';
import { wording, type Session } from './session.js';
import { WORDS, type Words } from './words.js';

type Props = { session: Session };

export function App({ session }: { session: Session }): VNode {
  session.observe();
  const words = WORDS[wording.value.language];
  if (!isSecureContext) return <Message text={words.notSecure} />;
  if (session.ended) return <Message text={words[session.ended]} />;
  if (!session.plan) return <Message text={words.loading} />;
  if (!session.isDriving) return <StartScreen session={session} />;
  if (gps.value === 'denied') return <Message text={words.noLocation} />;
  return <DriveScreen session={session} />;
}

function Message({ text }: { text: string }): VNode {
  return (
    <main class="sheet">
      <h1>{text}</h1>
    </main>
  );
}

function StartScreen({ session }: Props): VNode {
  session.observe();
  const { language, units } = wording.value;
  const words = WORDS[language];
  const { link, guidance } = session.plan!;
  const { alongM, track } = session.drive;
  const start = (): void => {
    // A browser lets a page speak only if it first does so on a tap.
    session.say(link.vehicle);
    session.start();
  };
  return (
    <main class="sheet" lang={language}>
      <h1>{link.vehicle}</h1>
      <p>
        {guidance.name} · {session.prompts.wording.distance(track.lengthM - alongM)}
      </p>
      <div class="choices">
        {Object.entries(WORDS).map(([code, each]) => (
          <button
            aria-pressed={code === language}
            onClick={() => (wording.value = { units, language: code as Language })}
          >
            {each.language}
          </button>
        ))}
        {(['metric', 'us'] as const).map((each) => (
          <button
            aria-pressed={each === units}
            onClick={() => (wording.value = { language, units: each })}
          >
            {each === 'us' ? 'mi' : 'km'}
          </button>
        ))}
      </div>
      <button class="primary" onClick={start}>
        {alongM > 0 ? words.goOn : words.start}
      </button>
      {alongM > 0 && (
        <button onClick={() => confirm(words.isSure) && session.startOver()}>
          {words.startOver}
        </button>
      )}
      <p class="muted">{words.consent}</p>
      <Warnings session={session} words={words} />
    </main>
  );
}

function DriveScreen({ session }: Props): VNode {
  session.observe();
  const { drive, prompts, isPaused } = session;
  const { words } = prompts;
  const { streets, drivingSide, language } = session.plan!.guidance;
  // Held as they were at the tap, so that they do not change under the driver's finger.
  const [choices, setChoices] = useState<Drive['skippable']>();
  const isWorking = drive.working && !isPaused;
  const toggleSound = (): void => {
    sound.value = !sound.value;
    session.say(words.sound);
  };
  const choice = (label: string, step?: CourseStep): VNode | undefined =>
    step && (
      <button class="street" onClick={() => (session.skip(step), setChoices(undefined))}>
        <small>{label}</small> {step.name ?? prompts.wording.phrases.sheet.unnamed}
      </button>
    );
  return (
    <main class={`drive keep-${drivingSide}`} lang={language}>
      <Banner session={session} />
      <div class="map">
        <CabMap drive={drive} streets={streets} drivingSide={drivingSide} />
        <Warnings session={session} words={words} />
        {drive.status === 'off' && (
          <button onClick={() => session.carryOn()}>{words.carryOn}</button>
        )}
      </div>
      <p class={`tool ${isWorking ? 'service' : ''}`} role="status">
        {isPaused ? words.paused : prompts.toolState(isWorking)}
      </p>
      <nav>
        <button
          disabled={drive.status !== 'on' && drive.status !== 'off'}
          onClick={() => setChoices(drive.skippable)}
        >
          <Ban /> {words.blocked}
        </button>
        <button aria-pressed={isPaused} onClick={() => session.togglePause()}>
          <Pause /> {words.pause}
        </button>
        <button class={sound.value ? undefined : 'off'} onClick={toggleSound}>
          {sound.value ? <Volume2 /> : <VolumeX />} {words.sound}
        </button>
        <button onClick={() => session.stop()}>
          <Square /> {words.stop}
        </button>
      </nav>
      {choices && (
        <div class="sheet" role="dialog" aria-label={words.whichStreet}>
          <h1>{words.whichStreet}</h1>
          {choice(words.nextStreet, choices.next)}
          {choice(words.ownStreet, choices.own)}
          <button onClick={() => setChoices(undefined)}>{words.cancel}</button>
        </div>
      )}
    </main>
  );
}

/** A few reports always wait for the next sending. */
const USUALLY_WAITING = 30;

function Warnings({ session, words }: { session: Session; words: Words }): VNode {
  session.observe();
  const { isOnline, isDriving, canStore, news } = session;
  const waiting = session.outbox!.size;
  const warnings = [
    news,
    !isOnline && words.offline,
    waiting > (isOnline && isDriving ? USUALLY_WAITING : 0) && words.waiting(waiting),
    !canStore && words.notStored,
    isDriving && gps.value === 'weak' && words.weakLocation,
    isDriving && !screenStaysOn.value && words.screenMaySleep,
  ];
  return <ul class="warnings">{warnings.map((text) => text && <li>{text}</li>)}</ul>;
}
