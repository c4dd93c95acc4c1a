import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ApiError, apiKey } from '../api/http.js';
import { session } from '../state/session.js';
import { Loading, Notice, QueryError } from '../ui/feedback.js';
import { TextField } from '../ui/fields.js';
import { Page } from '../ui/layout.js';

export function SignInPage(): VNode {
  const [key, setKey] = useState('');
  const error = session.error.value;
  const refused = error instanceof ApiError && error.status === 401;
  const submit = (event: Event): void => {
    event.preventDefault();
    apiKey.value = key.trim();
  };
  if (session.loading.value) {
    return (
      <Page narrow>
        <Loading>Signing in…</Loading>
      </Page>
    );
  }
  return (
    <Page narrow>
      <div class="stack">
        <h1>Sign in</h1>
        <p class="lead">
          Open the link that Curbline printed when it first started, or paste a key.
        </p>
      </div>
      {refused ? (
        <Notice tone="error">That key is not valid. Ask your administrator for a new one.</Notice>
      ) : (
        <QueryError query={session} />
      )}
      <form class="stack" onSubmit={submit}>
        <TextField label="API key" type="password" value={key} onChange={setKey} />
        <button class="button primary" disabled={key.trim() === ''}>
          Sign in
        </button>
      </form>
    </Page>
  );
}
