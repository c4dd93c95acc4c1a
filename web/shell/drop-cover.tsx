import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { addNetwork, uploading } from '../state/network.js';
import { openNetwork } from '../state/route.js';
import { attempt } from '../ui/toast.js';

async function addDropped(files: FileList): Promise<void> {
  if (uploading.value) throw new Error('Another file is still being sent. Wait for it to finish.');
  if (files.length !== 1) {
    throw new Error('Drop one file at a time. Put the parts of a Shapefile in one zip file.');
  }
  openNetwork();
  await addNetwork(files[0]);
}

/** A file dropped anywhere on the page becomes a new network. */
export function DropCover(): VNode | null {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      const { files } = event.dataTransfer;
      setDragging(event.type === 'dragover' || event.relatedTarget !== null);
      if (event.type === 'drop') void attempt(() => addDropped(files));
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, onDrag, { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return dragging ? <div class="drop-cover">Drop to add a new network</div> : null;
}
