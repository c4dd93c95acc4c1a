import { render } from 'preact';
import { App } from './screens.js';
import { Session } from './session.js';

// The key is in the fragment, which a browser never sends, so no proxy can log it.
const session = new Session(location.hash.slice(1));
addEventListener('hashchange', () => location.reload());
render(<App session={session} />, document.body);
void session.open();

// A code that is scanned again opens a second tab, and the two would overwrite each other's progress.
const tabs = new BroadcastChannel('curbline-cab');
tabs.onmessage = () => session.end('elsewhere');
tabs.postMessage('opened');

// Without these the page still guides, but needs a signal to reload, and the browser may clear its data.
navigator.serviceWorker?.register('service-worker.js').catch(console.warn);
navigator.storage?.persist().catch(console.warn);
