import { FileUp } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.js';
import type { ScoreView } from '../../api/types.js';
import { formatDuration, formatNumber } from '../../lib/format.js';
import { lengthText } from '../../state/preferences.js';
import { FileButton } from '../../ui/button.js';
import { Loading } from '../../ui/feedback.js';
import { Disclosure, Facts, LongList } from '../../ui/layout.js';
import { PlaceItem, Warnings } from '../parts.js';

async function scoreFile(jobId: string, file: File): Promise<ScoreView> {
  const { id } = await api.createLayer(file);
  return api.score(jobId, { routes: [{ layer: id }] }).finally(() => api.remove('layers', id));
}

function Comparison({ score: { summary, saving, violations } }: { score: ScoreView }): VNode {
  const versus = (figure: number, more: number, format: (value: number) => string): string =>
    `${format(figure)} (${format(Math.abs(more))} ${more < 0 ? 'less' : 'more'} than the plan)`;
  return (
    <>
      <Facts
        facts={[
          ['Time', versus(summary.durationS, saving.durationS, formatDuration)],
          ['Distance', versus(summary.distanceM, saving.distanceM, lengthText)],
          ['Segments missed', formatNumber(summary.unserved.length)],
          ['Rules broken', formatNumber(violations.length)],
        ]}
      />
      <Warnings warnings={summary.warnings} />
      <LongList items={violations} first={5}>
        {({ message, location }) => <PlaceItem title={message} position={location ?? undefined} />}
      </LongList>
    </>
  );
}

export function RouteComparison({ jobId }: { jobId: string }): VNode {
  const [score, setScore] = useState<ScoreView | 'scoring'>();
  const compare = async (file: File): Promise<void> => {
    setScore('scoring');
    try {
      setScore(await scoreFile(jobId, file));
    } catch (error) {
      setScore(undefined);
      throw error;
    }
  };
  return (
    <Disclosure title="Compare with today’s route">
      {score === 'scoring' ? (
        <Loading>Measuring the route…</Loading>
      ) : (
        score && <Comparison score={score} />
      )}
      <FileButton icon={FileUp} onFile={compare}>
        Choose a GPX or GeoJSON route
      </FileButton>
    </Disclosure>
  );
}
