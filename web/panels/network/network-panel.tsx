import { FileUp, Pencil, Trash2 } from 'lucide-preact';
import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import type { NetworkReport, NetworkView } from '../../api/types.js';
import { formatCode, formatCount, formatNumber } from '../../lib/format.js';
import { inPlannersWords } from '../../lib/wording.js';
import { deleteNetwork, network, replaceFile, uploading } from '../../state/network.js';
import { lengthText } from '../../state/preferences.js';
import { Button, FileButton } from '../../ui/button.js';
import { Loading, Notice, QueryError, UploadProgress } from '../../ui/feedback.js';
import { Disclosure, Facts, Figures, Panel, Section } from '../../ui/layout.js';
import { isGrave, NextStep, Warnings } from '../parts.js';
import { CorrectionList } from './correction-list.js';
import { ImportForm } from './import-form.js';
import { IssueList } from './issue-list.js';
import { ReimportNotice, VersionList } from './version-list.js';

function ImportState({ status, progress, error, fileName, version }: NetworkView): VNode | null {
  if (uploading.value) return <UploadProgress {...uploading.value} />;
  if (status === 'importing') {
    return (
      <Loading>
        {progress
          ? `${formatCode(progress.phase)} ${formatCount(progress.features, 'feature')}`
          : `Importing ${fileName}`}
        …
      </Loading>
    );
  }
  if (!error) return null;
  return (
    <Notice tone="error">
      <strong class="block">{fileName} could not be imported</strong>
      {inPlannersWords(error.message)} {version !== null && 'The version before it stays in use.'}
    </Notice>
  );
}

function Report({ report }: { report: NetworkReport }): VNode {
  return (
    <Section title="Your street network">
      <Figures
        figures={{
          Length: lengthText(report.lengthM),
          Segments: formatNumber(report.segments),
          'One-way segments': formatNumber(report.oneWaySegments),
          Connected: `${formatNumber(Math.floor(report.reachableShare * 1000) / 10, 1)}%`,
        }}
      />
      <Warnings warnings={report.warnings} />
    </Section>
  );
}

function fileFacts({ report, version }: NetworkView): [string, string][] {
  if (!report) return [];
  return [
    ['Version', String(version)],
    ['Format', report.format],
    ['Coordinate system', report.crs],
    ['Features', formatNumber(report.features)],
    ['Turn restrictions', formatNumber(report.turnRestrictions)],
    ...report.skipped.map(({ reason, features, lengthM }): [string, string] => [
      `Skipped: ${formatCode(reason).toLowerCase()}`,
      `${formatNumber(features)} (${lengthText(lengthM)})`,
    ]),
  ];
}

function FileActions({ id, name }: NetworkView): VNode {
  const rename = async (): Promise<void> => {
    const newName = prompt('Name of the network', name)?.trim();
    if (!newName) return;
    await api.renameNetwork(id, newName);
    await network.reload();
  };
  const question = `Delete “${name}” with its street selections? This cannot be undone.`;
  return (
    <div class="row">
      <FileButton icon={FileUp} onFile={replaceFile}>
        Replace file
      </FileButton>
      <Button icon={Pencil} onClick={rename}>
        Rename
      </Button>
      <Button icon={Trash2} onClick={() => confirm(question) && deleteNetwork(id)}>
        Delete
      </Button>
    </div>
  );
}

export function NetworkPanel(): VNode {
  const view = network.data.value!;
  const { report, status } = view;
  const failed = status === 'failed';
  const doubtsOneWays = report?.warnings.some(isGrave);
  return (
    <Panel footer={report && <NextStep to="streets">Choose streets</NextStep>}>
      <QueryError query={network} />
      <ImportState {...view} />
      <ReimportNotice view={view} />
      {report && <Report report={report} />}
      {report && <IssueList />}
      {report && <CorrectionList />}
      {(report || failed) && (
        <>
          <Disclosure title="Field mapping and import" open={failed || doubtsOneWays}>
            <ImportForm key={`${view.latestVersion} ${view.version}`} view={view} />
          </Disclosure>
          <Disclosure title="File" note={view.fileName} open={failed}>
            <Facts facts={fileFacts(view)} />
            <FileActions {...view} />
          </Disclosure>
        </>
      )}
      {report && <VersionList />}
    </Panel>
  );
}
