import { ChevronRight, LogOut } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { network } from '../state/network.js';
import { units } from '../state/preferences.js';
import { networkId, openNetwork } from '../state/route.js';
import { mayPlan, session, signOut } from '../state/session.js';
import { Button } from '../ui/button.js';
import { Notice } from '../ui/feedback.js';
import { Segmented } from '../ui/fields.js';
import { Page } from '../ui/layout.js';
import { Toast } from '../ui/toast.js';
import { CrewPage } from './crew-page.js';
import { DropCover } from './drop-cover.js';
import { HomePage } from './home-page.js';
import { SignInPage } from './sign-in-page.js';
import { Workspace } from './workspace.js';

function TopBar(): VNode {
  const name = network.data.value?.name;
  useEffect(() => void (document.title = name ? `${name} · Curbline` : 'Curbline'), [name]);
  return (
    <header class="top-bar">
      <a class="brand" href="#">
        Curbline
      </a>
      <nav class="breadcrumb grow" aria-label="Breadcrumb">
        {name && (
          <>
            <Button kind="quiet" onClick={openNetwork}>
              Networks
            </Button>
            <ChevronRight />
            <h1 class="clip">{name}</h1>
          </>
        )}
      </nav>
      {session.data.value && (
        <>
          <Segmented
            label="Units"
            choices={
              [
                ['metric', 'km'],
                ['us', 'mi'],
              ] as const
            }
            value={units.value}
            onChange={(value) => (units.value = value)}
          />
          <Button kind="quiet" icon={LogOut} label="Sign out" onClick={signOut} />
        </>
      )}
    </header>
  );
}

function Screen(): VNode {
  if (!session.data.value) return <SignInPage />;
  if (!mayPlan()) return <CrewPage />;
  return (
    <>
      {networkId.value ? <Workspace key={networkId.value} /> : <HomePage />}
      <DropCover />
    </>
  );
}

export function App(): VNode {
  const [fault] = useErrorBoundary((error) => console.error(error)) as [unknown, unknown];
  return (
    <>
      <TopBar />
      {fault ? (
        <Page>
          <Notice tone="error" action={<Button onClick={() => location.reload()}>Reload</Button>}>
            The console has run into a fault. Your networks, plans and setup are kept.
          </Notice>
        </Page>
      ) : (
        <Screen />
      )}
      <Toast />
    </>
  );
}
